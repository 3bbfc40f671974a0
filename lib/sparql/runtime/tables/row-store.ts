import {
  type Batch,
  BATCH_ROWS,
  type Column,
  gather,
  gatherColumns,
  type Slot,
  UNBOUND,
} from '../batch.js'
import type { MemoryAccount } from '../../../support/memory-account.js'

/** Rows that a step has to keep, in growing columns. */
export class RowStore {
  length = 0
  /** By slot. They may be longer than `length`. */
  readonly columns: Column[] = []
  readonly #slots: readonly Slot[]
  readonly #memory: MemoryAccount
  #capacity = 0

  constructor(slots: readonly Slot[], memory: MemoryAccount) {
    this.#slots = slots
    this.#memory = memory
    for (const slot of slots) this.columns[slot] = new Uint32Array(0)
  }

  append(batch: Batch): void {
    const start = this.length
    this.extend(batch.length)
    for (const slot of this.#slots) {
      const column = batch.columns[slot]
      if (column !== undefined) this.columns[slot].set(column, start)
    }
  }

  /** Adds rows in which everything is unbound. */
  extend(count: number): void {
    this.length += count
    if (this.length <= this.#capacity) return
    this.#capacity = Math.max(this.length, this.#capacity * 2)
    for (const slot of this.#slots) {
      this.columns[slot] = this.#memory.grow(this.columns[slot], this.#capacity)
    }
  }

  /** Keeps only the rows with these numbers, in this order. */
  retain(rows: Uint32Array): void {
    for (const slot of this.#slots) {
      const column = this.columns[slot]
      column.set(gather(column, rows, rows.length))
      column.fill(UNBOUND, rows.length, this.length)
    }
    this.length = rows.length
  }

  column(slot: Slot): Column {
    return this.columns[slot].subarray(0, this.length)
  }

  /** The rows with these numbers, in this order. */
  *batches(rows: Uint32Array, slots: readonly Slot[]): Generator<Batch, void, void> {
    for (let from = 0; from < rows.length; from += BATCH_ROWS) {
      const part = rows.subarray(from, from + BATCH_ROWS)
      yield { length: part.length, columns: gatherColumns(this, slots, part, part.length) }
    }
  }
}
