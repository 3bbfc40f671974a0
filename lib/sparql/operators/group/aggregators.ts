import { integerValue, type Value } from '../../../model/xsd/index.js'
import type { TermId } from '../../../storage/snapshot.js'
import type { Aggregate } from '../../algebra/algebra.js'
import { extensionCall } from '../../expressions/call-context.js'
import type { Evaluate } from '../../expressions/types.js'
import { type Accumulator, type Call, createAggregate } from '../../functions/index.js'
import { AGGREGATE_IRIS, type StatisticName } from '../../functions/signatures.js'
import type { EngineOptions } from '../../options.js'
import { columnsOf, idAt, type Slot, UNBOUND } from '../../runtime/batch.js'
import type { Execution } from '../../runtime/execution.js'
import type { MemoryAccount } from '../../../support/memory-account.js'
import type { TermTable } from '../../runtime/terms/term-table.js'
import { TupleSet } from '../../runtime/tables/tuple-set.js'
import { type GroupedRows, lengthened } from './grouped-rows.js'
import { Totals } from './totals.js'

export interface AggregatePlan {
  name: Aggregate['name']
  separator?: string
  /** A variable, any other expression, or nothing for `COUNT(*)`. */
  argument?: Slot | Evaluate
  /** With DISTINCT, the slots that tell rows apart. */
  distinctBy?: readonly Slot[]
  reads: readonly Slot[]
  /** Whether a repeated row can change the result. */
  countsRepeats: boolean
  /** Whether it neither keeps nor compares the ids that it reads. */
  readsOnlyValues?: boolean
  result: Slot
}

type Result = TermId | Value | undefined

/** One aggregate, for all groups. */
export interface Aggregator {
  /** Makes room for so many groups. */
  reserve(groups: number): void
  add(rows: GroupedRows, from: number, to: number): void
  /** A term of the input by its id, or a computed value. */
  result(group: number): Result
}

const BYTES_PER_ACCUMULATOR = 128
/** Counts below this repeat so often that looking each up once beats making a value for each group. */
const COMMON_COUNTS = 256

export function createAggregator(
  plan: AggregatePlan,
  hasKeys: boolean,
  execution: Execution,
  memory: MemoryAccount,
): Aggregator {
  const aggregator = plainAggregator(plan, execution, memory)
  return plan.distinctBy
    ? new DistinctRows(aggregator, plan.distinctBy, hasKeys, memory)
    : aggregator
}

function plainAggregator(
  { name, separator, argument }: AggregatePlan,
  { terms, options }: Execution,
  memory: MemoryAccount,
): Aggregator {
  if (argument === undefined) return new Counts(undefined, terms)
  if (options.optimize !== false) {
    if (name === 'count') return new Counts(argument, terms)
    if (name === 'sum' || name === 'avg') return new Totals(argument, name === 'avg', terms, memory)
  }
  if (typeof argument === 'number' && options.optimize !== false) {
    if (name === 'sample') return new Samples(argument)
    if (name === 'min' || name === 'max') return new Extremes(argument, name === 'max', terms)
  }
  const fold = typeof name === 'string' ? name : aggregateByIri(name.value, options)
  const start = createAggregate(fold, { separator, hold: bytes => memory.charge(bytes) })
  const evaluate: Evaluate =
    typeof argument === 'number'
      ? (batch, row) => terms.value(idAt(batch, argument, row))
      : argument
  const accumulators: Accumulator[] = []
  const accumulatorOf = (group: number): Accumulator => {
    while (accumulators.length <= group) {
      memory.charge(BYTES_PER_ACCUMULATOR)
      accumulators.push(start())
    }
    return accumulators[group]
  }
  return {
    reserve() {},
    add({ batch, groups, weights }, from, to) {
      for (let row = from; row < to; row++) {
        if (weights[row] > 0) accumulatorOf(groups[row]).add(evaluate(batch, row))
      }
    },
    result: group => accumulatorOf(group).result(),
  }
}

/** The app's own comes first. One that nobody knows is an error in each group. */
function aggregateByIri(iri: string, { aggregates = {} }: EngineOptions): StatisticName | Call {
  if (Object.hasOwn(aggregates, iri)) return extensionCall(iri, aggregates[iri])
  return AGGREGATE_IRIS.get(iri) ?? (() => undefined)
}

