import type { Link, PageReader } from './pages.js'
import { RowCursor } from './rows/row-cursor.js'
import { RowLog } from './rows/rows.js'
import { DEFAULT_GRAPH_ID, type TermId } from './snapshot.js'
import type { Work } from './work.js'

/** Two random words, drawn anew whenever a graph's triples change. */
export type GraphStamp = readonly [number, number]

/** `edited` does not create a missing graph. A stamp creates the graph with that stamp. */
export type GraphChange = 'created' | 'edited' | 'removed' | GraphStamp

/** Reads the tree that lists the graphs, each with its stamp. */
export class GraphTable {
  readonly #root: Link
  readonly #pages: PageReader
  readonly #byGraph: RowCursor

  constructor(root: Link, pages: PageReader) {
    this.#root = root
    this.#pages = pages
    this.#byGraph = new RowCursor(root, pages, 1)
  }

  stampOf(graph: TermId): GraphStamp | undefined {
    const cursor = this.#byGraph
    cursor.key[0] = graph
    cursor.find()
    if (!cursor.next()) return undefined
    const { leaf, start } = cursor
    return [leaf.columns[1][start], leaf.columns[2][start]]
  }

  *namedGraphs(): Generator<TermId> {
    const cursor = new RowCursor(this.#root, this.#pages, 0)
    cursor.find()
    while (cursor.next()) {
      for (const graph of cursor.leaf.columns[0].subarray(cursor.start, cursor.end)) {
        if (graph !== DEFAULT_GRAPH_ID) yield graph
      }
    }
  }

  /**
   * The changes to the table's rows. A graph that stays gets a new stamp if `quadsChanged`. One
   * that was written to while it was being dropped stays, as every quad needs its graph listed.
   */
  *rowsFor(
    changes: ReadonlyMap<TermId, GraphChange>,
    quadsChanged: boolean,
    hasQuads: (graph: TermId) => boolean,
  ): Work<RowLog> {
    const rows = new RowLog(3)
    const fresh = [randomWord(), randomWord()] as const
    let seen = 0
    for (const [graph, change] of changes) {
      if (++seen % 4096 === 0) yield
      const stamp = this.stampOf(graph)
      if (change === 'edited' && !stamp) continue
      if (stamp && !quadsChanged && (change === 'created' || change === 'edited')) continue
      const newStamp = typeof change === 'string' ? fresh : change
      if (change !== 'removed' || hasQuads(graph)) rows.push(true, graph, ...newStamp)
      if (stamp) rows.push(false, graph, ...stamp)
    }
    return rows
  }
}

/** Stamps need only differ, not be secret. */
function randomWord(): number {
  return Math.floor(Math.random() * 2 ** 31)
}
