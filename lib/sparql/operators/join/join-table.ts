import type { Work } from '../../../support/work.js'
import {
  type Batch,
  columnsOf,
  filterRows,
  type Flow,
  isWait,
  type Slot,
  splitByBoundness,
} from '../../runtime/batch.js'
import type { Clock } from '../../runtime/clock.js'
import { MatchBuffer } from '../../runtime/tables/match-buffer.js'
import type { MemoryAccount } from '../../../support/memory-account.js'
import { RowStore } from '../../runtime/tables/row-store.js'
import { NOT_FOUND, TupleTable } from '../../runtime/tables/tuple-table.js'

/** Rows by their cells at some slots. Rows are counted from 1 here, so that 0 ends a chain. */
interface Index {
  keys: TupleTable
  /** By key, its first row. */
  heads: Uint32Array
  /** By row, the next one with the same key. */
  links: Uint32Array
  /** How many rows it covers. */
  length: number
}

/** For each slot. Rows with many unbound cells can make a great many small parts. */
const BYTES_PER_PART = 256

/** Solutions held in memory, to be joined with batch after batch. */
export class JoinTable {
  readonly #slots: readonly Slot[]
  readonly #shared: readonly Slot[]
  /** By the shared slots that their rows bind, since a hash cannot find an unbound cell. */
  readonly #parts = new Map<string, Part>()
  readonly #clock: Clock
  readonly #memory: MemoryAccount

  /** @param shared Those of `slots` that the batches may bind too. */
  constructor(
    slots: readonly Slot[],
    shared: readonly Slot[],
    clock: Clock,
    memory: MemoryAccount,
  ) {
    this.#slots = slots
    this.#shared = shared
    this.#clock = clock
    this.#memory = memory
  }

  *fill(flow: Flow): Work {
    for (const item of flow) {
      if (isWait(item)) yield item
      else
        for (const batch of splitByBoundness(item, this.#shared))
          this.#partOf(batch).rows.append(batch)
    }
  }

  /** Merges each row with the compatible rows here. */
  *join(input: Batch, kept: readonly Slot[]): Flow {
    for (const batch of splitByBoundness(input, this.#slots)) {
      for (const part of this.#parts.values()) yield* part.join(batch, kept)
    }
  }

  /** Drops the rows that are compatible with a row here, if both bind one of `witnesses`. */
  *subtract(input: Batch, kept: readonly Slot[], witnesses: readonly Slot[] | 'always'): Flow {
    for (const batch of splitByBoundness(input, this.#slots)) {
      const removed = new Uint8Array(batch.length)
      for (const part of this.#parts.values()) {
        const meets =
          witnesses === 'always' || part.keysOf(batch).some(slot => witnesses.includes(slot))
        if (meets) yield* part.mark(batch, removed)
      }
      yield filterRows(batch, kept, row => removed[row] === 0)
    }
  }

  #partOf(batch: Batch): Part {
    const bound = this.#shared.filter(slot => batch.columns[slot])
    const name = bound.join()
    let part = this.#parts.get(name)
    if (part === undefined) {
      this.#memory.charge(BYTES_PER_PART * (this.#slots.length + 1))
      const rows = new RowStore(this.#slots, this.#memory)
      this.#parts.set(name, (part = new Part(rows, bound, this.#clock, this.#memory)))
    }
    return part
  }
}

/** Rows that all bind the same shared slots. */
class Part {
  readonly rows: RowStore
  readonly #bound: readonly Slot[]
  readonly #indexes = new Map<string, Index>()
  readonly #clock: Clock
  readonly #memory: MemoryAccount

  constructor(rows: RowStore, bound: readonly Slot[], clock: Clock, memory: MemoryAccount) {
    this.rows = rows
    this.#bound = bound
    this.#clock = clock
    this.#memory = memory
  }

  keysOf(batch: Batch): Slot[] {
    return this.#bound.filter(slot => batch.columns[slot])
  }

  *join(batch: Batch, kept: readonly Slot[]): Flow {
    const added = kept.filter(slot => this.rows.columns[slot] && !batch.columns[slot])
    const sources = added.map(slot => this.rows.columns[slot])
    const slots = this.keysOf(batch)
    const { keys, heads, links } = yield* this.#index(slots)
    const columns = columnsOf(batch, slots)
    const buffer = new MatchBuffer(added.length, batch.length / 2)
    let row = -1
    let next = 0
    const fill = (): void => {
      const { parents, values } = buffer
      while (!buffer.full) {
        while (next === 0) {
          if (++row === batch.length) return
          const key = keys.find(columns, row)
          if (key !== NOT_FOUND) next = heads[key]
        }
        for (let at = 0; at < sources.length; at++)
          values[at][buffer.length] = sources[at][next - 1]
        parents[buffer.length++] = row
        next = links[next - 1]
      }
    }
    while (row < batch.length) {
      fill()
      yield buffer.flush(batch, kept, added)
    }
  }

  /** Marks the rows of the batch that are compatible with one here. */
  *mark(batch: Batch, marks: Uint8Array): Work {
    const slots = this.keysOf(batch)
    const { keys } = yield* this.#index(slots)
    const columns = columnsOf(batch, slots)
    for (let row = 0; row < batch.length; row++) {
      if (keys.find(columns, row) !== NOT_FOUND) marks[row] = 1
    }
    if (this.#clock.due) yield this.#clock.pause()
  }

  /** The index on these slots, with any rows that have come since it was last used. */
  *#index(slots: readonly Slot[]): Work<Index> {
    const memory = this.#memory
    const name = slots.join()
    if (!this.#indexes.has(name)) memory.charge(BYTES_PER_PART)
    const index = this.#indexes.get(name) ?? {
      keys: new TupleTable(slots.length, memory),
      heads: memory.allocate(0),
      links: memory.allocate(0),
      length: 0,
    }
    this.#indexes.set(name, index)
    const count = this.rows.length
    if (index.links.length < count) {
      const capacity = Math.max(count, index.links.length * 2)
      index.heads = memory.grow(index.heads, capacity)
      index.links = memory.grow(index.links, capacity)
    }
    const { keys, heads, links } = index
    const columns = slots.map(slot => this.rows.columns[slot])
    // Going backwards leaves each chain in the order that the rows came in.
    yield* this.#clock.spread(count - index.length, (from, to) => {
      for (let row = count - 1 - from; row >= count - to; row--) {
        const key = keys.add(columns, row)
        links[row] = heads[key]
        heads[key] = row + 1
      }
    })
    index.length = count
    return index
  }
}
