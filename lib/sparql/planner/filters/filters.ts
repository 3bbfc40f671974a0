/** FILTER: its conditions go pending on the chain, where they steer the joins of its pattern. */
import { Variable } from '../../../model/terms.js'
import { FALSE, toTerm } from '../../../model/xsd/index.js'
import type { Work } from '../../../support/work.js'
import type { Expression, Pattern } from '../../algebra/algebra.js'
import { joinOf } from '../../algebra/build.js'
import { walk } from '../../algebra/traverse.js'
import { isVolatileIn } from '../../expressions/traits.js'
import type { Slot } from '../../runtime/batch.js'
import type { GraphOperand } from '../../runtime/id-pattern.js'
import type { Chain, Condition } from '../chain.js'
import { addConditions, addReadyConditions, MOST_CONDITIONS } from './conditions.js'
import { disjuncts, equalitiesOf, isCall, withDefinitions, withLists } from './equalities.js'
import { callsService } from '../joins/join-operands.js'
import type { Estimate } from '../joins/join-costs.js'
import { estimateJoin } from '../joins/joins.js'
import type { PlanContext } from '../plan-context.js'
import { withRequiredParts } from './required-parts.js'
import { conjuncts, hasExists, hasService } from '../rewrite.js'
import { joinsOn } from '../joins/seeds.js'
import { addAlternatives } from '../unions.js'
import { intersection } from '../variables.js'

/** A pattern is planned again for each alternative of `||`, up to this many. */
const MOST_ALTERNATIVES = 6
/** They must save this much, since estimates are rough. */
const ALTERNATIVES_GAIN = 2

/** An EXISTS is joined if all of its solutions cost so many times less than the pattern that it tests. */
const SEMI_JOIN_GAIN = 16

interface Filtered {
  input: Pattern
  conditions: readonly Condition[]
}

/** Joins `input` to the chain, with each condition as early as its variables allow. */
export function* addFiltered(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  written: Pattern,
  expressions: readonly Expression[],
): Work {
  if (expressions.length === 0) return yield* planner.join(written, chain, graph)
  const prepared = yield* prepare(planner, chain, graph, written, expressions)
  const { input, conditions } = yield* withSemiJoins(planner, chain, graph, prepared)
  const alternatives = yield* alternativesOf(planner, chain, graph, input, conditions)
  if (alternatives === undefined) return yield* addPending(planner, chain, graph, input, conditions)
  const signature = planner.variables.signature(input)
  yield* addAlternatives(chain, signature, alternatives, (each, branch) =>
    addPending(planner, branch, graph, input, each),
  )
}

/** The rows of a filtered pattern by itself, and their cost. */
export function* estimateFiltered(
  planner: PlanContext,
  root: Chain,
  graph: GraphOperand,
  written: Pattern,
  expressions: readonly Expression[],
): Work<Estimate> {
  const { input, conditions } = yield* prepare(planner, root, graph, written, expressions)
  return yield* estimateWith(planner, root, graph, input, conditions)
}

function* prepare(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  written: Pattern,
  expressions: readonly Expression[],
): Work<Filtered> {
  const { clock } = planner.execution
  const parts = conjuncts(expressions)
  const input = planner.optimizes
    ? withRequiredParts(written, parts, chain.possible, planner.variables)
    : written
  const conditions: Condition[] = []
  for (const part of parts) {
    if (clock.due) yield clock.pause()
    conditions.push(conditionOf(planner, chain, graph, input, part))
  }
  return { input, conditions }
}

function conditionOf(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  input: Pattern,
  written: Expression,
): Condition {
  const { variables, execution, optimizes } = planner
  if (!optimizes || isVolatileIn(written, execution)) return { expression: written, graph }
  const { certain, possible } = variables.signature(input)
  const isBoundOnce = (slot: Slot): boolean =>
    !certain.has(slot) && !chain.possible.has(slot) && variables.binders(input, slot) === 1
  const expression = withLists(written)
  const awaits = [...intersection([variables.mentioned([expression]), possible])]
  const boundOnce = new Set(awaits.filter(isBoundOnce))
  const defined =
    boundOnce.size > 0 ? withDefinitions(planner, expression, input, isBoundOnce) : expression
  const equalities = equalitiesOf(defined, variables)
  return { expression, graph, awaits, boundOnce, inScope: possible, equalities }
}

