/** The steps for each kind of pattern, once the planner has chosen the chain that they go in. */
import type * as RDF from '@rdfjs/types'
import { sameTerm } from '../../model/terms.js'
import type { Work } from '../../support/work.js'
import type {
  Graph,
  Lateral as LateralPattern,
  LeftJoin,
  Minus as MinusPattern,
  Pattern,
  Service as ServicePattern,
  Table,
} from '../algebra/algebra.js'
import { isVolatileIn } from '../expressions/traits.js'
import { GraphLoop } from '../operators/graph-loop.js'
import { Minus } from '../operators/join/hash-join.js'
import { Lateral } from '../operators/join/lateral.js'
import { Optional } from '../operators/join/optional.js'
import { Service } from '../operators/service/service.js'
import { Values } from '../operators/values.js'
import type { Slot } from '../runtime/batch.js'
import type { GraphOperand } from '../runtime/id-pattern.js'
import { addAll } from '../runtime/step.js'
import { isEmptyPattern } from '../algebra/build.js'
import { variablesInScope } from '../algebra/scope.js'
import { expressionsOf, termsOf, walk } from '../algebra/traverse.js'
import { sideOf, startApart } from './joins/apart.js'
import { addComputations, assignedSlot } from './assignments.js'
import type { Chain, Condition } from './chain.js'
import { addAsScan, addCondition, addExistenceTest, planCorrelated } from './filters/conditions.js'
import { isCall } from './filters/equalities.js'
import { GUESS } from './joins/estimator.js'
import { addFiltered } from './filters/filters.js'
import { addGraphNames } from './graph-clues.js'
import { ModifierPlanner } from './modifiers.js'
import type { PlanContext } from './plan-context.js'
import { hasExists, withGivenValues } from './rewrite.js'
import { addAlternatives } from './unions.js'
import { intersection, type Variables } from './variables.js'

export function* addPattern(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  pattern: Pattern,
): Work {
  switch (pattern.type) {
    case 'filter':
      return yield* addFiltered(planner, chain, graph, pattern.input, pattern.conditions)
    case 'extend':
      yield* planner.join(pattern.input, chain, graph)
      yield* addComputations(planner, chain, graph, pattern.assignments)
      return
    case 'leftjoin':
      return yield* addLeftJoin(planner, chain, graph, pattern)
    case 'lateral':
      return yield* addLateral(planner, chain, graph, pattern)
    case 'minus':
      return yield* addMinus(planner, chain, graph, pattern)
    case 'union':
      return yield* addAlternatives(
        chain,
        planner.variables.signature(pattern),
        pattern.patterns,
        (part, branch) => planner.join(part, branch, graph),
      )
    case 'graph':
      return yield* addGraphLoop(planner, chain, pattern)
    case 'table':
      return addTable(planner, chain, pattern)
    case 'service':
      return addService(planner, chain, pattern)
    default:
      return yield* new ModifierPlanner(planner, chain, graph).add(pattern)
  }
}

function* addLeftJoin(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  { left, right, conditions }: LeftJoin,
): Work {
  const { variables, execution } = planner
  yield* planner.join(left, chain, graph)
  const part = chain.branch()
  yield* addFiltered(planner, part, graph, right, conditions)
  const readers = [right, ...conditions]
  const negation = chain.pending.find(condition => rejectsAll(condition, part))
  if (negation && !readers.some(reader => isVolatileIn(reader, execution))) {
    const parameters = intersection([variables.mentioned(readers), chain.possible])
    const search = { chain: part, parameters, rowByRow: false, volatile: false }
    addExistenceTest(planner, chain, search, false, chain.rows * GUESS.unmatched)
    negation.selectivity = 1
  } else {
    const rows = Math.max(chain.rows, part.rows)
    if (!planner.optimizes || !addAsScan(chain, part, 'optional', rows)) {
      chain.add(new Optional(part.pipeline(), variables.temporary()), rows)
    }
  }
  chain.bind({ certain: chain.certain, possible: part.possible })
}

/** `OPTIONAL { … ?x … } FILTER(!BOUND(?x))` is NOT EXISTS, as SPARQL 1.0 had to write it. */
function rejectsAll({ expression, awaits = [] }: Condition, part: Chain): boolean {
  return (
    isCall(expression, '!') && isCall(expression.args[0], 'bound') && part.certain.has(awaits[0])
  )
}

function* addLateral(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  { left, right }: LateralPattern,
): Work {
  yield* planner.join(left, chain, graph)
  const part = yield* planCorrelated(planner, chain, right, graph)
  const { parameters, rowByRow } = part.correlation
  const volatile = isVolatileIn(right, planner.execution)
  const eachRow = rowByRow || volatile || !planner.optimizes
  const lateral = new Lateral(part.pipeline(), [...parameters], eachRow)
  lateral.volatile = volatile
  chain.add(lateral, part.rows)
  chain.bind(planner.variables.signature(right))
}

