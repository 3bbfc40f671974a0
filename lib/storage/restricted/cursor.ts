import {
  type Cursor,
  type CursorShape,
  DEFAULT_GRAPH_ID,
  type Position,
  type TermId,
} from '../snapshot.js'

const NO_ROWS = new Uint32Array(0)

/** Gives the stretches of another cursor's runs that lie in readable graphs. It copies nothing. */
export class ReadableCursor implements Cursor {
  readonly order: readonly Position[]
  start = 0
  end = 0
  subjects: Uint32Array = NO_ROWS
  predicates: Uint32Array = NO_ROWS
  objects: Uint32Array = NO_ROWS
  graphs: Uint32Array = NO_ROWS
  /** Only within one graph: across graphs, it would count hidden rows. */
  readonly skip: Cursor['skip']

  readonly #whole: Cursor
  readonly #graphShape: CursorShape['graph']
  readonly #isReadable: (graph: TermId) => boolean
  #graph = DEFAULT_GRAPH_ID
  #runEnd = 0

  constructor(whole: Cursor, shape: CursorShape, isReadable: (graph: TermId) => boolean) {
    this.order = whole.order
    this.#whole = whole
    this.#graphShape = shape.graph
    this.#isReadable = isReadable
    this.skip = shape.graph === 'named' ? undefined : whole.skip?.bind(whole)
  }

  seek(subject: TermId, predicate: TermId, object: TermId, graph: TermId): void {
    this.#whole.seek(subject, predicate, object, graph)
    if (this.#graphShape === 'one') this.#graph = graph
    this.start = this.end = this.#runEnd = 0
  }

  /** Where the rest of a run is hidden it gives an empty one, so that no call takes long. */
  next(): boolean {
    if (this.end === this.#runEnd && !this.#nextRun()) return false
    if (this.#graphShape === 'named') {
      this.start = this.#endOfStretch(this.end, false)
      this.end = this.#endOfStretch(this.start, true)
    } else {
      if (!this.#isReadable(this.#graph)) return false
      this.start = this.end
      this.end = this.#runEnd
    }
    return true
  }

  #nextRun(): boolean {
    const whole = this.#whole
    if (!whole.next()) return false
    this.subjects = whole.subjects
    this.predicates = whole.predicates
    this.objects = whole.objects
    this.graphs = whole.graphs
    this.start = this.end = whole.start
    this.#runEnd = whole.end
    return true
  }

  /** The end of the stretch of readable rows, or of hidden ones, that starts at `from`. */
  #endOfStretch(from: number, readable: boolean): number {
    const { graphs } = this
    let row = from
    while (row < this.#runEnd && this.#isReadable(graphs[row]) === readable) {
      const graph = graphs[row]
      do row++
      while (row < this.#runEnd && graphs[row] === graph)
    }
    return row
  }
}
