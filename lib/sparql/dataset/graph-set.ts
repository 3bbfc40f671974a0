import { shapeOf } from '../../storage/paged/snapshot.js'
import { ANY, DEFAULT_GRAPH_ID, type TermId } from '../../storage/snapshot.js'
import type { QueryDataset } from '../runtime/execution.js'

/** About how many rows can be tested for their graph in the time of one seek. */
const ROWS_PER_SEEK = 16
/** So many graphs are quick to go through one by one. */
export const FEW_GRAPHS = 8
const MOST_COUNTS = 10_000

const ALL_NAMED: readonly TermId[] = [ANY]
const ALL: readonly TermId[] = [DEFAULT_GRAPH_ID, ANY]

/** The graphs of FROM, of FROM NAMED or of the union default graph. */
export class GraphSet {
  /** In the order of their ids. Nothing means every graph, the default one too. */
  readonly members?: readonly TermId[]
  readonly #store: QueryDataset
  readonly #members?: ReadonlySet<TermId>
  readonly #counts = new Map<string, number>()

  constructor(store: QueryDataset, members: readonly TermId[] | 'all') {
    this.#store = store
    if (members === 'all') return
    this.#members = new Set(members)
    this.members = [...this.#members].sort((a, b) => a - b)
  }

  /** Its graph, if it has just one. */
  get only(): TermId | undefined {
    return this.members?.length === 1 ? this.members[0] : undefined
  }

  has(graph: TermId): boolean {
    return this.#members?.has(graph) ?? true
  }

  /**
   * The graphs to seek a pattern in. `ANY` stands for all named graphs at once, whose rows `has`
   * must then test. That is the shorter way unless the pattern has far more rows than the set graphs.
   */
  sources(subject: TermId, predicate: TermId, object: TermId): readonly TermId[] {
    const { members } = this
    if (members === undefined) return ALL
    if (members.length < 2) return members
    const rows = this.#store.count(subject, predicate, object, ANY)
    // The two ways order rows differently. A table that queries share has to agree with the seeks
    // that it replaces, or pages would overlap, so both go graph by graph.
    const mayBeInSharedTable =
      members.length <= FEW_GRAPHS && predicate !== ANY && (subject === ANY || object === ANY)
    const mostRows = mayBeInSharedTable ? 1 : members.length * ROWS_PER_SEEK
    return rows <= mostRows ? ALL_NAMED : members
  }

  /** The quads that fit. For many graphs it is cached, as the planner asks the same many times. */
  count(subject: TermId, predicate: TermId, object: TermId): number {
    if ((this.members?.length ?? 0) <= FEW_GRAPHS) return this.#count(subject, predicate, object)
    const key = `${subject} ${predicate} ${object}`
    const count = this.#counts.get(key) ?? this.#count(subject, predicate, object)
    if (this.#counts.size < MOST_COUNTS) this.#counts.set(key, count)
    return count
  }

  #count(subject: TermId, predicate: TermId, object: TermId): number {
    let count = 0
    for (const source of this.sources(subject, predicate, object)) {
      count +=
        source === ANY && this.members
          ? this.#countRows(subject, predicate, object)
          : this.#store.count(subject, predicate, object, source)
    }
    return count
  }

  #countRows(subject: TermId, predicate: TermId, object: TermId): number {
    const cursor = this.#store.cursor(shapeOf(subject, predicate, object, ANY))
    cursor.seek(subject, predicate, object, ANY)
    let count = 0
    while (cursor.next()) {
      for (let row = cursor.start; row < cursor.end; row++)
        if (this.has(cursor.graphs[row])) count++
    }
    return count
  }
}
