/** Finds where the equalities of pending filters let a join seek, and estimates what that gives. */
import type { Value } from '../../../model/xsd/value.js'
import type { TermId } from '../../../storage/snapshot.js'
import type { Work } from '../../../support/work.js'
import type { Expression } from '../../algebra/algebra.js'
import { ExpressionCompiler } from '../../expressions/compile.js'
import {
  coarseHash,
  type Comparison,
  EqualTerms,
  fineHash,
  type Range,
} from '../../expressions/equal-values.js'
import { TypedLiterals } from '../../expressions/typed-literals.js'
import { type Slot, UNBOUND, UNIT } from '../../runtime/batch.js'
import { type IdPattern, TRIPLE_POSITIONS } from '../../runtime/id-pattern.js'
import { addAll } from '../../runtime/step.js'
import { Chain, type Condition, type Equality } from '../chain.js'
import { MOST_CONDITIONS } from './conditions.js'
import { isCall } from './equalities.js'
import type { JoinOperand } from '../joins/join-operands.js'
import { type Link, NO_FILTERS, rowsAfter, SEEK_COST } from '../joins/join-costs.js'
import { orderJoin } from '../joins/join-order.js'
import type { PlanContext } from '../plan-context.js'
import { sampleOf, tryOnSample } from './restrictions.js'

/** So many constants of a list are counted in the store. */
const MOST_COUNTED = 32
/** Going through so many terms of the dictionary takes about as long as filtering one row. */
const TERMS_PER_ROW = 4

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
      const isOpen = (slot: Slot): boolean =>
        !chain.possible.has(slot) && !!condition.inScope?.has(slot)
      if (!equality.keySlots.every(isOpen)) continue
      const link = yield* linkOf(planner, chain, condition, equality, operands)
      if (link) links.push(link)
    }
  }
  return links
}

function* linkOf(
  planner: PlanContext,
  chain: Chain,
  condition: Condition,
  equality: Equality,
  operands: readonly JoinOperand[],
): Work<EqualityLink | undefined> {
  const { keySlots: to, values, valueSlots } = equality
  const sources = yield* sourcesOf(planner, to, operands)
  if (sources === undefined) return undefined
  const [source] = sources
  const comparison = comparisonOf(equality)
  const range = rangeOf(source, to[0])
  const terms = comparison && new EqualTerms(planner.execution, comparison, range)
  const from = valueSlots.filter(slot => condition.inScope?.has(slot))
  const origin = values[0]?.type === 'term' ? valueSlots.at(0) : undefined
  const link = { condition, equality, sources, terms, from, origin, to }

  const hasConstants = valueSlots.length === 0
  const maySearch =
    hasConstants &&
    comparison === 'value' &&
    range === 'objects' &&
    (yield* repaysSearch(planner, chain, operands))
  const ids = terms && hasConstants && (yield* constantIds(planner, values, terms, maySearch))
  if (ids) {
    const fanOut = weightOf(planner, ids, source, to[0])
    return { ...link, ids, fanOut, cost: ids.length, setUp: 0 }
  }
  // Finding other constants takes a scan, as the filter does. But a pattern may list them inside.
  if (hasConstants && (source.type !== 'pattern' || !comparison)) return undefined
  return { ...link, ...(yield* estimateEqualValues(planner, link)) }
}

/** For a link whose values are known only row by row. */
function* estimateEqualValues(
  planner: PlanContext,
  { equality, sources, terms, to }: Pick<EqualityLink, 'equality' | 'sources' | 'terms' | 'to'>,
): Work<Pick<Link, 'fanOut' | 'cost' | 'setUp'>> {
  const { estimator, execution } = planner
  const [source] = sources
  const comparison = comparisonOf(equality)
  const estimates = yield* estimator.ofAll(sources)
  const { end, cost } = yield* orderJoin(estimates, Chain.root(), NO_FILTERS, execution.clock)
  const count = to.length === 1 ? end.domains.get(to[0])! : end.rows
  const sample = to.length === 1 ? sampleOf(planner, to[0], sources, 0) : undefined
  const perKey = comparison ? 1 : valuesPerKey(planner, equality, count, sample)
  // A sample tells whether the step will need its table of all the values.
  const isListed =
    rangeOf(source, to[0]) === 'nodes' ||
    (comparison !== 'text' && terms?.ofId(sample?.[sample.length >> 1] ?? UNBOUND))
  const needsTable = source.type === 'triple' && !(terms && isListed)
  const setUp = needsTable ? cost + end.rows + count * SEEK_COST : 0
  return { fanOut: equality.values.length * perKey, cost: SEEK_COST, setUp }
}

