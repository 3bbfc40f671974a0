import type * as RDF from '@rdfjs/types'
import { legalLabel } from '../../../model/escapes.js'
import { XSD_STRING } from '../../../model/well-known.js'
import type { WriteOptions } from '../write-options.js'
import { IriMemo } from './iri-memo.js'
import { writableIri } from './iris.js'
import type { PrefixTable, PrefixUse } from './prefix-table.js'
import { quoteString } from './strings.js'
import {
  checkedDatatype,
  checkedDirection,
  checkedLanguage,
  checkTripleTerm,
  lexicalForm,
  misplacedTerm,
} from './term-checks.js'

/** A term's text. It is right in any document with the same settings that can repeat the use. */
export interface Spelling {
  readonly text: string
  readonly prefixUse: PrefixUse | undefined
}

/**
 * Turns terms into text for one document. It holds the checks that every syntax needs, so that no
 * term reaches a document unchecked; a subclass says only how each kind of term is spelt.
 */
export abstract class TermSyntax {
  /** For a syntax that shortens IRIs. */
  readonly prefixes?: PrefixTable
  /** What stands before and after a whole IRI, for a syntax that is written as bytes. */
  readonly iriMarks: string = '<>'
  readonly #invalidIris: WriteOptions['invalidIris']
  #iris: IriMemo<string> | undefined

  constructor(options: Pick<WriteOptions, 'invalidIris'> = {}) {
    this.#invalidIris = options.invalidIris
  }

  protected abstract spellIri(iri: string): string
  protected abstract spellBlankNode(label: string): string
  protected abstract spellString(text: string): string
  protected abstract spellTagged(text: string, language: string, direction: string): string
  /** The datatype is unchecked: spell it with `iri` or `checkedIri`. */
  protected abstract spellTyped(text: string, datatype: string): string
  protected abstract spellTriple(triple: RDF.BaseQuad): string

  /** Whether some literals of this datatype are spelt with no quotes. */
  mayOmitQuotes?(datatype: string): boolean
  /** A checked IRI as a prefix and a local name, if that is how it is spelt. */
  shortened?(iri: string): [prefix: string, name: string] | undefined

  /** The same for any two syntaxes that spell terms alike. */
  get settings(): string {
    return this.iriMarks + (this.#invalidIris ?? '')
  }

  /** A term as `object` spells it, for later documents too. Not for a triple term. */
  reusable(term: RDF.Term): Spelling {
    const text = term.termType === 'NamedNode' ? this.spelledIri(term.value) : this.object(term)
    return { text, prefixUse: undefined }
  }

  /** Whether a spelling from another document, which relies on this use, is right in this one. */
  adopts(use: PrefixUse | undefined): boolean {
    return use === undefined || this.prefixes!.repeat(use)
  }

  /** A literal's text in quotes, for the syntaxes that have those of N-Triples and JSON. */
  quoted(text: string): string {
    return quoteString(text)
  }

  checkedIri(iri: string): string {
    // Some factories keep a `URL` as it was given.
    return writableIri(typeof iri === 'string' ? iri : String(iri), this.#invalidIris)
  }

  iri(iri: string): string {
    this.#iris ??= new IriMemo(other => this.spelledIri(other))
    return this.#iris.get(iri)
  }

  /** As `iri`, for one that is not likely to come again. */
  spelledIri(iri: string): string {
    return this.spellIri(this.checkedIri(iri))
  }

  subject(term: RDF.Term): string {
    return this.#node(term, 'a subject')
  }

  predicate(term: RDF.Term): string {
    if (term.termType !== 'NamedNode') throw misplacedTerm(term, 'a predicate')
    return this.iri(term.value)
  }

  /** Also for a value in a solution. */
  object(term: RDF.Term): string {
    if (term.termType === 'Literal') return this.#literal(term)
    if (term.termType !== 'Quad') return this.#node(term, 'a value')
    checkTripleTerm(term)
    return this.spellTriple(term)
  }

  /** A literal of a datatype for which `mayOmitQuotes` holds. */
  typed(text: string, datatype: string): string {
    return this.spellTyped(text, datatype)
  }

  /** An empty string for the default graph. */
  graph(term: RDF.Term): string {
    return term.termType === 'DefaultGraph' ? '' : this.#node(term, 'a graph name')
  }

  #node(term: RDF.Term, place: string): string {
    if (term.termType === 'NamedNode') return this.iri(term.value)
    if (term.termType === 'BlankNode') return this.spellBlankNode(legalLabel(term.value))
    throw misplacedTerm(term, place)
  }

  #literal(literal: RDF.Literal): string {
    const text = lexicalForm(literal)
    if (literal.language) {
      return this.spellTagged(text, checkedLanguage(literal), checkedDirection(literal))
    }
    const datatype = checkedDatatype(literal)
    if (datatype === XSD_STRING.value) return this.spellString(text)
    return this.spellTyped(text, datatype)
  }
}
