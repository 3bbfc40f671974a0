import type * as RDF from '@rdfjs/types'
import type { Prefixes } from '../model/dataset.js'

/** Where a path starts, or what a filter compares with. */
export type Value = RDF.NamedNode | RDF.Literal | RDF.Variable

export type PathStep =
  | { type: 'forward' | 'reverse'; predicate: RDF.NamedNode }
  | { type: 'index'; index: number }
  | { type: 'unique' }
  | { type: 'filter'; path: readonly PathStep[]; value?: Value }

export interface Bind {
  type: 'bind'
  variable: RDF.Variable
  start: Value
  path: readonly PathStep[]
}

export interface Change {
  type: 'add' | 'addNew' | 'delete' | 'deleteExisting'
  /** Subjects and objects may be variables. */
  triples: readonly RDF.Quad[]
}

export interface Cut {
  type: 'cut'
  variable: RDF.Variable
}

export interface UpdateList {
  type: 'updateList'
  subject: RDF.NamedNode | RDF.Variable
  predicate: RDF.NamedNode
  /** An absent index is the length of the list, and a negative one counts back from there. */
  from?: number
  to?: number
  items: readonly RDF.Quad_Object[]
  /** What the patch says of the blank nodes and inner lists among the items. */
  triples: readonly RDF.Quad[]
}

export type Command = (Bind | Change | Cut | UpdateList) & {
  /** Where the command starts in the text. */
  offset: number
}

/** A parsed patch. Its blank nodes are made by the parser, so it is to be applied once. */
export interface Patch {
  text: string
  prefixes: Prefixes
  commands: readonly Command[]
  /** The first IRI with an escape for a character that no IRI has. It parses but cannot apply. */
  forbiddenIri?: { iri: string; offset: number }
}
