import type { Work } from '../../../support/work.js'
import type { Slot } from '../../runtime/batch.js'
import type { Clock } from '../../runtime/clock.js'
import {
  afterLink,
  bestMove,
  type Estimate,
  type Filters,
  narrowDomains,
  type Progress,
  weightOf,
} from './join-costs.js'

/** Up to this many operands, each is tried as the first. Beyond, only the smallest is. */
const MOST_STARTS = 16
/** Weighing one operand at one place. No more starts are tried than the join could repay. */
const MOVE_COST = 32
/** Longer lists are ordered a stretch at a time, since ordering takes quadratic time. */
const STRETCH = 48

export interface JoinOrder {
  /** Indexes of estimates. */
  order: number[]
  end: Progress
  cost: number
}

/** A cheap order to join some operands in. */
export function* orderJoin(
  estimates: readonly Estimate[],
  start: Progress,
  filters: Filters,
  clock: Clock,
): Work<JoinOrder> {
  const order: number[] = []
  const end = { rows: start.rows, domains: new Map(start.domains) }
  let cost = 0
  for (let from = 0; from < estimates.length; from += STRETCH) {
    const best = bestOrder(estimates.slice(from, from + STRETCH), end, filters)
    for (const index of best.order) order.push(from + index)
    for (const [slot, size] of best.domains) end.domains.set(slot, size)
    end.rows = best.rows
    cost += best.cost
    if (clock.due) yield clock.pause()
  }
  return { order, end, cost }
}

function bestOrder(estimates: readonly Estimate[], start: Progress, filters: Filters): Attempt {
  const domains = new Map<Slot, number>()
  const relevant = [
    ...estimates.flatMap(estimate => [...estimate.domains.keys()]),
    ...filters.restrictions.flatMap(({ slots }) => slots),
    ...filters.links.flatMap(({ from, to }) => [...from, ...to]),
  ]
  for (const slot of relevant) {
    const size = start.domains.get(slot)
    if (size !== undefined) domains.set(slot, size)
  }
  const begin = (): Attempt => new Attempt(estimates, filters, start.rows, new Map(domains))

  let best = begin()
  best.complete(Infinity, false)
  if (estimates.length > MOST_STARTS) return best
  const searchCost = estimates.length ** 2 * MOVE_COST
  // A small cross product looks cheap where it stands, but multiplies all that follows.
  for (const staysConnected of [false, true]) {
    if (staysConnected && !best.hasCrossProduct) break
    for (let first = 0; first < estimates.length && best.cost > searchCost; first++) {
      if (estimates[first].needs || (first === best.order[0] && !staysConnected)) continue
      const attempt = begin()
      attempt.take(first)
      attempt.complete(best.cost, staysConnected)
      if (attempt.cost < best.cost) best = attempt
    }
  }
  return best
}

/** One order, built greedily: the next operand is always the one that leaves the least to do. */
class Attempt implements Progress {
  readonly order: number[] = []
  readonly domains: Map<Slot, number>
  rows: number
  cost = 0
  hasCrossProduct = false
  readonly #estimates: readonly Estimate[]
  readonly #filters: Filters
  readonly #taken: boolean[] = []

  constructor(
    estimates: readonly Estimate[],
    filters: Filters,
    rows: number,
    domains: Map<Slot, number>,
  ) {
    this.#estimates = estimates
    this.#filters = filters
    this.rows = rows
    this.domains = domains
  }

  /** Gives up once it costs more than `budget`. */
  complete(budget: number, staysConnected: boolean): void {
    while (this.order.length < this.#estimates.length && this.cost <= budget) {
      const connected = staysConnected ? this.#cheapest(true) : undefined
      this.take(
        connected ??
          this.#cheapest(false) ??
          this.#estimates.findIndex((_, index) => !this.#taken[index]),
      )
    }
  }

  take(index: number): void {
    const estimate = this.#estimates[index]
    const { rows, cost, link } = bestMove(this, estimate, this.#filters)
    this.hasCrossProduct ||= this.order.length > 0 && !link && this.#multiplies(estimate)
    const linked = link && afterLink(this, link, estimate)
    linked?.domains.forEach((size, slot) => this.domains.set(slot, size))
    this.cost += cost
    this.rows = rows
    narrowDomains(this, estimate)
    this.order.push(index)
    this.#taken[index] = true
  }

  #cheapest(mustConnect: boolean): number | undefined {
    let best: number | undefined
    let least = Infinity
    this.#estimates.forEach((estimate, index) => {
      if (this.#taken[index] || !this.#isReady(estimate)) return
      const move = bestMove(this, estimate, this.#filters)
      if (mustConnect && !move.link && this.#multiplies(estimate)) return
      if (best === undefined || weightOf(move) < least) [best, least] = [index, weightOf(move)]
    })
    return best
  }

  #multiplies({ size, domains }: Estimate): boolean {
    return size > 1 && ![...domains.keys()].some(slot => this.domains.has(slot))
  }

  #isReady({ needs }: Estimate): boolean {
    return needs?.some(slots => slots.every(slot => this.domains.has(slot))) ?? true
  }
}
