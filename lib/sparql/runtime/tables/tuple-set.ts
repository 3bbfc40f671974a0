import type { MemoryAccount } from '../../../support/memory-account.js'
import type { Column } from '../batch.js'
import { TupleTable } from './tuple-table.js'

const BLOCK_BITS = 5
const BLOCK_MASK = (1 << BLOCK_BITS) - 1

/**
 * Tells which tuples are new, for DISTINCT. Terms that were loaded together have close ids, so
 * 32 neighbouring ids of the last column share one entry, with a bit for each. The table then is
 * often small enough for the processor's cache.
 */
export class TupleSet {
  readonly blocks: TupleTable
  readonly #memory: MemoryAccount
  /** By the number of a block. */
  #bits: Uint32Array = new Uint32Array(0)

  constructor(width: number, memory: MemoryAccount) {
    this.blocks = new TupleTable(Math.max(width, 1), memory)
    this.#memory = memory
  }

  /** Adds the first `count` rows of the columns, and gives the numbers of those that are new. */
  addAll(columns: readonly Column[], count: number): Uint32Array {
    const last = columns.at(-1) ?? new Uint32Array(count)
    const blockIds = new Uint32Array(count)
    for (let row = 0; row < count; row++) blockIds[row] = last[row] >>> BLOCK_BITS
    const blocks = this.blocks.addAll([...columns.slice(0, -1), blockIds], count)
    const { size } = this.blocks
    if (size > this.#bits.length) this.#bits = this.#memory.grow(this.#bits, size * 2)

    const bits = this.#bits
    const rows = new Uint32Array(count)
    let found = 0
    for (let row = 0; row < count; row++) {
      const bit = 1 << (last[row] & BLOCK_MASK)
      if ((bits[blocks[row]] & bit) === 0) rows[found++] = row
      bits[blocks[row]] |= bit
    }
    return rows.subarray(0, found)
  }

  clear(): void {
    this.#bits.fill(0, 0, this.blocks.size)
    this.blocks.clear()
  }
}
