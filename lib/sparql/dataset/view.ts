import {
  ANY,
  type Cursor,
  type CursorShape,
  DEFAULT_GRAPH_ID,
  type Dictionary,
  type TermId,
} from '../../storage/snapshot.js'
import type { QueryDataset } from '../runtime/execution.js'
import { type GraphSet, GraphSetCursor } from './graph-set-cursor.js'

export interface GraphChoice {
  /** The graphs whose merge is the default graph. */
  merged: readonly TermId[] | 'all'
  named: readonly TermId[] | 'all'
}

/** A store's graphs, arranged as another RDF dataset (Query §13.2). */
export class DatasetView implements QueryDataset {
  readonly dictionary: Dictionary
  readonly #store: QueryDataset
  /** What to seek for the default graph and for all named graphs. */
  readonly #mergedSources: readonly TermId[]
  readonly #namedSources: readonly TermId[]
  /** Nothing means all. */
  readonly #merged?: ReadonlySet<TermId>
  readonly #named?: ReadonlySet<TermId>

  constructor(store: QueryDataset, { merged, named }: GraphChoice) {
    this.dictionary = store.dictionary
    this.#store = store
    this.#merged = merged === 'all' ? undefined : new Set(merged)
    this.#named = named === 'all' ? undefined : new Set(named)
    this.#mergedSources = [...(this.#merged ?? [DEFAULT_GRAPH_ID, ANY])]
    this.#namedSources = [...(this.#named ?? [ANY])]
  }

  cursor(shape: CursorShape): Cursor {
    if (shape.graph === 'default') {
      const owns = this.#mergedSources.length > 1 ? this.#ownership() : undefined
      return new GraphSetCursor(this.#store, shape, { sources: () => this.#mergedSources, owns })
    }
    if (this.#named === undefined) return this.#store.cursor(shape)
    const sources = (graph: TermId): readonly TermId[] =>
      this.#sourcesOf(shape.graph === 'named' ? ANY : graph)
    return new GraphSetCursor(this.#store, shape, { sources })
  }

  /** A triple that is in two of the merged graphs is counted twice. */
  count(subject: TermId, predicate: TermId, object: TermId, graph: TermId): number {
    let count = 0
    for (const source of this.#sourcesOf(graph)) {
      count += this.#store.count(subject, predicate, object, source)
    }
    return count
  }

  graphs(): Iterable<TermId> {
    return this.#named ?? this.#store.graphs()
  }

  hasGraph(graph: TermId): boolean {
    return this.#named?.has(graph) ?? this.#store.hasGraph(graph)
  }

  #sourcesOf(graph: TermId): readonly TermId[] {
    if (graph === DEFAULT_GRAPH_ID) return this.#mergedSources
    if (graph === ANY) return this.#namedSources
    return this.#named === undefined || this.#named.has(graph) ? [graph] : []
  }

  /**
   * A merge has each triple once. It counts in the first of the merged graphs that holds it, which
   * takes a look-up but, unlike a set of the triples seen, no memory.
   */
  #ownership(): GraphSet['owns'] {
    const merged = this.#merged
    const triple = { subject: true, predicate: true, object: true }
    const inDefault = this.#store.cursor({ ...triple, graph: 'default' })
    const inNamed = this.#store.cursor({ ...triple, graph: 'named' })
    return (subject, predicate, object, graph) => {
      if (graph === DEFAULT_GRAPH_ID) return true
      if (merged === undefined) {
        inDefault.seek(subject, predicate, object, DEFAULT_GRAPH_ID)
        if (inDefault.next()) return false
      }
      inNamed.seek(subject, predicate, object, ANY)
      while (inNamed.next()) {
        for (let row = inNamed.start; row < inNamed.end; row++) {
          const holder = inNamed.graphs[row]
          if (merged === undefined || merged.has(holder)) return holder === graph
        }
      }
      return false
    }
  }
}
