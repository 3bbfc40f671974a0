import type { Work } from '../../../support/work.js'
import {
  type Batch,
  type Column,
  filterRows,
  type Flow,
  isWait,
  type Slot,
  splitByBoundness,
  UNBOUND,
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

/** Candidate rows between two checks of the clock. */
const CANDIDATES_PER_TURN = 1 << 14

/** Solutions held in memory, to be joined with batch after batch. */
export class JoinTable {
  readonly #rows: RowStore
  readonly #slots: readonly Slot[]
  /** The slots that some row leaves unbound. A hash cannot find those, so they are compared. */
  readonly #partial = new Set<Slot>()
  readonly #indexes = new Map<string, Index>()
  readonly #clock: Clock
  readonly #memory: MemoryAccount

  constructor(slots: readonly Slot[], clock: Clock, memory: MemoryAccount) {
    this.#rows = new RowStore(slots, memory)
    this.#slots = slots
    this.#clock = clock
    this.#memory = memory
  }

  *fill(flow: Flow): Work {
    for (const item of flow) {
      if (isWait(item)) {
        yield item
        continue
      }
      this.#rows.append(item)
      for (const slot of this.#slots) {
        if (item.columns[slot]?.includes(UNBOUND) ?? true) this.#partial.add(slot)
      }
    }
  }

  /** Merges each row with the compatible rows here. */
  *join(input: Batch, kept: readonly Slot[]): Flow {
    for (const batch of splitByBoundness(input, this.#slots)) yield* this.#join(batch, kept)
  }

  /** Drops the rows that are compatible with a row here, if both bind one of `shared`. */
  *subtract(input: Batch, kept: readonly Slot[], shared: readonly Slot[] | 'always'): Flow {
    for (const batch of splitByBoundness(input, this.#slots)) {
      const removed = yield* this.#overlaps(batch, shared)
      yield filterRows(batch, kept, row => removed[row] === 0)
    }
  }

  *#join(batch: Batch, kept: readonly Slot[]): Flow {
    const added = kept.filter(slot => this.#rows.columns[slot] && !batch.columns[slot])
    const sources = added.map(slot => this.#rows.columns[slot])
    const buffer = new MatchBuffer(added.length)
    const probe = yield* this.#probe(batch)
    while (!probe.done) {
      probe.advance((row, match) => {
        for (let at = 0; at < sources.length; at++) {
          buffer.values[at][buffer.length] = sources[at][match]
        }
        buffer.parents[buffer.length++] = row
        return buffer.full ? 'pause' : 'continue'
      })
      yield buffer.flush(batch, kept, added)
    }
  }

  *#overlaps(batch: Batch, shared: readonly Slot[] | 'always'): Work<Uint8Array> {
    const marks = new Uint8Array(batch.length)
    const witnesses = shared === 'always' ? undefined : this.#columnsBoundIn(batch, shared)
    if (witnesses?.length === 0) return marks
    const probe = yield* this.#probe(batch)
    while (!probe.done) {
      probe.advance((row, match) => {
        if (witnesses?.every(column => column[match] === UNBOUND)) return 'continue'
        marks[row] = 1
        return 'next row'
      })
      if (this.#clock.due) yield this.#clock.pause()
    }
    return marks
  }

  #columnsBoundIn(batch: Batch, slots: readonly Slot[]): Column[] {
    return slots.filter(slot => batch.columns[slot]).map(slot => this.#rows.columns[slot])
  }

  *#probe(batch: Batch): Work<Probe> {
    const keySlots: Slot[] = []
    const keys: Column[] = []
    const compared: [Column, Column][] = []
    for (const slot of this.#slots) {
      const column = batch.columns[slot]
      if (column === undefined) continue
      if (this.#partial.has(slot)) {
        compared.push([column, this.#rows.columns[slot]])
      } else {
        keySlots.push(slot)
        keys.push(column)
      }
    }
    return new Probe(yield* this.#index(keySlots), keys, compared, batch.length)
  }

  /** The index on these slots, with any rows that have come since it was last used. */
  *#index(slots: readonly Slot[]): Work<Index> {
    const memory = this.#memory
    const name = slots.join()
    const index = this.#indexes.get(name) ?? {
      keys: new TupleTable(slots.length, memory),
      heads: memory.allocate(0),
      links: memory.allocate(0),
      length: 0,
    }
    this.#indexes.set(name, index)
    const count = this.#rows.length
    if (index.links.length < count) {
      const capacity = Math.max(count, index.links.length * 2)
      index.heads = memory.grow(index.heads, capacity)
      index.links = memory.grow(index.links, capacity)
    }
    const { keys, heads, links } = index
    const columns = slots.map(slot => this.#rows.columns[slot])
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

/** A walk over the compatible pairs of a batch's rows and a table's, which can be paused. */
class Probe {
  done = false
  readonly #index: Index
  readonly #keys: readonly Column[]
  readonly #compared: readonly (readonly [Column, Column])[]
  readonly #length: number
  #row = -1
  #next = 0

  constructor(index: Index, keys: Column[], compared: [Column, Column][], length: number) {
    this.#index = index
    this.#keys = keys
    this.#compared = compared
    this.#length = length
  }

  advance(visit: (row: number, match: number) => 'continue' | 'next row' | 'pause'): void {
    const { keys, heads, links } = this.#index
    for (let candidates = 0; candidates < CANDIDATES_PER_TURN; candidates++) {
      while (this.#next === 0) {
        this.done = ++this.#row === this.#length
        if (this.done) return
        const key = keys.find(this.#keys, this.#row)
        this.#next = key === NOT_FOUND ? 0 : heads[key]
      }
      const match = this.#next - 1
      this.#next = links[match]
      if (!this.#isCompatible(match)) continue
      const wish = visit(this.#row, match)
      if (wish === 'pause') return
      if (wish === 'next row') this.#next = 0
    }
  }

  #isCompatible(match: number): boolean {
    for (const [ours, theirs] of this.#compared) {
      if (theirs[match] !== UNBOUND && theirs[match] !== ours[this.#row]) return false
    }
    return true
  }
}