function* addMinus(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  { left, right }: MinusPattern,
): Work {
  const { variables } = planner
  yield* planner.join(left, chain, graph)
  const ours = variables.signature(left)
  const theirs = variables.signature(right)
  const alwaysShare = intersection([theirs.certain, ours.certain]).size > 0
  if (planner.optimizes && alwaysShare && bindsAllThatItNames(planner, right)) {
    return yield* addCondition(planner, chain, {
      expression: { type: 'notexists', pattern: right },
      graph,
    })
  }
  const apart = yield* startApart(planner, { type: 'pattern', pattern: right, graph }, chain)
  yield* planner.join(right, apart.chain, graph)
  const side = sideOf(apart, chain)
  const witnesses = sharesGivenVariable(planner, left, right)
    ? 'always'
    : side.shared.filter(slot => ours.possible.has(slot) && theirs.possible.has(slot))
  chain.add(new Minus(side, witnesses), chain.rows * GUESS.unmatched)
}

/** Such a pattern means the same whether the outer row is put into it or compared with it. */
function bindsAllThatItNames(planner: PlanContext, pattern: Pattern): boolean {
  const { variables, execution } = planner
  switch (pattern.type) {
    case 'bgp':
      return true
    case 'join':
    case 'union':
      return pattern.patterns.every(part => bindsAllThatItNames(planner, part))
    case 'filter': {
      const { conditions, input } = pattern
      const { certain } = variables.signature(input)
      return (
        [...variables.mentioned(conditions)].every(slot => certain.has(slot)) &&
        !conditions.some(condition => hasExists(condition) || isVolatileIn(condition, execution)) &&
        bindsAllThatItNames(planner, input)
      )
    }
    default:
      return false
  }
}

function sharesGivenVariable(
  { variables, execution }: PlanContext,
  left: Pattern,
  right: Pattern,
): boolean {
  if (execution.options.bindings === undefined) return false
  const given = variablesInScope(right).filter(({ value }) => variables.given(value))
  return variablesInScope(left).some(variable => given.some(each => each.equals(variable)))
}

function* addGraphLoop(planner: PlanContext, chain: Chain, pattern: Graph): Work {
  const name = assignedSlot(planner, pattern.name as RDF.Variable)
  addGraphNames(planner, chain, name, pattern.input)
  if (isEmptyPattern(pattern.input)) return
  const inner = chain.branch()
  yield* planner.join(pattern.input, inner, 'current')
  chain.add(new GraphLoop(inner.pipeline(), name), inner.rows, [pattern.name])
  chain.bind(planner.variables.signature(pattern))
  chain.domains = inner.domains.set(name, inner.domains.get(name) ?? inner.rows)
}

function addTable({ variables }: PlanContext, chain: Chain, table: Table): void {
  const given = table.variables.map(({ value }) => variables.given(value))
  const rows = given.some(term => term)
    ? table.rows.filter(row =>
        given.every((term, at) => !term || !row[at] || sameTerm(term, row[at])),
      )
    : table.rows
  const slots = table.variables.map(variable => variables.slot(variable))
  chain.add(new Values(rows, slots), rows.length, table.variables)
  chain.bind(variables.signature(table))
  for (const slot of chain.certain) chain.domains.set(slot, rows.length)
}

function addService({ variables }: PlanContext, chain: Chain, pattern: ServicePattern): void {
  const slots = new Map<string, Slot>()
  for (const variable of variablesInScope(pattern.input)) {
    const slot = variables.slot(variable)
    if (slot !== undefined) slots.set(variable.value, slot)
  }
  const service = new Service({
    endpoint: variables.operand(pattern.endpoint),
    silent: pattern.silent,
    pattern: withGivenValues(pattern.input, variables),
    slots,
    shared: [...slots.values()].filter(slot => chain.possible.has(slot)),
    substituted: outerVariablesOf(pattern.input, chain, variables),
  })
  chain.add(service, Math.max(chain.rows, GUESS.serviceRows), [pattern.endpoint])
  chain.bind({ certain: chain.certain, possible: new Set(slots.values()) })
}

/**
 * The variables of LATERAL or EXISTS whose values must be written into a service's pattern, at one
 * request a row, because a LIMIT or a test depends on them. For the others a join means the same.
 */
function outerVariablesOf(pattern: Pattern, chain: Chain, variables: Variables): Map<string, Slot> {
  const { parameters, rebound } = chain.correlation
  const needed = new Set<Slot>()
  const assigned = new Set<Slot>()
  walk(pattern, node => {
    if (parameters.size === 0) return false
    if (!('input' in node || 'left' in node)) return true
    const { certain } = variables.signature('left' in node ? node.left : node.input)
    const readers = [...expressionsOf(node), ...('right' in node ? [node.right] : [])]
    for (const slot of variables.mentioned(readers)) if (!certain.has(slot)) needed.add(slot)
    if (node.type === 'slice') addAll(needed, variables.mentioned([node]))
    if (node.type === 'extend') addAll(assigned, variables.slotsIn(termsOf(node)))
    return true
  })
  const outer = [...intersection([needed, parameters, chain.possible])]
  const slots = outer.filter(slot => !rebound.has(slot) && !assigned.has(slot))
  return new Map(slots.map(slot => [variables.nameOf(slot), slot]))
}
