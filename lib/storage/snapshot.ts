import type * as RDF from '@rdfjs/types'
import type { StoredText } from '../model/stored-rows.js'
import type { Position } from '../model/terms.js'
import type { Link, PageReader } from './paged/pages.js'

/** A term's number in a dictionary. Ids are dense, and stay below 2^31. */
export type TermId = number

/** In a pattern, any term; from a look-up, no such term. */
export const ANY: TermId = 0
export const DEFAULT_GRAPH_ID: TermId = 1

export type { Position }

export interface Dictionary {
  /** Every id in use is below this. */
  readonly size: number
  /** The term's id, or `ANY` if it has none. Never adds the term. */
  idOf(term: RDF.Term): TermId
  term(id: TermId): RDF.Term
  /** The same without the store's cache, for a caller that has its own. */
  decode(id: TermId): RDF.Term
  /** Nothing for a triple term, and for rare terms whose text or form is not simple. */
  text(id: TermId): StoredText | undefined
  /** Cheaper than `term(id).termType`. */
  termType(id: TermId): RDF.Term['termType']
  /** Shared by the snapshots in which ids mean the same, so that values can be cached by id. */
  readonly identity: object
  /** In a view that hides graphs: the key, in place of `identity`, for what is cached about quads. */
  readonly view?: object
}

/** Which positions each `seek` of a cursor will fix. */
export interface CursorShape {
  readonly subject: boolean
  readonly predicate: boolean
  readonly object: boolean
  /** `default`: the default graph; `one`: the graph given to `seek`; `named`: every named graph. */
  readonly graph: 'default' | 'one' | 'named'
  /** The open position that rows should be sorted by, if an index offers that. */
  readonly sortedBy?: Position
}

/** Walks the quads that fit a pattern, as runs of rows in shared columns. It allocates nothing. */
export interface Cursor {
  /** The open positions in the order that the rows are sorted by, across runs. */
  readonly order: readonly Position[]
  /** Starts over with another pattern. Open positions are ignored. Ascending seeks are fastest. */
  seek(subject: TermId, predicate: TermId, object: TermId, graph: TermId): void
  /** Moves to the next run, which is rows `start` up to `end`, if any. False when none is left. */
  next(): boolean
  /**
   * Passes over the later rows that equal this run's last row in the first `depth` positions of
   * `order`, without reading them, and gives their number. It may leave some or all of them to
   * `next`. The run must not be empty, and is not valid afterwards.
   */
  skip?(depth: number): number
  readonly start: number
  readonly end: number
  /** Valid until the next call. Only a snapshot's own cursors also fill those of fixed positions. */
  readonly subjects: Uint32Array
  readonly predicates: Uint32Array
  readonly objects: Uint32Array
  readonly graphs: Uint32Array
}

/** Trees of the words in a dictionary's literals. They say nothing of which quads there are. */
export interface TextIndex {
  readonly segments: readonly Link[]
  readonly pages: PageReader
  release(): void
}

/** The data at one moment. Later writes never show in it. */
export interface Snapshot {
  /** Differs whenever the data does, also between stores. */
  readonly version: string
  readonly dictionary: Dictionary
  cursor(shape: CursorShape): Cursor
  /** The exact number of quads that fit. A graph of `ANY` means every named graph. */
  count(subject: TermId, predicate: TermId, object: TermId, graph: TermId): number
  /** The named graphs, empty ones too. */
  graphs(): Iterable<TermId>
  hasGraph(graph: TermId): boolean
  /** First indexes the literals that no search has seen yet. */
  openTextIndex(signal?: AbortSignal): Promise<TextIndex>
  /** Ends the use of this snapshot. Each one that is taken is released once. */
  release(): void
}

export type GraphChangeKind = 'add' | 'remove'

/** The changes of one write transaction, which nobody else sees before the commit. */
export interface Draft {
  /** The data with the changes so far. */
  snapshot(): Snapshot
  /** The term's id, which it is given if it has none. */
  intern(term: RDF.Term): TermId
  /** The id by which to delete the term's quads, or `ANY` if there is no need to. */
  idOf(term: RDF.Term): TermId
  /** Where some graphs may not be changed: throws as such a change would. */
  assertWritable?(graph: RDF.Term, change: GraphChangeKind): void
  /** Also creates the graph. */
  add(subject: TermId, predicate: TermId, object: TermId, graph: TermId): void
  /** Leaves the graph in place, even when empty. */
  delete(subject: TermId, predicate: TermId, object: TermId, graph: TermId): void
  createGraph(graph: TermId): void
  /** Forgets a named graph whose quads have been deleted. */
  removeGraph(graph: TermId): void
  /**
   * Sorts pending changes in, sharing the event loop meanwhile. Await it after many changes, so
   * that `snapshot` need not do that work at one go.
   */
  settle(signal?: AbortSignal): Promise<void>
}
