import type * as RDF from '@rdfjs/types'
import type { Items } from '../../support/batches.js'

/**
 * Another library's quads: an RDF/JS dataset or source, or anything with the same `match`, such as
 * Oxigraph's store. It is only ever read.
 */
export interface QuadSource {
  /** Gives the quads that fit the pattern, as an iterable or a stream. `null` matches anything. */
  match(
    subject?: RDF.Term | null,
    predicate?: RDF.Term | null,
    object?: RDF.Term | null,
    graph?: RDF.Term | null,
  ): Items<RDF.BaseQuad> | Promise<Items<RDF.BaseQuad>>
}
