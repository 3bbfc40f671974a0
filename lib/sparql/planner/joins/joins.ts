import type { Work } from '../../../support/work.js'
import { Reduce } from '../../operators/distinct.js'
import { Filter } from '../../operators/filter.js'
import { PathStep } from '../../operators/path/path.js'
import { Scan } from '../../operators/scan.js'
import { TripleTerm } from '../../operators/triple-term.js'
import { idAt, type Slot } from '../../runtime/batch.js'
import { slotsOfPattern } from '../../runtime/id-pattern.js'
import { addAll, type Detail, type Step } from '../../runtime/step.js'
import { addHashJoin, conditionsOn, fillFiltered } from './apart.js'
import { Chain } from '../chain.js'
import { addReadyConditions } from '../filters/conditions.js'
import { GUESS, guessSelectivity } from './estimator.js'
import { addGraphNames } from '../graph-clues.js'
import {
  callsService,
  type JoinOperand,
  readsCurrentGraph,
  type TripleOperand,
} from './join-operands.js'
import { bestMove, type Estimate, type Link, narrowDomains, rowsAfter } from './join-costs.js'
import { type JoinOrder, orderJoin } from './join-order.js'
import { addLink } from '../filters/link-steps.js'
import { type EqualityLink, linksOf } from '../filters/links.js'
import type { PlanContext } from '../plan-context.js'
import { restrictionsOf, WORTH_SAMPLING } from '../filters/restrictions.js'
import { textSearchStep } from '../text-calls.js'
import { union } from '../variables.js'

/** A cross product reads its second part again for each row, unless that keeps less than this share. */
const KEPT_IF_HASHED = 0.5
const MOST_UNRELATED = 8

/** Adds the operands of one join to the chain, in the order that looks cheapest. */
export function* addJoin(
  planner: PlanContext,
  chain: Chain,
  operands: readonly JoinOperand[],
): Work {
  const { clock } = planner.execution
  const links = chain.pending.length > 0 ? yield* linksOf(planner, chain, operands) : []
  const ordered =
    planner.optimizes && operands.length > 1
      ? yield* order(planner, chain, operands, links)
      : operands
  for (let at = 0; at < ordered.length; at++) {
    const operand = ordered[at]
    if (clock.due) yield clock.pause()
    if (links.length > 0) yield* addBestLink(planner, chain, operand, links)
    const unrelated =
      planner.optimizes && chain.rows > 1 ? unrelatedTriples(chain, ordered, at) : []
    const hashed = unrelated.length > 0 && (yield* addOnce(planner, chain, unrelated))
    if (hashed) at += unrelated.length - 1
    const slots = hashed || (yield* addOperand(planner, chain, operand))
    chain.noteRebound(slots)
    yield* addReadyConditions(planner, chain)
    if (planner.optimizes && at < ordered.length - 1) chain.add(new Reduce(slots))
  }
}

/** The triples from `start` on that join with each other, and with nothing in the chain. */
function unrelatedTriples(
  chain: Chain,
  operands: readonly JoinOperand[],
  start: number,
): TripleOperand[] {
  const triples: TripleOperand[] = []
  const bound = new Set<Slot>()
  for (let at = start; at < operands.length && triples.length < MOST_UNRELATED; at++) {
    const operand = operands[at]
    if (operand.type !== 'triple') break
    const slots = slotsOfPattern(operand.pattern)
    if (slots.some(slot => chain.possible.has(slot))) break
    if (at > start && !slots.some(slot => bound.has(slot))) break
    triples.push(operand)
    addAll(bound, slots)
  }
  return triples
}

/** Evaluates the second part of a cross product once, if it discards much. Gives its slots if so. */
function* addOnce(
  planner: PlanContext,
  chain: Chain,
  triples: readonly TripleOperand[],
): Work<Slot[] | undefined> {
  const slots = union(triples.map(({ pattern }) => slotsOfPattern(pattern)))
  const trial = Chain.root()
  trial.pending = conditionsOn(planner, chain, slots)
  if (triples.length === 1 && trial.pending.length === 0) return undefined
  const { size } = yield* estimateJoin(planner, trial, triples)
  if (size >= planner.estimator.ofTriple(triples[0]).size * KEPT_IF_HASHED) return undefined
  const apart = Chain.root()
  yield* fillFiltered(planner, chain, apart, slots, () => addJoin(planner, apart, triples))
  addHashJoin(planner, chain, {
    chain: apart,
    seeds: [],
    isFixed: !triples.some(readsCurrentGraph),
  })
  return [...slots]
}

