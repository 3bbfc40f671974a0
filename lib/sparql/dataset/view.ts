import { pinnedCursor } from '../../storage/graph-scope.js'
import {
  ANY,
  type Cursor,
  type CursorShape,
  DEFAULT_GRAPH_ID,
  type Dictionary,
  type TermId,
  type TextIndex,
} from '../../storage/snapshot.js'
import type { QueryDataset } from '../runtime/execution.js'
import { FEW_GRAPHS, GraphSet } from './graph-set.js'
import { GraphSetCursor } from './graph-set-cursor.js'

export interface GraphChoice {
  /** The graphs whose merge is the default graph. */
  merged: readonly TermId[] | 'all'
  named: readonly TermId[] | 'all'
}

/** A store's graphs, arranged as another RDF dataset (Query §13.2). */
export class DatasetView implements QueryDataset {
  readonly dictionary: Dictionary
  readonly store: QueryDataset
  readonly version?: string
  readonly arrangement?: string
  readonly #merged: GraphSet
  /** Nothing means all. */
  readonly #named?: GraphSet

  constructor(store: QueryDataset, { merged, named }: GraphChoice) {
    this.dictionary = store.dictionary
    this.store = store
    const isSmall = [merged, named].every(graphs => graphs === 'all' || graphs.length <= FEW_GRAPHS)
    this.version = isSmall ? store.version : undefined
    this.arrangement = isSmall ? `${String(merged)}/${String(named)}` : undefined
    this.#merged = new GraphSet(store, merged)
    this.#named = named === 'all' ? undefined : new GraphSet(store, named)
  }

  cursor(shape: CursorShape): Cursor {
    const store = this.store
    if (shape.graph !== 'default') {
      return this.#named ? new GraphSetCursor(store, shape, this.#named) : store.cursor(shape)
    }
    const { only } = this.#merged
    if (only === undefined) return new GraphSetCursor(store, shape, this.#merged)
    return pinnedCursor(store, { ...shape, graph: 'one' }, only)
  }

  /** A triple that is in two of the merged graphs is counted twice. */
  count(subject: TermId, predicate: TermId, object: TermId, graph: TermId): number {
    const set = graph === DEFAULT_GRAPH_ID ? this.#merged : graph === ANY ? this.#named : undefined
    if (set) return set.count(subject, predicate, object)
    const isVisible = this.#named?.has(graph) ?? true
    return isVisible ? this.store.count(subject, predicate, object, graph) : 0
  }

  sourceOf(subject: TermId, predicate: TermId, object: TermId): TermId | undefined {
    const shape = { subject: true, predicate: true, object: true, graph: 'default' } as const
    const cursor = new GraphSetCursor(this.store, shape, this.#merged)
    cursor.seek(subject, predicate, object, DEFAULT_GRAPH_ID)
    while (cursor.next()) if (cursor.start < cursor.end) return cursor.source
    return undefined
  }

  openTextIndex(signal?: AbortSignal): Promise<TextIndex> {
    return this.store.openTextIndex(signal)
  }

  graphs(): Iterable<TermId> {
    return this.#named?.members ?? this.store.graphs()
  }

  hasGraph(graph: TermId): boolean {
    return this.#named?.has(graph) ?? this.store.hasGraph(graph)
  }
}
