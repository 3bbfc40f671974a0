/** What the pending filters cost, and how many rows they are likely to keep. */
import type { Expression } from '../../algebra/algebra.js'
import { walk } from '../../algebra/traverse.js'
import { ExpressionCompiler } from '../../expressions/compile.js'
import { hasIdTest } from '../../expressions/id-tests.js'
import { type Batch, type Slot, UNIT, withColumn } from '../../runtime/batch.js'
import { TRIPLE_POSITIONS } from '../../runtime/id-pattern.js'
import type { Chain, Condition } from '../chain.js'
import { MOST_CONDITIONS } from './conditions.js'
import { guessSelectivity } from '../joins/estimator.js'
import type { JoinOperand } from '../joins/join-operands.js'
import { type Estimate, type Restriction, SEEK_COST } from '../joins/join-costs.js'
import type { PlanContext } from '../plan-context.js'
import { hasExists } from '../rewrite.js'

/** Below this many rows, a better estimate could not repay the sampling. */
export const WORTH_SAMPLING = 1000
/**
 * A slow filter gets a smaller sample: it ends after so many rows that each took over so many ms.
 * A limit on the total would let one stall change the plan, and so the order of ties between pages.
 */
const SLOW_ROWS = { most: 8, time: 0.1 }

/**
 * The pending filters, as the order of a join should see them.
 *
 * @param sampled The operands on whose values they are tried.
 */
export function restrictionsOf(
  planner: PlanContext,
  chain: Chain,
  sampled: readonly JoinOperand[],
  estimates: readonly Estimate[],
): Restriction[] {
  const samples = new Map<Slot, Uint32Array>()
  return chain.pending.slice(-MOST_CONDITIONS).flatMap(condition => {
    const { awaits, expression } = condition
    if (awaits === undefined) return []
    condition.selectivity ??=
      sampleSelectivity(planner, condition, sampled, samples) ??
      joinSelectivity(condition, [chain, ...estimates])
    const { selectivity = guessSelectivity(expression) } = condition
    return { slots: awaits, selectivity, cost: costOf(expression), condition }
  })
}

/** An equality between variables keeps what a join on one variable would. */
function joinSelectivity(
  { equalities = [] }: Condition,
  sides: readonly Pick<Estimate, 'domains'>[],
): number | undefined {
  const equality = equalities.find(
    ({ key, values, valueSlots }) =>
      valueSlots.length > 0 && key.type === 'term' && values[0].type === 'term',
  )
  if (equality === undefined) return undefined
  const sizes = [...equality.keySlots, ...equality.valueSlots].map(slot =>
    sides.reduce((size, { domains }) => Math.min(size, domains.get(slot) ?? size), Infinity),
  )
  return sizes.includes(Infinity) ? undefined : 1 / Math.max(...sizes, 1)
}

/** A function has its arguments decoded, which costs about as much as a seek. */
function costOf(expression: Expression): number {
  let cost = 0
  walk(expression, node => {
    if (node.type === 'term') return
    cost += node.type === 'call' && hasIdTest(node.name) ? 1 : SEEK_COST
  })
  return cost
}

/**
 * Tries a filter of one variable on a sample of its values.
 *
 * @param samples What has passed the filters so far, since the two ends of a range are not independent.
 */
function sampleSelectivity(
  planner: PlanContext,
  { expression, awaits = [] }: Condition,
  operands: readonly JoinOperand[],
  samples: Map<Slot, Uint32Array>,
): number | undefined {
  if (awaits.length !== 1 || hasExists(expression)) return undefined
  const [slot] = awaits
  const sample = samples.get(slot) ?? sampleOf(planner, slot, operands)
  if (sample === undefined) return undefined
  const compiler = new ExpressionCompiler(planner)
  const test = compiler.condition(expression)
  if (compiler.reads.size !== 1) return undefined
  const outcomes = tryOnSample(planner, slot, sample, test)
  const kept = sample.filter((_, row) => outcomes[row])
  samples.set(slot, kept)
  // Half a row, so that a sample in which none passes does not promise an empty result.
  return (kept.length + 0.5) / (outcomes.length + 1)
}

/** The results of an expression for the first values of a sample: as many as it can do quickly. */
export function tryOnSample<Result>(
  { execution }: PlanContext,
  slot: Slot,
  sample: Uint32Array,
  evaluate: (batch: Batch, row: number) => Result,
): Result[] {
  const batch = withColumn({ ...UNIT, length: sample.length }, slot, sample)
  const results: Result[] = []
  for (let row = 0, slow = 0; row < sample.length && slow < SLOW_ROWS.most; row++) {
    const start = performance.now()
    const outcome = execution.longCalls.ifQuick(() => evaluate(batch, row))
    if (outcome === undefined) break
    results.push(outcome.result)
    if (performance.now() - start > SLOW_ROWS.time) slow++
  }
  return results
}

/** Some of the values that a variable has in a triple with at least `fewestRows`. */
export function sampleOf(
  { estimator }: PlanContext,
  slot: Slot,
  operands: readonly JoinOperand[],
  fewestRows = WORTH_SAMPLING,
): Uint32Array | undefined {
  for (const operand of operands) {
    if (operand.type !== 'triple') continue
    const { pattern } = operand
    const { size } = estimator.ofTriple(operand)
    const position = TRIPLE_POSITIONS.find(each => pattern[each].slot === slot)
    if (position === undefined || size < fewestRows) continue
    const spread = estimator.statistics.spread(pattern, position, size)
    if (spread) return spread.sample
  }
  return undefined
}
