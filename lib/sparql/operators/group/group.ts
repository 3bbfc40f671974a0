import type { Work } from '../../../support/work.js'
import {
  type Batch,
  BATCH_ROWS,
  type Column,
  columnsOf,
  type Flow,
  type Slot,
} from '../../runtime/batch.js'
import type { Execution } from '../../runtime/execution.js'
import type { MemoryAccount } from '../../../support/memory-account.js'
import { addAll, type Demand, NO_SLOTS, type Scope, type Stage, Step } from '../../runtime/step.js'
import { TupleTable } from '../../runtime/tables/tuple-table.js'
import { type AggregatePlan, type Aggregator, createAggregator } from './aggregators.js'
import { type GroupedRows, Weigher } from './grouped-rows.js'

/** What an aggregator's arrays take for one group. */
const BYTES_PER_GROUP = 24

/** GROUP BY on ids. Groups are numbered, and each aggregator keeps arrays by that number. */
export class Group extends Step {
  readonly operator = 'group'
  readonly #keys: readonly Slot[]
  readonly #weights: readonly Slot[]
  #aggregates: readonly AggregatePlan[]
  #uncompared = NO_SLOTS

  /**
   * @param keys With none, even no rows make one group.
   * @param weights A row counts as often as the product of those of these that it has.
   */
  constructor(
    keys: readonly Slot[],
    aggregates: readonly AggregatePlan[],
    weights: readonly Slot[],
  ) {
    super()
    this.#keys = keys
    this.#weights = weights
    this.#aggregates = aggregates
  }

  protected require(demand: Demand, uncompared: ReadonlySet<Slot>): void {
    this.#uncompared = uncompared
    this.#aggregates = this.#aggregates.filter(({ result }) => demand.slots.has(result))
    demand.slots = new Set([this.#keys, ...this.#aggregates.map(({ reads }) => reads)].flat())
    const compared = this.#aggregates.flatMap(plan => (plan.readsOnlyValues ? [] : plan.reads))
    const lent = new Set(demand.slots)
    for (const slot of [...this.#keys, ...compared]) lent.delete(slot)
    demand.uncompared = lent
    demand.duplicates = this.#aggregates.some(({ countsRepeats }) => countsRepeats)
    if (demand.duplicates) addAll(demand.slots, this.#weights)
    demand.stopsEarly = false
  }

  open({ execution }: Scope, memory: MemoryAccount): Stage {
    const groups = new TupleTable(this.#keys.length, memory)
    const aggregators = this.#aggregates.map(plan =>
      createAggregator(plan, this.#keys.length > 0, execution, memory),
    )
    const weigher = new Weigher(this.#weights)
    let capacity = 0
    const makeRoom = (): void => {
      if (groups.size <= capacity) return
      const grown = Math.max(groups.size, capacity * 2)
      memory.charge((grown - capacity) * aggregators.length * BYTES_PER_GROUP)
      for (const each of aggregators) each.reserve(grown)
      capacity = grown
    }
    if (this.#keys.length === 0) groups.add([], 0)
    makeRoom()
    return {
      push: batch => {
        const numbers = this.#number(batch, groups)
        makeRoom()
        const rows = { batch, groups: numbers, weights: weigher.weigh(batch) }
        return this.#accumulate(rows, aggregators, execution)
      },
      finish: () => this.#results(groups, aggregators, execution),
    }
  }

  #number(batch: Batch, groups: TupleTable): Uint32Array {
    if (this.#keys.length === 0) return new Uint32Array(batch.length)
    return groups.addAll(columnsOf(batch, this.#keys), batch.length)
  }

  *#accumulate(rows: GroupedRows, aggregators: readonly Aggregator[], execution: Execution): Work {
    for (const [at, aggregator] of aggregators.entries()) {
      const evaluates = typeof this.#aggregates[at].argument === 'function'
      const pacing = evaluates ? execution.longCalls : execution.clock
      yield* pacing.spread(rows.batch.length, (from, to) => aggregator.add(rows, from, to))
    }
  }

  *#results(
    groups: TupleTable,
    aggregators: readonly Aggregator[],
    { terms, clock }: Execution,
  ): Flow {
    for (let start = 0; start < groups.size; start += BATCH_ROWS) {
      const length = Math.min(BATCH_ROWS, groups.size - start)
      const { loans } = terms
      const columns: Column[] = []
      this.#keys.forEach((slot, at) => (columns[slot] = groups.column(at, start, start + length)))
      for (const [at, aggregator] of aggregators.entries()) {
        const slot = this.#aggregates[at].result
        const compared = !this.#uncompared.has(slot)
        const column = (columns[slot] = new Uint32Array(length))
        yield* clock.spread(length, (from, to) => {
          for (let row = from; row < to; row++) {
            const result = aggregator.result(start + row)
            if (typeof result === 'number') column[row] = result
            else column[row] = compared ? terms.idOfValue(result) : terms.lend(result)
          }
        })
      }
      yield { length, columns }
      terms.reclaim(loans)
    }
  }
}
