import type * as RDF from '@rdfjs/types'
import { IriMemo } from '../syntax/iri-memo.js'
import type { TermSyntax } from '../syntax/term-syntax.js'
import { Output } from './output.js'
import { type Piece, pieceOf } from './piece.js'

/** An `Output` that writes terms in a syntax. Each IRI is spelt and encoded only once. */
export class TermOutput extends Output {
  readonly #syntax: TermSyntax
  readonly #iris: IriMemo<Piece>

  constructor(syntax: TermSyntax) {
    super()
    this.#syntax = syntax
    this.#iris = new IriMemo(iri => pieceOf(syntax.spelledIri(iri)))
  }

  subject(term: RDF.Term): void {
    if (term.termType === 'NamedNode') this.piece(this.#iris.get(term.value))
    else this.text(this.#syntax.subject(term))
  }

  /** Always as an IRI, never as Turtle's `a`. */
  predicate(term: RDF.Term): void {
    if (term.termType === 'NamedNode') this.piece(this.#iris.get(term.value))
    else this.text(this.#syntax.predicate(term))
  }

  object(term: RDF.Term): void {
    if (term.termType === 'NamedNode') this.piece(this.#iris.get(term.value))
    else this.text(this.#syntax.object(term))
  }

  graph(term: RDF.Term): void {
    if (term.termType === 'NamedNode') this.piece(this.#iris.get(term.value))
    else this.text(this.#syntax.graph(term))
  }
}
