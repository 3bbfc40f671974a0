import type { Prefixes } from '../../model/dataset.js'
import { type GraphStamp, GraphTable } from '../quads/graph-table.js'
import { accessFor } from '../quads/indexes.js'
import type { PageReader } from './pages.js'
import { QuadCursor } from '../quads/quad-cursor.js'
import { getRecord, recordsFrom } from './record-tree.js'
import {
  ANY,
  type CursorShape,
  DEFAULT_GRAPH_ID,
  type TermId,
  type TextIndex,
} from '../snapshot.js'
import { MEMORY_PAGES, type State } from './state.js'
import type {
  CommitSnapshot,
  IndexKeeper,
  PageLease,
  RecordReader,
  WriteSession,
} from '../storage.js'
import type { NewTerms } from '../terms/new-terms.js'
import type { TermCache } from '../terms/term-cache.js'
import { TermDictionary } from '../terms/term-dictionary.js'

export interface SnapshotParts {
  readonly state: State
  readonly termCache: TermCache
  readonly newTerms?: NewTerms
  /** Not needed when all pages are in memory. */
  readonly lease?: PageLease
  /** For a snapshot of a draft. */
  readonly session?: WriteSession
  readonly keeper?: IndexKeeper
}

let textIndexing: Promise<typeof import('../text/open.js')> | undefined

/** Reads one state, whether its pages are in memory or on disk. */
export class PagedSnapshot implements CommitSnapshot {
  readonly version: string
  readonly dictionary: TermDictionary
  readonly prefixes: Prefixes
  readonly pinsStorage: boolean
  readonly state: State
  readonly pages: PageReader

  readonly #parts: SnapshotParts
  /** A cursor for each shape of pattern that has been counted. */
  readonly #counters: (QuadCursor | undefined)[] = []
  #graphTable?: GraphTable

  constructor(parts: SnapshotParts) {
    const { state, termCache, newTerms, lease } = parts
    this.#parts = parts
    this.state = state
    this.pages = lease ?? MEMORY_PAGES
    this.version = state.version
    this.prefixes = state.prefixes
    this.pinsStorage = lease !== undefined
    this.dictionary = new TermDictionary(state, this.pages, termCache, newTerms)
  }

  get records(): RecordReader {
    const root = this.state.roots.records
    return {
      get: key => getRecord(root, key, this.pages),
      from: start => recordsFrom(root, start, this.pages),
    }
  }

  cursor(shape: CursorShape): QuadCursor {
    const access = accessFor(shape)
    return new QuadCursor(this.state.roots[access.index.name], this.pages, access)
  }

  count(subject: TermId, predicate: TermId, object: TermId, graph: TermId): number {
    const code = shapeNumberOf(subject, predicate, object, graph)
    const cursor = (this.#counters[code] ??= this.cursor(
      shapeOf(subject, predicate, object, graph),
    ))
    cursor.setPattern(subject, predicate, object, graph)
    return cursor.count()
  }

  graphs(): Iterable<TermId> {
    return this.#graphs.namedGraphs()
  }

  hasGraph(graph: TermId): boolean {
    return graph === DEFAULT_GRAPH_ID || this.graphStamp(graph) !== undefined
  }

  graphStamp(graph: TermId): GraphStamp | undefined {
    return this.#graphs.stampOf(graph)
  }

  async openTextIndex(signal?: AbortSignal): Promise<TextIndex> {
    const { termCache, session, keeper } = this.#parts
    const { openIndex } = await (textIndexing ??= import('../text/open.js'))
    return openIndex(this, { identity: session?.termCache ?? termCache, session, keeper }, signal)
  }

  share(): PagedSnapshot {
    const { lease } = this.#parts
    return lease ? new PagedSnapshot({ ...this.#parts, lease: lease.share() }) : this
  }

  release(): void {
    this.#parts.lease?.release()
  }

  get #graphs(): GraphTable {
    return (this.#graphTable ??= new GraphTable(this.state.roots.graphs, this.pages))
  }
}

/** The shape of a pattern in which `ANY` marks the open positions. */
export function shapeOf(
  subject: TermId,
  predicate: TermId,
  object: TermId,
  graph: TermId,
): CursorShape {
  return {
    subject: subject !== ANY,
    predicate: predicate !== ANY,
    object: object !== ANY,
    graph: graph === ANY ? 'named' : graph === DEFAULT_GRAPH_ID ? 'default' : 'one',
  }
}

/** A small number that tells the results of `shapeOf` apart. */
export function shapeNumberOf(
  subject: TermId,
  predicate: TermId,
  object: TermId,
  graph: TermId,
): number {
  return (
    (subject === ANY ? 0 : 1) +
    (predicate === ANY ? 0 : 2) +
    (object === ANY ? 0 : 4) +
    Math.min(graph, DEFAULT_GRAPH_ID + 1) * 8
  )
}