function* addPending(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  input: Pattern,
  conditions: readonly Condition[],
): Work {
  chain.pending = chain.pending.concat(conditions)
  if (!chain.isUnit) yield* addReadyConditions(planner, chain)
  yield* planner.join(input, chain, graph)
  const own = new Set(conditions)
  yield* addConditions(planner, chain, condition => own.has(condition))
}

function* estimateWith(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  input: Pattern,
  conditions: readonly Condition[],
): Work<Estimate & { cost: number }> {
  let core = input
  while (core.type === 'leftjoin' || core.type === 'minus' || core.type === 'extend') {
    core = 'left' in core ? core.left : core.input
  }
  const trial = chain.branch()
  trial.pending = [...conditions]
  return yield* estimateJoin(planner, trial, yield* planner.operandsOf(core, graph))
}

/** Makes an EXISTS with few solutions a SELECT DISTINCT, from which the join can start. */
function* withSemiJoins(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  filtered: Filtered,
): Work<Filtered> {
  const { variables, estimator } = planner
  let { input, conditions } = filtered
  for (const condition of filtered.conditions.slice(0, MOST_CONDITIONS)) {
    const { expression, awaits = [] } = condition
    if (expression.type !== 'exists' || awaits.length === 0) continue
    const { pattern } = expression
    const { certain } = variables.signature(input)
    const operand = { type: 'pattern', pattern, graph } as const
    const canJoin =
      awaits.every(slot => certain.has(slot) && joinsOn(pattern, slot, variables)) &&
      intersection([variables.mentioned([pattern]), chain.possible]).size === 0
    if (!canJoin || callsService(operand)) continue
    const { setUp = 0 } = yield* estimator.ofApart(operand)
    const { cost } = yield* estimateWith(planner, chain, graph, input, conditions)
    if (setUp * SEMI_JOIN_GAIN > cost) continue
    const shared = awaits.map(slot => new Variable(variables.nameOf(slot)))
    const selected: Pattern = { type: 'project', variables: shared, star: false, input: pattern }
    input = joinOf([{ type: 'distinct', input: selected }, input])
    conditions = conditions.filter(other => other !== condition)
  }
  return { input, conditions }
}

/**
 * Splits a condition such as `?s = :a || ?o = :a`, if each alternative can seek where the whole
 * cannot. Each list of conditions leaves out the solutions of those before it.
 */
function* alternativesOf(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  input: Pattern,
  conditions: readonly Condition[],
): Work<Condition[][] | undefined> {
  const split = conditions.find(
    ({ expression, equalities }) => equalities?.length === 0 && isCall(expression, '||', 'in'),
  )
  const options = split ? disjuncts(split.expression) : []
  if (options.length < 2 || options.length > MOST_ALTERNATIVES) return undefined
  const toCondition = (each: Expression): Condition =>
    conditionOf(planner, chain, graph, input, each)
  const own = options.map(option => conjuncts([option]).map(toCondition))
  const canSeek = own.every(list => list.some(({ equalities }) => equalities?.length))
  if (!canSeek || !canRepeat(planner, input, conditions)) return undefined

  const others = conditions.filter(condition => condition !== split)
  const alternatives = own.map((list, at) => [
    ...list,
    ...options.slice(0, at).map(fails).map(toCondition),
    ...others.map(condition => ({ ...condition })),
  ])
  let saving = (yield* estimateWith(planner, chain, graph, input, conditions)).cost
  for (const each of alternatives) {
    saving -= ALTERNATIVES_GAIN * (yield* estimateWith(planner, chain, graph, input, each)).cost
  }
  return saving > 0 ? alternatives : undefined
}

/** Holds where a test is false or an error. */
function fails(test: Expression): Expression {
  const args: Expression[] = [test, { type: 'term', term: toTerm(FALSE) }]
  return { type: 'call', name: '!', args: [{ type: 'call', name: 'coalesce', args }] }
}

/** Not with another `||` inside, whose splits would multiply with these. */
function canRepeat(
  { execution }: PlanContext,
  input: Pattern,
  conditions: readonly Condition[],
): boolean {
  let can = conditions.every(({ awaits, expression }) => awaits && !hasExists(expression))
  walk(input, node => {
    can &&= !(node.type === 'call' && isCall(node, '||', 'in'))
    return can
  })
  return can && !hasService(input) && !isVolatileIn(input, execution)
}