function* addBestLink(
  planner: PlanContext,
  chain: Chain,
  operand: JoinOperand,
  links: readonly EqualityLink[],
): Work {
  const estimate = yield* planner.estimator.of(operand)
  const isOpen = (slot: Slot): boolean => estimate.domains.has(slot) && !chain.possible.has(slot)
  if (!links.some(({ to }) => to.some(isOpen))) return
  const { link } = bestMove(chain, estimate, {
    restrictions: restrictionsOf(planner, chain, [], [estimate]),
    links,
  })
  if (link === undefined) return
  yield* addLink(planner, chain, link, estimate, (apart, sources) =>
    addJoin(planner, apart, sources),
  )
  yield* addReadyConditions(planner, chain)
}

/** The rows that a join would leave after the pending filters, and its cost. */
export function* estimateJoin(
  planner: PlanContext,
  chain: Chain,
  operands: readonly JoinOperand[],
): Work<Estimate & { cost: number }> {
  const links = yield* linksOf(planner, chain, operands)
  const { end, cost } = yield* bestOrder(planner, chain, operands, links)
  // A filter on what comes after the join, such as an aggregate, has not been counted yet.
  const late = chain.pending.filter(({ awaits }) => !awaits?.every(slot => end.domains.has(slot)))
  const size = late.reduce((rows, { expression }) => rows * guessSelectivity(expression), end.rows)
  return { size, domains: end.domains, cost }
}

/** Remote calls come last: they may need their endpoint bound, and no rows means no call. */
function* order(
  planner: PlanContext,
  chain: Chain,
  operands: readonly JoinOperand[],
  links: readonly Link[],
): Work<JoinOperand[]> {
  const local = operands.filter(operand => !callsService(operand))
  const { order } = yield* bestOrder(planner, chain, local, links)
  return order.map(index => local[index]).concat(operands.filter(callsService))
}

function* bestOrder(
  planner: PlanContext,
  chain: Chain,
  operands: readonly JoinOperand[],
  links: readonly Link[],
): Work<JoinOrder> {
  const estimates = yield* planner.estimator.ofAll(operands)
  const fewestRows = estimates.reduce(
    (fewest, estimate) => Math.min(fewest, rowsAfter(chain, estimate)),
    Infinity,
  )
  const filters = {
    restrictions: restrictionsOf(
      planner,
      chain,
      fewestRows < WORTH_SAMPLING ? [] : operands,
      estimates,
    ),
    links,
  }
  const { clock } = planner.execution
  // A wrong guess at what is bound mostly costs only time, but `needs` must really be met.
  return yield* estimates.some(({ needs }) => needs)
    ? orderJoin(estimates.map(surely), surely(chain), filters, clock)
    : orderJoin(estimates, chain, filters, clock)
}

/** The same with the domains of only those slots that are always bound. */
function surely<Rows extends Pick<Estimate, 'domains' | 'certain'>>(rows: Rows): Rows {
  const { domains, certain } = rows
  if (certain === undefined) return rows
  return { ...rows, domains: new Map([...domains].filter(([slot]) => certain.has(slot))) }
}

/** Gives the slots that the operand joins on or binds. */
function* addOperand(planner: PlanContext, chain: Chain, operand: JoinOperand): Work<Slot[]> {
  if (operand.type === 'pattern') {
    yield* planner.joinWhole(operand, chain)
    const slots = [...planner.variables.signature(operand.pattern).possible]
    for (const slot of slots) if (!chain.domains.has(slot)) chain.domains.set(slot, chain.rows)
    return slots
  }
  const estimate = yield* planner.estimator.of(operand)
  const slots = new Set(estimate.domains.keys())
  const add = (step: Step, detail: Detail): void => {
    chain.add(step, rowsAfter(chain, estimate), detail)
    narrowDomains(chain, estimate)
    chain.bind({ certain: slots, possible: slots })
  }
  if (operand.type === 'triple') {
    add(new Scan(operand.pattern, chain.possible), [operand.source])
    addRepeatChecks(chain, operand)
  } else if (operand.type === 'text') {
    add(yield* textSearchStep(planner, chain, operand), operand.call.inputs)
  } else if (operand.type === 'tripleTerm') {
    add(new TripleTerm(operand.pattern), [operand.source])
  } else {
    const { source, subject, object, graph } = operand
    if (graph !== 'current' && graph.slot !== undefined) {
      addGraphNames(planner, chain, graph.slot, source)
    }
    const { parameters } = chain.correlation
    add(new PathStep({ subject, path: source.path, object, graph, parameters }), [source])
  }
  return [...slots]
}

function addRepeatChecks(chain: Chain, { repeats }: TripleOperand): void {
  for (const [slot, again] of repeats) {
    const same = new Filter(
      (batch, row) => idAt(batch, slot, row) === idAt(batch, again, row),
      [slot, again],
    )
    chain.add(same, chain.rows * GUESS.selectivity, 'a repeated variable')
  }
}
