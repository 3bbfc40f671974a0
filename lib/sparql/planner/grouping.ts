/** GROUP BY and its aggregates. */
import type * as RDF from '@rdfjs/types'
import type { Work } from '../../support/work.js'
import type { Aggregate, Expression, Group as GroupPattern } from '../algebra/algebra.js'
import { variablesInScope } from '../algebra/scope.js'
import { walk } from '../algebra/traverse.js'
import { hasIdTest } from '../expressions/id-tests.js'
import type { AggregatePlan } from '../operators/group/aggregators.js'
import { Group } from '../operators/group/group.js'
import type { Slot } from '../runtime/batch.js'
import type { GraphOperand } from '../runtime/id-pattern.js'
import { assignedSlot, slotsForExpressions } from './assignments.js'
import type { Chain } from './chain.js'
import { compilerAt } from './filters/conditions.js'
import { GUESS } from './joins/estimator.js'
import type { PlanContext } from './plan-context.js'
import { isUniqueKey } from './repeats.js'
import { canBeWeighted, offerWeights } from './weights.js'

/** Groups the rows of a chain that ends with the pattern's input. */
export function* addGroup(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  pattern: GroupPattern,
): Work {
  const { variables } = planner
  const solution = [...chain.possible].filter(slot => variables.isVisible(slot))
  const keys = yield* slotsForExpressions(planner, chain, graph, pattern.keys)
  const aggregates: AggregatePlan[] = []
  for (const each of pattern.aggregates) {
    const distinct = each.distinct && needsDistinct(planner, each, pattern)
    aggregates.push(yield* planAggregate(planner, chain, graph, { ...each, distinct }, solution))
  }
  const guess = Math.max(chain.rows * GUESS.groupsPerRow, 1)
  const combinations = keys.reduce((count, slot) => count * (chain.domains.get(slot) ?? guess), 1)
  const rows = keys.length === 0 ? 1 : Math.min(combinations, chain.rows)
  const detail = pattern.keys.map(({ expression }) => expression)
  const isWeighted = canBeWeighted(planner, pattern, aggregates)
  const weights = isWeighted ? offerWeights(chain.steps, variables) : []
  chain.add(new Group([...new Set(keys)], aggregates, weights), rows, detail)
  chain.rebind(variables.signature(pattern))
}

/** @param solution The slots that `*` stands for. */
function* planAggregate(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  aggregate: Aggregate,
  solution: readonly Slot[],
): Work<AggregatePlan> {
  const { name, separator, distinct, expression } = aggregate
  const result = assignedSlot(planner, aggregate.variable)
  const countsRepeats = !distinct && !picksOneValue(aggregate)
  const plan = { name, separator, result, countsRepeats }
  if (expression === undefined) {
    return distinct ? { ...plan, distinctBy: solution, reads: solution } : { ...plan, reads: [] }
  }
  if (name === 'count' && !distinct && isAlwaysBound(planner, chain, expression)) {
    return { ...plan, reads: [] }
  }
  const readsOnlyValues = countsRepeats && planner.optimizes && !comparesIds(expression)
  if (distinct || expression.type === 'term') {
    const reads = yield* slotsForExpressions(planner, chain, graph, [{ expression }])
    const distinctBy = distinct ? reads : undefined
    return { ...plan, argument: reads[0], distinctBy, reads, readsOnlyValues }
  }
  const compiler = yield* compilerAt(planner, chain, graph, expression)
  const argument = compiler.evaluate(expression)
  const reads = [...compiler.reads]
  const { volatile } = compiler
  return { ...plan, argument, reads, readsOnlyValues, countsRepeats: countsRepeats || volatile }
}

/** Counting the distinct subjects of each class does not, since a subject has each class once. */
function needsDistinct(planner: PlanContext, aggregate: Aggregate, group: GroupPattern): boolean {
  if (picksOneValue(aggregate)) return !planner.optimizes
  const { expression } = aggregate
  const keys = group.keys.map(key => termOf(key.expression))
  const values = expression ? [termOf(expression)] : variablesInScope(group.input)
  return !isUniqueKey(planner, [...keys, ...values], group.input)
}

function termOf(expression: Expression): RDF.Term | undefined {
  return expression.type === 'term' ? expression.term : undefined
}

function picksOneValue({ name }: Aggregate): boolean {
  return name === 'min' || name === 'max' || name === 'sample'
}

function isAlwaysBound(planner: PlanContext, chain: Chain, expression: Expression): boolean {
  if (!planner.optimizes || expression.type !== 'term') return false
  const { slot } = planner.variables.operand(expression.term)
  return slot === undefined || chain.certain.has(slot)
}

function comparesIds(expression: Expression): boolean {
  let found = false
  walk(expression, node => {
    if (node.type === 'call') found ||= hasIdTest(node.name) || ['in', 'notin'].includes(node.name)
  })
  return found
}
