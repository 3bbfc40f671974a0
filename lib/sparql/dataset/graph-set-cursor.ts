import {
  ANY,
  type Cursor,
  type CursorShape,
  DEFAULT_GRAPH_ID,
  type Position,
  type TermId,
} from '../../storage/snapshot.js'
import type { QueryDataset } from '../runtime/execution.js'

/** Some of a store's graphs, read as one. */
export interface GraphSet {
  /** The graphs to read for a seek in `graph`. `ANY` among them stands for every named graph. */
  sources(graph: TermId): readonly TermId[]
  /** Whether a triple that was found in `graph` counts there. Without this, every one does. */
  owns?: (subject: TermId, predicate: TermId, object: TermId, graph: TermId) => boolean
}

const NO_ROWS = new Uint32Array(0)

/** Reads several graphs one after another. A run may be empty, so that no call takes long. */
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
  #subject = ANY
  #predicate = ANY
  #object = ANY
  #sources: readonly TermId[] = []
  #sourceIndex = 0
  #current?: Cursor

  constructor(store: QueryDataset, shape: CursorShape, set: GraphSet) {
    this.#store = store
    this.#shape = shape
    this.#set = set
  }

  seek(subject: TermId, predicate: TermId, object: TermId, graph: TermId): void {
    this.#subject = subject
    this.#predicate = predicate
    this.#object = object
    this.#sources = this.#set.sources(graph)
    this.#sourceIndex = -1
    this.#current = undefined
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
    return true
  }

  #copyRun(cursor: Cursor, source: TermId): void {
    const shape = this.#shape
    const { owns } = this.#set
    this.#reserve(cursor.end - cursor.start)
    for (let row = cursor.start; row < cursor.end; row++) {
      const subject = shape.subject ? this.#subject : cursor.subjects[row]
      const predicate = shape.predicate ? this.#predicate : cursor.predicates[row]
      const object = shape.object ? this.#object : cursor.objects[row]
      const graph = source === ANY ? cursor.graphs[row] : source
      if (owns && !owns(subject, predicate, object, graph)) continue
      this.subjects[this.end] = subject
      this.predicates[this.end] = predicate
      this.objects[this.end] = object
      this.graphs[this.end++] = graph
    }
  }

  #reserve(rows: number): void {
    if (rows <= this.subjects.length) return
    this.subjects = new Uint32Array(rows * 2)
    this.predicates = new Uint32Array(rows * 2)
    this.objects = new Uint32Array(rows * 2)
    this.graphs = new Uint32Array(rows * 2)
  }
}
