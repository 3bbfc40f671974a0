/** The steps for the equalities of pending filters. The filters themselves still run after them. */
import { Variable } from '../../../model/terms.js'
import type { TermId } from '../../../storage/snapshot.js'
import type { Work } from '../../../support/work.js'
import type { Expression, Table } from '../../algebra/algebra.js'
import { ExpressionCompiler } from '../../expressions/compile.js'
import { Distinct } from '../../operators/distinct.js'
import { EqualValues, HashKey, type Key } from '../../operators/join/equality.js'
import type { Slot } from '../../runtime/batch.js'
import { Chain, type Equality } from '../chain.js'
import { MOST_CONDITIONS } from './conditions.js'
import { type JoinOperand, readsCurrentGraph } from '../joins/join-operands.js'
import { afterLink, type Estimate } from '../joins/join-costs.js'
import type { EqualityLink } from './links.js'
import type { PlanContext } from '../plan-context.js'

/** Adds operands to a chain. */
type Join = (chain: Chain, operands: readonly JoinOperand[]) => Work

/**
 * Binds a link's variables ahead of an operand, if that can be done from here. If not, the filter
 * is still pending, and makes a link inside the operand or keys its hash join.
 */
export function* addLink(
  planner: PlanContext,
  chain: Chain,
  link: EqualityLink,
  operand: Estimate,
  join: Join,
): Work {
  const { condition, sources, ids, from, to } = link
  if (to.some(slot => chain.possible.has(slot))) return
  if (!from.every(slot => chain.hasSettled(slot, condition))) return
  const { rows, domains } = afterLink(chain, link, operand)
  const { certain } = yield* planner.estimator.of(sources[0])
  const isAlwaysBound = certain?.has(to[0]) ?? true
  const canStandAlone = ({ type }: JoinOperand): boolean =>
    type === 'triple' || (type === 'closure' && chain.correlation.parameters.size === 0)

  if (ids && isAlwaysBound) yield* addConstants(planner, chain, link, ids)
  else if (sources.every(canStandAlone)) yield* addEqualValues(planner, chain, link, rows, join)
  else return
  chain.rows = rows
  chain.domains = domains
  condition.selectivity = 1
}

/** Joins the terms that the variable can be, as if VALUES had listed them. */
function* addConstants(
  planner: PlanContext,
  chain: Chain,
  { condition, to }: EqualityLink,
  ids: readonly TermId[],
): Work {
  const pattern: Table = {
    type: 'table',
    variables: [new Variable(planner.variables.nameOf(to[0]))],
    rows: ids.map(id => [planner.execution.terms.term(id)]),
  }
  yield* planner.joinWhole({ type: 'pattern', pattern, graph: condition.graph }, chain)
  chain.noteRebound(to)
}

/** Gives each row those of the sources' values that may equal its own. */
function* addEqualValues(
  planner: PlanContext,
  chain: Chain,
  { equality, sources, terms, to }: EqualityLink,
  rows: number,
  join: Join,
): Work {
  const apart = Chain.root()
  yield* join(apart, sources)
  apart.add(new Distinct(to))
  const key = addKeys(planner, apart, equality)
  const side = {
    pipeline: apart.pipeline(),
    slots: to,
    shared: key.hashes,
    parameters: [],
    seeds: [],
    isFixed: !sources.some(readsCurrentGraph),
  }
  chain.add(new EqualValues(side, key, terms), rows, [equality.values[0], equality.key])
  chain.bind({ certain: new Set(to), possible: new Set(to) })
}

/**
 * Gives both sides of a hash join the hashes of each pending equality between them.
 *
 * @returns The slots to join on.
 */
export function addHashKeys(planner: PlanContext, chain: Chain, apart: Chain): Slot[] {
  return chain.pending.slice(-MOST_CONDITIONS).flatMap(condition => {
    const isTheirs = (slot: Slot): boolean =>
      !chain.possible.has(slot) && apart.possible.has(slot) && apart.hasSettled(slot, condition)
    const equality = condition.equalities?.find(
      ({ keySlots, valueSlots }) =>
        keySlots.every(isTheirs) &&
        valueSlots.length > 0 &&
        valueSlots.every(slot => chain.hasSettled(slot, condition)),
    )
    if (equality === undefined) return []
    const key = addKeys(planner, apart, equality)
    chain.add(new HashKey(key), chain.rows, equality.values)
    condition.selectivity = 1
    return key.hashes
  })
}

/** Adds the hashes of an equality's key to `apart`, and gives the key for its other side. */
function addKeys(planner: PlanContext, apart: Chain, { key, values }: Equality): Key {
  const { variables } = planner
  const hashes = [variables.temporary(), variables.temporary()] as const
  const compile = (expression: Expression): Key => {
    const compiler = new ExpressionCompiler(planner)
    const evaluate = compiler.evaluate(expression)
    const [slot] = expression.type === 'term' ? compiler.reads : []
    return { evaluate, reads: compiler.reads, slot, hashes }
  }
  apart.add(new HashKey(compile(key)), apart.rows, [key])
  return compile(values[0])
}
