/** Turns the equalities of pending filters into seeks and hash joins. */
import type { Work } from '../../support/work.js'
import type { Expression, Table } from '../algebra/algebra.js'
import { Variable } from '../../model/terms.js'
import type { TermId } from '../../storage/snapshot.js'
import { ExpressionCompiler } from '../expressions/compile.js'
import { type Comparison, EqualTerms, type Range } from '../expressions/equal-values.js'
import { Distinct } from '../operators/distinct.js'
import { EqualValues, HashKey, type Key } from '../operators/join/equality.js'
import { type Slot, UNIT } from '../runtime/batch.js'
import { type IdPattern, TRIPLE_POSITIONS } from '../runtime/id-pattern.js'
import { Chain, type Condition, type Equality } from './chain.js'
import { MOST_CONDITIONS } from './conditions.js'
import { isCall } from './equalities.js'
import type { JoinOperand, TripleOperand } from './join-operands.js'
import {
  afterLink,
  type Estimate,
  type Link,
  NO_FILTERS,
  orderJoin,
  SEEK_COST,
} from './join-order.js'
import type { PlanContext } from './plan-context.js'

/** So many constants of a list are counted in the store. */
const MOST_COUNTED = 32

export interface EqualityLink extends Link {
  readonly condition: Condition
  readonly equality: Equality
  /** Operands that bind the key's variables. Every solution has its values among theirs. */
  readonly sources: readonly JoinOperand[]
  readonly terms?: EqualTerms
  /** Set if the values are constants, and all that they can equal is known. */
  readonly ids?: readonly TermId[]
}

/** The links of the pending filters into the operands of one join. */
export function* linksOf(
  planner: PlanContext,
  chain: Chain,
  operands: readonly JoinOperand[],
): Work<EqualityLink[]> {
  const links: EqualityLink[] = []
  const linking = chain.pending.filter(({ equalities }) => equalities?.length)
  for (const condition of linking.slice(-MOST_CONDITIONS)) {
    for (const equality of condition.equalities!) {
      if (equality.keySlots.some(slot => chain.possible.has(slot) || !condition.inScope?.has(slot)))
        continue
      const link = yield* linkOf(planner, condition, equality, operands)
      if (link) links.push(link)
    }
  }
  return links
}

function* linkOf(
  planner: PlanContext,
  condition: Condition,
  equality: Equality,
  operands: readonly JoinOperand[],
): Work<EqualityLink | undefined> {
  const { estimator, execution } = planner
  const { keySlots: to, valueSlots } = equality
  const sources: JoinOperand[] = []
  const estimates: Estimate[] = []
  for (const slot of to) {
    if (estimates.some(({ domains }) => domains.has(slot))) continue
    const source = yield* sourceOf(planner, slot, operands)
    if (source === undefined) return undefined
    sources.push(source)
    estimates.push(yield* estimator.of(source))
  }
  const [source] = sources
  const comparison = comparisonOf(equality)
  const terms = comparison && new EqualTerms(execution, comparison, rangeOf(source, to[0]))
  const from = valueSlots.filter(slot => condition.inScope?.has(slot))
  const link = {
    condition,
    equality,
    sources,
    terms,
    from,
    to,
    fanOut: 1,
    cost: SEEK_COST,
    setUp: 0,
  }

  if (valueSlots.length === 0) {
    const ids = terms && (yield* constantIds(planner, equality.values, terms))
    if (ids)
      return { ...link, ids, fanOut: weightOf(planner, ids, source, to[0]), cost: ids.length }
    if (source.type !== 'triple') return { ...link, fanOut: equality.values.length }
    if (equality.values.length !== 1) return undefined
  }
  if (
    source.type !== 'triple' ||
    (terms && isMostlyListed(planner, terms, source, to[0], comparison))
  )
    return link
  const { end, cost } = yield* orderJoin(estimates, Chain.root(), NO_FILTERS, execution.clock)
  const values = to.length === 1 ? end.domains.get(to[0])! : end.rows
  return { ...link, setUp: cost + end.rows + values * SEEK_COST }
}

