/** Parts that are evaluated apart from the rows so far, and then joined with them by hashing. */
import type { Work } from '../../../support/work.js'
import type { Pattern } from '../../algebra/algebra.js'
import { isVolatileIn } from '../../expressions/traits.js'
import { HashJoin, type Side } from '../../operators/join/hash-join.js'
import type { Slot } from '../../runtime/batch.js'
import { NO_SLOTS } from '../../runtime/step.js'
import { Chain, type Condition } from '../chain.js'
import { earlyCopies } from '../filters/conditions.js'
import { callsService, type PatternOperand } from './join-operands.js'
import { narrowDomains, rowsAfter, seedingOf } from './join-costs.js'
import { addHashKeys } from '../filters/link-steps.js'
import type { PlanContext } from '../plan-context.js'
import { joinsOn, seedsOf } from './seeds.js'
import { intersection } from '../variables.js'

/** A chain for such a part, and what it starts from. */
export interface Apart extends Pick<Side, 'seeds' | 'isFixed'> {
  readonly chain: Chain
}

/**
 * A chain in which a pattern sees nothing of `outer`, but for the parameters of an EXISTS, or for
 * the few values that will be joined with it.
 */
export function* startApart(
  planner: PlanContext,
  operand: PatternOperand,
  outer: Chain,
): Work<Apart> {
  const { pattern, graph } = operand
  const { correlation } = outer
  // The rows of VALUES are the same in any scope, and it can only start a chain.
  if (pattern.type === 'table' || outer.isUnit) return { chain: Chain.root(), seeds: [] }
  const isLocal = planner.optimizes && !callsService(operand)
  const isRepeatable = isLocal && !isVolatileIn(pattern, planner.execution)
  const parameters = parametersOf(planner, pattern, correlation.parameters, isRepeatable)
  if (parameters.size > 0) {
    correlation.rowByRow = true
    return { chain: Chain.root(parameters), seeds: [] }
  }
  const isFixed = isRepeatable && graph !== 'current'
  const seeding = isLocal ? seedingOf(outer, yield* planner.estimator.ofApart(operand)) : undefined
  if (!seeding?.seeds.every(slot => outer.possible.has(slot))) {
    return { chain: Chain.root(), seeds: [], isFixed }
  }
  return { chain: outer.seeded(seeding.seeds, seeding.rows), seeds: seeding.seeds, isFixed }
}

/** The parameters that must be put into the pattern, one outer row at a time. */
function parametersOf(
  { variables }: PlanContext,
  pattern: Pattern,
  outer: ReadonlySet<Slot>,
  isRepeatable: boolean,
): ReadonlySet<Slot> {
  if (outer.size === 0) return NO_SLOTS
  const parameters = intersection([variables.mentioned([pattern]), outer])
  const canJoin = isRepeatable && [...parameters].every(slot => joinsOn(pattern, slot, variables))
  return canJoin ? NO_SLOTS : parameters
}

export function sideOf({ chain: apart, seeds, isFixed }: Apart, chain: Chain): Side {
  return {
    pipeline: apart.pipeline(),
    slots: [...apart.possible],
    shared: [...intersection([apart.possible, chain.possible])],
    parameters: [...apart.correlation.parameters],
    seeds,
    isFixed,
  }
}

/** @param fill Adds the operand's steps to a chain. */
export function* addApart(
  planner: PlanContext,
  chain: Chain,
  operand: PatternOperand,
  fill: (apart: Chain) => Work,
): Work {
  // Where the rows so far are only seeds that the pattern can take, its rows are the joined rows.
  const given = chain.isSeed ? [...chain.possible] : []
  const takesSeeds =
    chain.isSeed && given.every(slot => seedsOf(operand.pattern, planner.variables).has(slot))
  const start = takesSeeds
    ? { chain: chain.seeded(given, chain.rows), seeds: given }
    : yield* startApart(planner, operand, chain)
  const seeds = chain.pending.length > 0 ? seedsOf(operand.pattern, planner.variables) : NO_SLOTS
  const seeded = new Map(start.chain.domains)
  yield* fillFiltered(planner, chain, start.chain, seeds, fill)
  if (chain.isUnit || takesSeeds) chain.adopt(start.chain)
  else addHashJoin(planner, chain, start, seeded)
}

/** @param seeded The numbers of values that the seeds had at the start. */
export function addHashJoin(
  planner: PlanContext,
  chain: Chain,
  start: Apart,
  seeded?: ReadonlyMap<Slot, number>,
): void {
  const apart = start.chain
  const hashes = addHashKeys(planner, chain, apart)
  const { rows: size, certain, possible } = apart
  const domains = new Map(
    [...certain].map(slot => [slot, Math.min(apart.domains.get(slot) ?? size, size)]),
  )
  for (const slot of start.seeds) domains.set(slot, Math.min(seeded?.get(slot) ?? 1, chain.rows))
  const side = sideOf(start, chain)
  const joined = { size: hashes.length > 0 ? Math.min(size, 1) : size, domains }
  chain.add(
    new HashJoin({
      ...side,
      slots: [...side.slots, ...hashes],
      shared: [...side.shared, ...hashes],
    }),
    rowsAfter(chain, joined),
  )
  narrowDomains(chain, joined)
  chain.bind({ certain, possible })
}

/** The pending filters that read only `slots`, for a part that always binds those. */
export function conditionsOn(
  { variables }: PlanContext,
  chain: Chain,
  slots: ReadonlySet<Slot>,
): Condition[] {
  const areGiven = (read: Iterable<Slot>): boolean => [...read].every(slot => slots.has(slot))
  return earlyCopies(chain)
    .filter(
      ({ expression, awaits }) => awaits?.length && areGiven(variables.mentioned([expression])),
    )
    .map(copy => ({
      ...copy,
      boundOnce: undefined,
      inScope: slots,
      equalities: copy.equalities?.filter(each => areGiven([...each.keySlots, ...each.valueSlots])),
    }))
}

/** Fills a chain apart, and moves into it the pending filters that read only `slots`. */
export function* fillFiltered(
  planner: PlanContext,
  chain: Chain,
  apart: Chain,
  slots: ReadonlySet<Slot>,
  fill: (apart: Chain) => Work,
): Work {
  const copies = (apart.pending = conditionsOn(planner, chain, slots))
  yield* fill(apart)
  chain.dropPending(copies.filter(copy => !apart.pending.includes(copy)))
}
