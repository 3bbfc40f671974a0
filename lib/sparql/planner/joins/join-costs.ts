/** How many rows joining one more operand gives, and what that costs. */
import type { Slot } from '../../runtime/batch.js'

/** What the join order knows of an operand. Costs are in rows copied. */
export interface Estimate {
  /** Its rows when joined with nothing. */
  readonly size: number
  /** The slots that it binds, each with the number of distinct values that it has there. */
  readonly domains: ReadonlyMap<Slot, number>
  /** Those that it always binds, if not all. BIND and OPTIONAL mostly bind theirs, but need not. */
  readonly certain?: ReadonlySet<Slot>
  /** Of making them, if that is more than their number. */
  readonly cost?: number
  /** Paid once, whatever its input. */
  readonly setUp?: number
  /** If some of these are bound, only the share of `setUp` that has their values need be paid. */
  readonly seeds?: ReadonlySet<Slot>
  /** It can run only once all the slots of one of these lists are bound, and adds no rows. */
  readonly needs?: readonly (readonly Slot[])[]
}

/** A filter, by the slots that it waits for, the share of rows that it keeps, and its cost a row. */
export interface Restriction {
  readonly slots: readonly Slot[]
  readonly selectivity: number
  readonly cost: number
  /** Stands for it in its links. */
  readonly condition: object
}

/** A way to bind variables from a filter's equality, so that the operand which has them can seek. */
export interface Link {
  readonly condition: object
  readonly from: readonly Slot[]
  /** Set if it takes the values of one variable as they are. */
  readonly origin?: Slot
  readonly to: readonly Slot[]
  /** The number of values that a row gets, at most. A common constant counts for several. */
  readonly fanOut: number
  /** For a row, and once. */
  readonly cost: number
  readonly setUp: number
}

/** What the pending filters mean for a join. */
export interface Filters<Kind extends Link = Link> {
  readonly restrictions: readonly Restriction[]
  readonly links: readonly Kind[]
}

export const NO_FILTERS: Filters<never> = { restrictions: [], links: [] }

/** The joining of one operand: the rows that remain after the filters that it enables, and the cost. */
interface Move<Kind extends Link> {
  rows: number
  cost: number
  link?: Kind
}

/** The rows that a join has come to. A slot counts as bound if it has a domain. */
export interface Progress {
  rows: number
  readonly domains: Map<Slot, number>
}

/** Finding a row's place in an index, in rows copied. */
export const SEEK_COST = 8
/** Rows that are sought cost so much more than rows that are read in one sweep. */
const SEEDING_FACTOR = 2

/** Assumes that values are spread evenly, and that the smaller domain lies within the larger. */
export function rowsAfter({ rows, domains }: Progress, estimate: Estimate): number {
  if (estimate.needs) return rows
  let joined = rows * estimate.size
  for (const [slot, size] of estimate.domains) {
    const known = domains.get(slot)
    if (known !== undefined) joined /= Math.max(known, size, 1)
  }
  return joined
}

export function narrowDomains({ rows, domains }: Progress, estimate: Estimate): void {
  for (const [slot, size] of estimate.domains) {
    const known = domains.get(slot)
    domains.set(slot, estimate.needs ? (known ?? rows) : Math.min(known ?? size, size))
  }
}

/** The bound slots from which an operand that is evaluated apart should start, if any pay. */
export function seedingOf(
  { rows, domains }: Progress,
  estimate: Estimate,
): { seeds: Slot[]; rows: number; cost: number } | undefined {
  const { setUp = 0, seeds: candidates } = estimate
  if (candidates === undefined) return undefined
  const seeds = [...candidates].filter(slot => domains.has(slot))
  const combinations = (sizes: Estimate['domains']): number =>
    seeds.reduce((count, slot) => count * (sizes.get(slot) ?? 1), 1)
  const wanted = Math.min(combinations(domains), rows)
  const share = wanted / Math.max(Math.min(combinations(estimate.domains), estimate.size), 1)
  const cost = wanted * SEEK_COST + share * setUp * SEEDING_FACTOR
  return seeds.length > 0 && cost < setUp ? { seeds, rows: wanted, cost } : undefined
}

/** The rows once a link has bound its variables for this operand. */
export function afterLink({ rows, domains }: Progress, link: Link, estimate: Estimate): Progress {
  const ours = Math.min((link.origin !== undefined && domains.get(link.origin)) || 1, rows)
  const theirs = estimate.domains.get(link.to[0]) ?? estimate.size
  // As in any join, the smaller domain is taken to lie within the larger.
  const matched = Math.min(Math.max(theirs, 1) / Math.max(ours, 1), 1)
  const linked = { rows: rows * matched * link.fanOut, domains: new Map(domains) }
  for (const slot of link.to) linked.domains.set(slot, Math.min(linked.rows, theirs))
  return linked
}

/** The cheapest way to join an operand next: as it is, or through a link. */
export function bestMove<Kind extends Link>(
  progress: Progress,
  estimate: Estimate,
  { restrictions, links }: Filters<Kind>,
): Move<Kind> {
  const isBound = (slot: Slot): boolean => progress.domains.has(slot)
  let best: Move<Kind> = plainMove(progress, estimate, restrictions)
  for (const link of estimate.needs ? [] : links) {
    const { from, to, condition } = link
    if (!from.every(isBound) || to.some(isBound)) continue
    if (!to.some(slot => estimate.domains.has(slot))) continue
    const others = restrictions.filter(restriction => restriction.condition !== condition)
    const move = plainMove(afterLink(progress, link, estimate), estimate, others)
    move.cost += link.setUp + progress.rows * link.cost
    // The link knows more of the filter than a guess does, also where it is not worth taking.
    best.rows = Math.min(best.rows, move.rows)
    if (weightOf(move) < weightOf(best)) best = { ...move, link }
  }
  return best
}

function plainMove(
  progress: Progress,
  estimate: Estimate,
  restrictions: readonly Restriction[],
): Move<never> {
  let rows = rowsAfter(progress, estimate)
  const setUp = seedingOf(progress, estimate)?.cost ?? estimate.setUp ?? 0
  let cost = progress.rows * SEEK_COST + rows + setUp
  for (const restriction of restrictions) {
    if (!enables(progress, estimate, restriction)) continue
    cost += rows * restriction.cost
    rows *= restriction.selectivity
  }
  return { rows, cost }
}

/** Whether the operand binds the last of the variables that the filter waits for. */
function enables(progress: Progress, estimate: Estimate, { slots }: Restriction): boolean {
  let bindsOne = false
  for (const slot of slots) {
    if (progress.domains.has(slot)) continue
    if (!estimate.domains.has(slot)) return false
    bindsOne = true
  }
  return bindsOne
}

/** Each row that remains will cost at least a seek. */
export function weightOf({ rows, cost }: Move<Link>): number {
  return cost + rows * SEEK_COST
}
