import type * as RDF from '@rdfjs/types'
import { isPlainText } from '../terms/strings.js'
import { lexicalForm } from '../terms/term-checks.js'
import type { TermSyntax } from '../terms/term-syntax.js'
import { Output } from './output.js'
import { byteOf } from './piece.js'
import { VocabularyCache } from './vocabulary-cache.js'

const COLON = byteOf(':')

/** An `Output` that writes terms in a syntax. */
export class TermOutput extends Output {
  readonly #syntax: TermSyntax
  readonly #vocabulary: VocabularyCache
  readonly #iriStart: number
  readonly #iriEnd: number

  constructor(syntax: TermSyntax, hasFixedPrefixes = true) {
    super()
    this.#syntax = syntax
    this.#vocabulary = new VocabularyCache(syntax, hasFixedPrefixes)
    const { iriMarks } = syntax
    this.#iriStart = byteOf(iriMarks[0])
    this.#iriEnd = byteOf(iriMarks[1])
  }

  subject(term: RDF.Term): void {
    if (term.termType === 'NamedNode') this.#iri(term.value)
    else this.text(this.#syntax.subject(term))
  }

  /** Always as an IRI, never as Turtle's `a`. */
  predicate(term: RDF.Term): void {
    if (term.termType === 'NamedNode') this.#recurring(term.value)
    else this.text(this.#syntax.predicate(term))
  }

  /** An object of `rdf:type`. */
  type(term: RDF.Term): void {
    if (term.termType === 'NamedNode') this.#recurring(term.value)
    else this.object(term)
  }

  object(term: RDF.Term): void {
    const { termType } = term
    if (termType === 'Literal') this.#literal(term)
    else if (termType === 'NamedNode') this.#iri(term.value)
    else this.text(this.#syntax.object(term))
  }

  /** In its parts, as joining them first would copy the text once more. */
  #iri(unchecked: string): void {
    const iri = this.#syntax.checkedIri(unchecked)
    const short = this.#syntax.shortened?.(iri)
    if (short) {
      this.text(short[0])
      this.byte(COLON)
      this.text(short[1])
    } else {
      this.byte(this.#iriStart)
      this.text(iri)
      this.byte(this.#iriEnd)
    }
  }

  #recurring(iri: string): void {
    const piece = this.#vocabulary.iri(iri)
    if (piece) this.piece(piece)
    else this.#iri(iri)
  }

  #literal(literal: RDF.Literal): void {
    const wrapping = this.#vocabulary.wrappingOf(literal)
    if (wrapping === null) return this.text(this.#syntax.object(literal))
    const value = lexicalForm(literal)
    // Some libraries work out a literal's parts anew each time that they are read.
    if (typeof wrapping === 'string') return this.text(this.#syntax.typed(value, wrapping))
    this.piece(wrapping.before)
    this.text(isPlainText(value) ? value : this.#syntax.quoted(value).slice(1, -1))
    this.piece(wrapping.after)
  }
}
