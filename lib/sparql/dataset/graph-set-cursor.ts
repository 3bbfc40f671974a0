import {
  ANY,
  type Cursor,
  type CursorShape,
  DEFAULT_GRAPH_ID,
  type Position,
  type TermId,
} from '../../storage/snapshot.js'
import type { QueryDataset } from '../runtime/execution.js'
import type { GraphSet } from './graph-set.js'

const NO_ROWS = new Uint32Array(0)
/** After a shorter run, it is not worth three counts to see whether the rest can be skipped. */
const LONG_RUN = 256
const WHOLE_TRIPLE = { subject: true, predicate: true, object: true }

/**
 * Reads the quads of some graphs or, for the shape `default`, their merge, which has each triple
 * once. It gives stretches of the store's own runs, whose columns hold fixed positions too. A run
 * may be empty, so that no call takes long.
 */
export class GraphSetCursor implements Cursor {
  readonly order: readonly Position[] = []
  start = 0
  end = 0
  subjects: Uint32Array = NO_ROWS
  predicates: Uint32Array = NO_ROWS
  objects: Uint32Array = NO_ROWS
  graphs: Uint32Array = NO_ROWS

  readonly #store: QueryDataset
  readonly #shape: CursorShape
  readonly #set: GraphSet
  readonly #cursors: Partial<Record<CursorShape['graph'], Cursor>> = {}
  /** For the graphs that hold one triple. */
  readonly #holders: Partial<Record<'default' | 'named', Cursor>> = {}
  #subject = ANY
  #predicate = ANY
  #object = ANY
  #sources: readonly TermId[] = []
  #sourceIndex = 0
  #current?: Cursor
  /** The rows of the store's run that are still to be looked at. */
  #at = 0
  #runEnd = 0
  #hasGiven = false
  #hasGivenFromEarlier = false
  /** The last triple that the current source gave. */
  #lastSubject = ANY
  #lastPredicate = ANY
  #lastObject = ANY

  constructor(store: QueryDataset, shape: CursorShape, set: GraphSet) {
    this.#store = store
    this.#shape = shape
    this.#set = set
  }

  /** The graph that the first row of this run comes from. */
  get source(): TermId {
    const source = this.#sources[this.#sourceIndex]
    return source === ANY ? this.graphs[this.start] : source
  }

  seek(subject: TermId, predicate: TermId, object: TermId, graph: TermId): void {
    const shape = this.#shape
    const set = this.#set
    this.#subject = shape.subject ? subject : ANY
    this.#predicate = shape.predicate ? predicate : ANY
    this.#object = shape.object ? object : ANY
    if (shape.graph === 'one') this.#sources = set.has(graph) ? [graph] : []
    else this.#sources = set.sources(this.#subject, this.#predicate, this.#object)
    this.#sourceIndex = -1
    this.#current = undefined
    this.#at = this.#runEnd = 0
    this.#hasGiven = false
  }

  next(): boolean {
    this.start = this.end = 0
    if (this.#at === this.#runEnd && !this.#nextRun()) return this.#nextSource()
    const source = this.#sources[this.#sourceIndex]
    const merges = this.#shape.graph === 'default'
    const keepsAll = source !== ANY && !(merges && this.#hasGivenFromEarlier)
    this.start = this.#at
    if (keepsAll) this.end = this.#at = this.#runEnd
    else this.#findStretch(source, merges)
    this.#hasGiven ||= this.start < this.end
    return true
  }

  /** Only where the pattern has quads in one graph alone, so that none can be a repeat. */
  skip(): number {
    if (this.end - this.start < LONG_RUN || this.end < this.#runEnd) return 0
    const countIn = (graph: TermId): number =>
      this.#store.count(this.#subject, this.#predicate, this.#object, graph)
    const isAlone = countIn(this.source) === countIn(DEFAULT_GRAPH_ID) + countIn(ANY)
    return isAlone ? (this.#current?.skip?.(0) ?? 0) : 0
  }

  #nextRun(): boolean {
    const cursor = this.#current
    if (!cursor?.next()) return false
    this.subjects = cursor.subjects
    this.predicates = cursor.predicates
    this.objects = cursor.objects
    this.graphs = cursor.graphs
    this.#at = cursor.start
    this.#runEnd = cursor.end
    return true
  }

  #nextSource(): boolean {
    this.#current = undefined
    if (++this.#sourceIndex >= this.#sources.length) return false
    const source = this.#sources[this.#sourceIndex]
    const graph = source === ANY ? 'named' : source === DEFAULT_GRAPH_ID ? 'default' : 'one'
    this.#current = this.#cursors[graph] ??= this.#store.cursor({ ...this.#shape, graph })
    this.#current.seek(this.#subject, this.#predicate, this.#object, source)
    this.#hasGivenFromEarlier = this.#hasGiven
    this.#lastSubject = ANY
    return true
  }

  /** Passes over the rows that are left out, and takes those up to the next such row. */
  #findStretch(source: TermId, merges: boolean): void {
    const { graphs } = this
    const set = source === ANY && this.#set.members ? this.#set : undefined
    const runEnd = this.#runEnd
    let start = this.#at
    let row = start
    for (; row < runEnd; row++) {
      const isMember = set === undefined || set.has(graphs[row])
      if (isMember && !(merges && this.#isRepeat(row, source))) continue
      if (start < row) break
      start++
    }
    this.start = start
    this.end = row
    this.#at = Math.min(row + 1, runEnd)
  }

  /** It takes no memory, unlike a set of the triples seen. */
  #isRepeat(row: number, source: TermId): boolean {
    const subject = this.subjects[row]
    const predicate = this.predicates[row]
    const object = this.objects[row]
    // The indexes of all named graphs end with the graph, so a triple's copies are neighbours.
    const isLast =
      object === this.#lastObject &&
      subject === this.#lastSubject &&
      predicate === this.#lastPredicate
    if (isLast) return true
    this.#lastSubject = subject
    this.#lastPredicate = predicate
    this.#lastObject = object
    return this.#hasGivenFromEarlier && this.#isInEarlierSource(subject, predicate, object, source)
  }

  /** The default graph comes before all named ones, and single graphs come in the order of ids. */
  #isInEarlierSource(subject: TermId, predicate: TermId, object: TermId, source: TermId): boolean {
    const graph = source === ANY ? 'default' : 'named'
    const holders = (this.#holders[graph] ??= this.#store.cursor({ ...WHOLE_TRIPLE, graph }))
    holders.seek(subject, predicate, object, source === ANY ? DEFAULT_GRAPH_ID : ANY)
    while (holders.next()) {
      for (let row = holders.start; row < holders.end; row++) {
        if (source === ANY) return true
        if (this.#set.has(holders.graphs[row])) return holders.graphs[row] < source
      }
    }
    return false
  }
}
