export type { Batches } from '../support/batches.js'
export { Dataset, type Prefixes } from './dataset.js'
export { type ErrorCode, RdfError } from '../support/errors.js'
export { blankNode, defaultGraph, factory, literal, namedNode, quad, variable } from './factory.js'
export { isomorphic } from './isomorphism.js'
export { createList, type ListOptions, type RdfList, readList } from './list.js'
export {
  type DocumentedVocabulary,
  type Namespace,
  namespace,
  type Vocabulary,
} from './namespace.js'
export type { QuadStream } from './quad-stream.js'
export { type Solution, Solutions } from './solutions.js'
export type { BlankNode, Literal, NamedNode, Quad, Variable } from './terms.js'
export * from './values.js'
/**
 * The terms of well-known vocabularies, such as `vocab.foaf.name`. A misspelt name does not compile,
 * and throws `UNKNOWN_TERM` at run time. `vocab.schema` has the `https` IRIs.
 */
export * as vocab from './vocab/index.js'
