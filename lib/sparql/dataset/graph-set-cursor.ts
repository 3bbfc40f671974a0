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
 * once. A run may be empty, so that no call takes long.
 */
export class GraphSetCursor implements Cursor {
  readonly order: readonly Position[] = []
  readonly start = 0
  end = 0
  subjects = NO_ROWS
  predicates = NO_ROWS
  objects = NO_ROWS
  graphs = NO_ROWS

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
  /** The rows given since the seek, and those of them that came from earlier sources. */
  #given = 0
  #givenEarlier = 0
  /** The last triple that the current source gave. */
  readonly #last = { subject: ANY, predicate: ANY, object: ANY }

  constructor(store: QueryDataset, shape: CursorShape, set: GraphSet) {
    this.#store = store
    this.#shape = { ...shape, sortedBy: undefined }
    this.#set = set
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
    this.#given = 0
  }

  next(): boolean {
    this.end = 0
    if (this.#current?.next()) {
      this.#copyRun(this.#current, this.#sources[this.#sourceIndex])
      return true
    }
    this.#current = undefined
    if (++this.#sourceIndex >= this.#sources.length) return false
    const source = this.#sources[this.#sourceIndex]
    const graph = source === ANY ? 'named' : source === DEFAULT_GRAPH_ID ? 'default' : 'one'
    this.#current = this.#cursors[graph] ??= this.#store.cursor({ ...this.#shape, graph })
    this.#current.seek(this.#subject, this.#predicate, this.#object, source)
    this.#givenEarlier = this.#given
    this.#last.subject = ANY
    return true
  }

  /** Only where the pattern has quads in one graph alone, so that none can be a repeat. */
  skip(): number {
    if (this.end < LONG_RUN) return 0
    const countIn = (graph: TermId): number =>
      this.#store.count(this.#subject, this.#predicate, this.#object, graph)
    const isAlone = countIn(this.graphs[0]) === countIn(DEFAULT_GRAPH_ID) + countIn(ANY)
    return isAlone ? (this.#current?.skip?.(0) ?? 0) : 0
  }

  #copyRun(cursor: Cursor, source: TermId): void {
    const shape = this.#shape
    const merges = shape.graph === 'default'
    this.#reserve(cursor.end - cursor.start)
    let end = 0
    for (let row = cursor.start; row < cursor.end; row++) {
      const graph = source === ANY ? cursor.graphs[row] : source
      if (source === ANY && !this.#set.has(graph)) continue
      const subject = shape.subject ? this.#subject : cursor.subjects[row]
      const predicate = shape.predicate ? this.#predicate : cursor.predicates[row]
      const object = shape.object ? this.#object : cursor.objects[row]
      if (merges && this.#isRepeat(subject, predicate, object, source)) continue
      this.subjects[end] = subject
      this.predicates[end] = predicate
      this.objects[end] = object
      this.graphs[end++] = graph
    }
    this.end = end
    this.#given += end
  }

  /** It takes no memory, unlike a set of the triples seen. */
  #isRepeat(subject: TermId, predicate: TermId, object: TermId, source: TermId): boolean {
    // The indexes of all named graphs end with the graph, so a triple's copies are neighbours.
    const last = this.#last
    if (object === last.object && subject === last.subject && predicate === last.predicate) {
      return true
    }
    last.subject = subject
    last.predicate = predicate
    last.object = object
    return this.#givenEarlier > 0 && this.#isInEarlierSource(subject, predicate, object, source)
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

  #reserve(rows: number): void {
    if (rows <= this.subjects.length) return
    this.subjects = new Uint32Array(rows * 2)
    this.predicates = new Uint32Array(rows * 2)
    this.objects = new Uint32Array(rows * 2)
    this.graphs = new Uint32Array(rows * 2)
  }
}
