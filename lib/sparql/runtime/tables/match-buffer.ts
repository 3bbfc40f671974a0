import {
  type Batch,
  BATCH_ROWS,
  type Column,
  gatherColumns,
  shareColumns,
  type Slot,
} from '../batch.js'

const LEAST_CAPACITY = 16

const sharedColumns: Column[] = []

/**
 * Collects the output of a join: for each match, the input row that it extends and the values that
 * it adds. The input's columns are copied once per batch, in `flush`.
 *
 * It starts at the size that is expected and grows each time it fills, so that LIMIT or ASK can stop
 * a pipeline before it has done much.
 */
export class MatchBuffer {
  length = 0
  capacity: number
  parents: Uint32Array
  values: Column[] = []

  /** @param isShared For a user that calls `flush` or `unshare` before it yields. */
  constructor(width: number, expectedRows = 0, isShared = false) {
    // Twice the estimate, since a second batch costs more than unused room does.
    this.capacity = Math.min(Math.max(Math.ceil(expectedRows * 2) || 0, LEAST_CAPACITY), BATCH_ROWS)
    const column = (at: number): Column =>
      isShared
        ? (sharedColumns[at] ??= new Uint32Array(BATCH_ROWS))
        : new Uint32Array(this.capacity)
    this.parents = column(0)
    for (let at = 1; at <= width; at++) this.values.push(column(at))
  }

  get full(): boolean {
    return this.length === this.capacity
  }

  /** Moves to arrays of its own, so that its matches outlast a pause. */
  unshare(): void {
    this.parents = this.parents.slice()
    this.values = this.values.map(column => column.slice())
  }

  /** Gives the matches with the input's `carried` columns, and `values[i]` under `added[i]`. */
  flush(input: Batch, carried: readonly Slot[], added: readonly Slot[]): Batch {
    const { length } = this
    const columns = this.#isOneToOne(input)
      ? shareColumns(input, carried)
      : gatherColumns(input, carried, this.parents, length)
    added.forEach((slot, at) => (columns[slot] = this.values[at].slice(0, length)))
    if (this.full) this.capacity = Math.min(this.capacity * 4, BATCH_ROWS)
    if (this.capacity > this.parents.length) {
      this.parents = new Uint32Array(this.capacity)
      this.values = this.values.map(() => new Uint32Array(this.capacity))
    }
    this.length = 0
    return { length, columns }
  }

  /** Most joins look up a property that each row has once, and then no column need be copied. */
  #isOneToOne(input: Batch): boolean {
    if (this.length !== input.length) return false
    for (let row = 0; row < this.length; row++) if (this.parents[row] !== row) return false
    return true
  }
}