/** The smallest triple with the variable, or else any operand that may bind it. */
function* sourceOf(
  { estimator }: PlanContext,
  slot: Slot,
  operands: readonly JoinOperand[],
): Work<JoinOperand | undefined> {
  let best: { operand: JoinOperand; size: number } | undefined
  for (const operand of operands) {
    const { domains, size: rows } = yield* estimator.of(operand)
    const size = operand.type === 'triple' ? rows : Infinity
    if (domains.has(slot) && (!best || size < best.size)) best = { operand, size }
  }
  return best?.operand
}

function comparisonOf({ key, isExact }: Equality): Comparison | undefined {
  if (key.type === 'term') return isExact ? 'term' : 'value'
  return isCall(key, 'str') && key.args[0].type === 'term' ? 'text' : undefined
}

function rangeOf(source: JoinOperand, slot: Slot): Range {
  if (source.type !== 'triple') return 'any'
  return source.pattern.object.slot === slot ? 'objects' : 'nodes'
}

/** Nothing if a constant has no end of equal terms, or takes long to work out. */
function* constantIds(
  planner: PlanContext,
  constants: readonly Expression[],
  terms: EqualTerms,
): Work<TermId[] | undefined> {
  const { clock, longCalls } = planner.execution
  const compiler = new ExpressionCompiler(planner)
  const ids = new Set<TermId>()
  for (const constant of constants) {
    const evaluate = compiler.evaluate(constant)
    const outcome = longCalls.ifQuick(() => evaluate(UNIT, 0))
    const listed = outcome && (outcome.result ? terms.ofValue(outcome.result) : [])
    if (listed === undefined) return undefined
    for (const id of listed) ids.add(id)
    if (clock.due) yield clock.pause()
  }
  return [...ids]
}

/** How many of a triple's average values these are worth, by their numbers of matches. */
function weightOf(
  planner: PlanContext,
  ids: readonly TermId[],
  source: JoinOperand,
  slot: Slot,
): number {
  if (source.type !== 'triple' || ids.length === 0) return ids.length
  const { pattern } = source
  const position = TRIPLE_POSITIONS.find(each => pattern[each].slot === slot) ?? 'graph'
  const counted = ids.slice(0, MOST_COUNTED)
  let matches = 0
  for (const id of counted) {
    const fixed: IdPattern = { ...pattern, [position]: { id } }
    matches += planner.estimator.statistics.count(fixed)
  }
  const { size, domains } = planner.estimator.ofTriple(source)
  return ((matches * ids.length) / counted.length) * (domains.get(slot)! / Math.max(size, 1))
}

/** Whether a sample of the triple's values suggests that no table of them all will be needed. */
function isMostlyListed(
  { estimator }: PlanContext,
  terms: EqualTerms,
  source: TripleOperand,
  slot: Slot,
  comparison: Comparison | undefined,
): boolean {
  if (rangeOf(source, slot) === 'nodes') return true
  if (comparison === 'text') return false
  const spread = estimator.statistics.spread(
    source.pattern,
    'object',
    estimator.ofTriple(source).size,
  )
  return spread === undefined || terms.ofId(spread.sample[spread.sample.length >> 1]) !== undefined
}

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
    if (!sources.every(canStandAlone) || equality.values.length !== 1) return
    const apart = Chain.root()
    yield* join(apart, sources)
    apart.add(new Distinct(to))
    const key = addKeys(planner, apart, equality)
    const isFixed = sources.every(each => graphOf(each) !== 'current')
    const side = {
      pipeline: apart.pipeline(),
      slots: to,
      shared: [],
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

function graphOf(operand: JoinOperand): IdPattern['graph'] | undefined {
  return operand.type === 'triple'
    ? operand.pattern.graph
    : 'graph' in operand
      ? operand.graph
      : undefined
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