/** How many of a variable's values give one computed key: few for LCASE, but a great many for LANG. */
function valuesPerKey(
  planner: PlanContext,
  { key, keySlots }: Equality,
  count: number,
  sample: Uint32Array | undefined,
): number {
  const evaluate = new ExpressionCompiler(planner).evaluate(key)
  const results = sample
    ? tryOnSample(planner, keySlots[0], Uint32Array.from(new Set(sample)), evaluate)
    : []
  if (results.length < 2) return Math.sqrt(count)
  const hashes = results.map(value => value && coarseHash(value) ^ fineHash(value))
  const seen = new Map<number, number>()
  let equalPairs = 0
  for (const hash of hashes) {
    if (hash === undefined) continue
    equalPairs += seen.get(hash) ?? 0
    seen.set(hash, (seen.get(hash) ?? 0) + 1)
  }
  return 1 + (count * equalPairs * 2) / (hashes.length * (hashes.length - 1))
}

/** Operands that bind all of the slots between them. */
function* sourcesOf(
  planner: PlanContext,
  slots: readonly Slot[],
  operands: readonly JoinOperand[],
): Work<JoinOperand[] | undefined> {
  const sources = new Set<JoinOperand>()
  for (const slot of slots) {
    const source =
      (yield* sourceOf(planner, slot, [...sources])) ?? (yield* sourceOf(planner, slot, operands))
    if (source === undefined) return undefined
    sources.add(source)
  }
  return [...sources]
}

/** The smallest triple with the variable, or else any operand that may bind it. */
function* sourceOf(
  { estimator }: PlanContext,
  slot: Slot,
  operands: readonly JoinOperand[],
): Work<JoinOperand | undefined> {
  let best: { operand: JoinOperand; size: number } | undefined
  for (const [at, { domains, size: rows }] of (yield* estimator.ofAll(operands)).entries()) {
    const operand = operands[at]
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

/**
 * Whether the join is so large that it may go through the dictionary. What earlier queries have
 * done there must not count, or two pages of one answer could have different plans.
 */
function* repaysSearch(
  { estimator, execution }: PlanContext,
  chain: Chain,
  operands: readonly JoinOperand[],
): Work<boolean> {
  const { size, view } = execution.dataset.dictionary
  // A plan must not tell how many terms are hidden.
  if (view !== undefined) return false
  const estimates = yield* estimator.ofAll(operands)
  return estimates.every(estimate => rowsAfter(chain, estimate) * TERMS_PER_ROW >= size)
}

/**
 * Nothing if a constant takes long to work out, or if its equal terms cannot be listed.
 *
 * @param maySearch Whether those of a number, a date or the like are sought among all terms.
 */
function* constantIds(
  planner: PlanContext,
  constants: readonly Expression[],
  terms: EqualTerms,
  maySearch: boolean,
): Work<TermId[] | undefined> {
  const { execution } = planner
  const { clock, dataset, longCalls } = execution
  const compiler = new ExpressionCompiler(planner)
  const ids = new Set<TermId>()
  const sought: Value[] = []
  for (const constant of constants) {
    const evaluate = compiler.evaluate(constant)
    const outcome = longCalls.ifQuick(() => evaluate(UNIT, 0))
    if (outcome === undefined) return undefined
    const value = outcome.result
    const listed = value ? terms.ofValue(value) : []
    if (listed) addAll(ids, listed)
    else if (maySearch && value && TypedLiterals.canFind(value)) sought.push(value)
    else return undefined
    if (clock.due) yield clock.pause()
  }
  if (sought.length > 0) {
    addAll(ids, yield* TypedLiterals.of(dataset.dictionary).equalTo(sought, execution))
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
    const fixed: IdPattern = { ...pattern, [position]: { slot: undefined, id } }
    matches += planner.estimator.statistics.count(fixed)
  }
  const { size, domains } = planner.estimator.ofTriple(source)
  return ((matches * ids.length) / counted.length) * (domains.get(slot)! / Math.max(size, 1))
}