class Counts implements Aggregator {
  #counts: Float64Array = new Float64Array(0)
  readonly #ids: TermId[] = []
  readonly #terms: TermTable
  readonly #argument: AggregatePlan['argument']

  constructor(argument: AggregatePlan['argument'], terms: TermTable) {
    this.#terms = terms
    this.#argument = argument
  }

  reserve(groups: number): void {
    this.#counts = lengthened(this.#counts, groups)
  }

  add({ batch, groups, weights }: GroupedRows, from: number, to: number): void {
    const argument = this.#argument
    const counts = this.#counts
    for (let row = from; row < to; row++) {
      if (typeof argument === 'number' && idAt(batch, argument, row) === UNBOUND) continue
      if (typeof argument === 'function' && argument(batch, row) === undefined) continue
      counts[groups[row]] += weights[row]
    }
  }

  result(group: number): Result {
    const count = this.#counts[group]
    if (count >= COMMON_COUNTS || group < COMMON_COUNTS) return integerValue(count)
    return (this.#ids[count] ??= this.#terms.idOfValue(integerValue(count)))
  }
}

class Samples implements Aggregator {
  #samples: Float64Array = new Float64Array(0)
  readonly #slot: Slot

  constructor(slot: Slot) {
    this.#slot = slot
  }

  reserve(groups: number): void {
    this.#samples = lengthened(this.#samples, groups)
  }

  add({ batch, groups }: GroupedRows, from: number, to: number): void {
    for (let row = from; row < to; row++)
      this.#samples[groups[row]] ||= idAt(batch, this.#slot, row)
  }

  result(group: number): TermId {
    return this.#samples[group]
  }
}

const NO_ROW_YET = -1

/** MIN and MAX, which follow ORDER BY and give a term as it is in the data. */
class Extremes implements Aggregator {
  #best: Float64Array = new Float64Array(0)
  readonly #slot: Slot
  readonly #direction: number
  readonly #terms: TermTable

  constructor(slot: Slot, greatest: boolean, terms: TermTable) {
    this.#slot = slot
    this.#direction = greatest ? 1 : -1
    this.#terms = terms
  }

  reserve(groups: number): void {
    this.#best = lengthened(this.#best, groups).fill(NO_ROW_YET, this.#best.length)
  }

  add({ batch, groups }: GroupedRows, from: number, to: number): void {
    for (let row = from; row < to; row++) {
      const id = idAt(batch, this.#slot, row)
      const best = this.#best[groups[row]] | 0
      if (best === NO_ROW_YET || this.#terms.order(id, best) * this.#direction > 0) {
        this.#best[groups[row]] = id
      }
    }
  }

  result(group: number): TermId {
    return this.#best[group] === NO_ROW_YET ? UNBOUND : this.#best[group]
  }
}

/** Of the rows that are equal within their group, gives the first a weight of 1 and the others 0. */
class DistinctRows implements Aggregator {
  readonly #inner: Aggregator
  readonly #slots: readonly Slot[]
  readonly #seen: TupleSet
  readonly #hasKeys: boolean
  #current?: { rows: GroupedRows; distinct: GroupedRows }

  constructor(inner: Aggregator, slots: readonly Slot[], hasKeys: boolean, memory: MemoryAccount) {
    this.#inner = inner
    this.#slots = slots
    this.#hasKeys = hasKeys
    this.#seen = new TupleSet(slots.length + Number(hasKeys), memory)
  }

  reserve(groups: number): void {
    this.#inner.reserve(groups)
  }

  add(rows: GroupedRows, from: number, to: number): void {
    if (this.#current?.rows !== rows) {
      const { batch, groups } = rows
      const key = [...(this.#hasKeys ? [groups] : []), ...columnsOf(batch, this.#slots)]
      const added = this.#seen.addAll(key, batch.length)
      const weights = new Float64Array(batch.length)
      for (let at = 0; at < added.length; at++) weights[added[at]] = 1
      this.#current = { rows, distinct: { batch, groups, weights } }
    }
    this.#inner.add(this.#current.distinct, from, to)
  }

  result(group: number): Result {
    return this.#inner.result(group)
  }
}
