/** The steps for the equalities of pending filters. The filters themselves still run after them. */
import { Variable } from '../../../model/terms.js'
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

/**
 * Binds a link's variables ahead of an operand, if that can be done from here. If not, the filter
 * is still pending, and makes a link inside the operand or keys its hash join.
 *
 * @param join Adds operands to a chain.
 */
export function* addLink(
  planner: PlanContext,
  chain: Chain,
  link: EqualityLink,
  operand: Estimate,
  join: (chain: Chain, operands: readonly JoinOperand[]) => Work,
): Work {
  const { variables, execution, estimator } = planner
  const { condition, equality, sources, ids, to } = link
  if (to.some(slot => chain.possible.has(slot))) return
  if (!link.from.every(slot => chain.hasSettled(slot, condition))) return
  const [source] = sources
  const { rows, domains } = afterLink(chain, link, operand)
  const { certain } = yield* estimator.of(source)

  if (ids && (certain?.has(to[0]) ?? true)) {
    const pattern: Table = {
      type: 'table',
      variables: [new Variable(variables.nameOf(to[0]))],
      rows: ids.map(id => [execution.terms.term(id)]),
    }
    yield* planner.joinWhole({ type: 'pattern', pattern, graph: condition.graph }, chain)
    chain.rows = rows
    chain.noteRebound(to)
  } else {
    const canStandAlone = (each: JoinOperand): boolean =>
      each.type === 'triple' || (each.type === 'closure' && chain.correlation.parameters.size === 0)
    if (!sources.every(canStandAlone)) return
    const apart = Chain.root()
    yield* join(apart, sources)
    apart.add(new Distinct(to))
    const key = addKeys(planner, apart, equality)
    const isFixed = !sources.some(readsCurrentGraph)
    const side = {
      pipeline: apart.pipeline(),
      slots: to,
      shared: key.hashes,
      parameters: [],
      seeds: [],
      isFixed,
    }
    chain.add(new EqualValues(side, key, link.terms), rows, [equality.values[0], equality.key])
    chain.bind({ certain: new Set(to), possible: new Set(to) })
  }
  chain.domains = domains
  condition.selectivity = 1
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
