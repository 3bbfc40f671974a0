import type { MemoryAccount } from '../../../support/memory-account.js'
import type { Work } from '../../../support/work.js'
import {
  type Batch,
  columnsOf,
  type Flow,
  rowNumbers,
  selectRows,
  type Slot,
  withColumn,
} from '../../runtime/batch.js'
import type { Execution } from '../../runtime/execution.js'
import { addAll, type Demand, type Scope, type Stage, Step } from '../../runtime/step.js'
import { RowStore } from '../../runtime/tables/row-store.js'
import { type Page, RowSorter } from './row-sorter.js'
import { compareCells, type Direction } from './sort-keys.js'

export interface SortKey extends Direction {
  readonly slot: Slot
}

/** Under a limit, the rows that have lost are dropped once there are so many for each that has not. */
const LOSERS_PER_ROW = 3
const FEWEST_LOSERS = 256
/** Lent terms are not shared between rows, so for more rows they would take too much memory. */
const MOST_LENT_ROWS = 20_000

/**
 * ORDER BY. Ties go by arrival, so that pages neither overlap nor leave gaps. It gives the rows up
 * to the end of a page, of which only the page itself is in order.
 */
export class Sort extends Step {
  readonly operator: string
  readonly #keys: readonly SortKey[]
  readonly #page: Page
  readonly #numbering?: Slot
  #stored: readonly Slot[] = []
  #lent: readonly Slot[] = []

  /** @param numbering Takes each row's place in the order. */
  constructor(keys: readonly SortKey[], page: Page, numbering?: Slot) {
    super()
    this.operator = page.end === Infinity ? 'sort' : 'top'
    this.#keys = keys
    this.#page = page
    this.#numbering = numbering
  }

  protected require(demand: Demand, uncompared: ReadonlySet<Slot>): void {
    if (this.#numbering !== undefined) demand.slots.delete(this.#numbering)
    const keySlots = this.#keys.map(key => key.slot)
    if (this.#page.end <= MOST_LENT_ROWS) {
      const onlyRanked = keySlots.filter(slot => !demand.slots.has(slot))
      demand.uncompared = addAll(new Set(uncompared), onlyRanked)
    }
    this.#stored = [...addAll(demand.slots, keySlots)]
    this.#lent = this.#stored.filter(slot => demand.uncompared.has(slot))
    demand.duplicates ||= this.#page.end < Infinity
    demand.stopsEarly = false
  }

  open({ execution }: Scope, memory: MemoryAccount): Stage {
    const rows = new RowStore(this.#stored, memory)
    const { end } = this.#page
    const mostRows = end + Math.max(end * LOSERS_PER_ROW, FEWEST_LOSERS)
    const sort = (page: Page): Work<Uint32Array> => this.#sort(rows, page, execution, memory)
    const add = (batch: Batch, bound?: number[]): Work => this.#add(batch, rows, bound, execution)
    const keys = this.#keys
    /** The keys of the last row that is still among the first. */
    let bound: number[] | undefined
    return {
      *push(batch) {
        yield* add(batch, bound)
        if (rows.length < mostRows) return
        rows.retain(yield* sort({ offset: end - 1, end }))
        bound = keys.map(({ slot }) => rows.columns[slot][end - 1])
      },
      finish: () => this.#results(rows, sort(this.#page)),
    }
  }

  *#add(input: Batch, rows: RowStore, bound: number[] | undefined, execution: Execution): Work {
    const batch = bound ? yield* this.#rowsBefore(input, bound, execution) : input
    rows.append(batch)
    for (const slot of this.#lent) {
      for (const id of batch.columns[slot] ?? []) execution.terms.keep(id)
    }
  }

  *#rowsBefore(batch: Batch, bound: number[], { clock, terms }: Execution): Work<Batch> {
    const keys = this.#keys
    const slots = keys.map(({ slot }) => slot)
    const columns = columnsOf(batch, slots)
    const winners = new Uint32Array(batch.length)
    let count = 0
    yield* clock.spread(batch.length, (from, to) => {
      for (let row = from; row < to; row++) {
        let order = 0
        for (let at = 0; at < keys.length && order === 0; at++) {
          order = compareCells(keys[at], columns[at][row], bound[at], terms)
        }
        if (order < 0) winners[count++] = row
      }
    })
    return selectRows(batch, this.#stored, winners, count)
  }

  *#sort(
    rows: RowStore,
    page: Page,
    execution: Execution,
    memory: MemoryAccount,
  ): Work<Uint32Array> {
    const scratch = memory.part()
    const columns = this.#keys.map(key => ({ ...key, cells: rows.column(key.slot) }))
    const order = yield* new RowSorter(columns, page, execution, scratch).sort()
    // The last order stays in use while the rows go out.
    if (page === this.#page) memory.charge(order.byteLength)
    scratch.release()
    return order
  }

  *#results(rows: RowStore, sorting: Work<Uint32Array>): Flow {
    const numbering = this.#numbering
    let given = 0
    for (const batch of rows.batches(yield* sorting, this.kept)) {
      const places = (): Uint32Array => rowNumbers(batch.length).map(row => given + row)
      yield numbering === undefined ? batch : withColumn(batch, numbering, places())
      given += batch.length
    }
  }
}
