import type * as RDF from '@rdfjs/types'
import type { Row } from './solution-rows.js'

/** Where a term's text lies in a store, as UTF-8. It is valid until the next one is asked for. */
export interface StoredText {
  readonly bytes: Uint8Array
  readonly start: number
  readonly end: number
  /** The same for terms that differ in nothing but their text. */
  readonly form: number
}

/** Some solutions as a store's ids, so that a writer need not make an object for each term. */
export interface StoredRows {
  readonly length: number
  /** One for each variable, with 0 where it is unbound. */
  readonly columns: readonly (Uint32Array | undefined)[]
  term(id: number): RDF.Term
  /** Nothing for a term that has to be had from `term`. */
  text(id: number): StoredText | undefined
  /** The same solutions as terms, in batches. */
  decode(): Iterable<Row[]>
}
