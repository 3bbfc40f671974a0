import type { MemoryAccount } from '../../../support/memory-account.js'
import type { Work } from '../../../support/work.js'
import {
  type Batch,
  columnsOf,
  type Flow,
  rowNumbers,
  selectRows,
  sliceRows,
  type Slot,
  withColumn,
} from '../../runtime/batch.js'
import type { Execution } from '../../runtime/execution.js'
import { addAll, type Demand, type Scope, type Stage, Step } from '../../runtime/step.js'
import { RowStore } from '../../runtime/tables/row-store.js'
import { type Page, RowSorter } from './row-sorter.js'
import { type Comparer, comparerWith, type Direction } from './sort-keys.js'

export interface SortKey extends Direction {
  readonly slot: Slot
}

interface State {
  readonly rows: RowStore
  readonly execution: Execution
  readonly memory: MemoryAccount
  /** Compares with each key of the last row that is still among the first. */
  bound?: readonly Comparer[]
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
    const state: State = { rows: new RowStore(this.#stored, memory), execution, memory }
    return { push: batch => this.#push(batch, state), finish: () => this.#results(state) }
  }

  *#push(input: Batch, state: State): Work {
    const { rows, execution } = state
    const { end } = this.#page
    const mostRows = end + Math.max(end * LOSERS_PER_ROW, FEWEST_LOSERS)
    for (let from = 0; from < input.length;) {
      // The sooner there is a bound, the fewer rows are stored.
      const to = state.bound ? input.length : Math.min(input.length, from + mostRows)
      const part = sliceRows(input, from, to)
      const batch = state.bound ? yield* this.#rowsBefore(part, state.bound, execution) : part
      from = to
      rows.append(batch)
      for (const slot of this.#lent) batch.columns[slot]?.forEach(id => execution.terms.keep(id))
      if (rows.length < mostRows) continue
      const scratch = state.memory.part()
      rows.retain(yield* this.#sort(state, { offset: end - 1, end }, scratch))
      scratch.release()
      state.bound = this.#keys.map(key =>
        comparerWith(key, rows.columns[key.slot][end - 1], execution.terms),
      )
    }
  }

  *#rowsBefore(batch: Batch, bound: readonly Comparer[], { clock }: Execution): Work<Batch> {
    const slots = this.#keys.map(({ slot }) => slot)
    const columns = columnsOf(batch, slots)
    const winners = new Uint32Array(batch.length)
    let count = 0
    yield* clock.spread(batch.length, (from, to) => {
      for (let row = from; row < to; row++) {
        let order = 0
        for (let at = 0; at < bound.length && order === 0; at++) order = bound[at](columns[at][row])
        if (order < 0) winners[count++] = row
      }
    })
    return selectRows(batch, this.#stored, winners, count)
  }

  #sort({ rows, execution }: State, page: Page, memory: MemoryAccount): Work<Uint32Array> {
    const columns = this.#keys.map(({ slot, descending, isNumbering = false }) => {
      return { cells: rows.column(slot), descending, isNumbering }
    })
    return new RowSorter(columns, page, execution, memory).sort()
  }

  *#results(state: State): Flow {
    const scratch = state.memory.part()
    const order = yield* this.#sort(state, this.#page, scratch)
    scratch.release()
    state.memory.charge(order.byteLength)
    const numbering = this.#numbering
    let given = 0
    for (const batch of state.rows.batches(order, this.kept)) {
      const places = (): Uint32Array => rowNumbers(batch.length).map(row => given + row)
      yield numbering === undefined ? batch : withColumn(batch, numbering, places())
      given += batch.length
    }
  }
}
