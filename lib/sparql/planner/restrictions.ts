/** What the pending filters cost, and how many rows they are likely to keep. */
import type { Expression } from '../algebra/algebra.js'
import { walk } from '../algebra/traverse.js'
import { ExpressionCompiler } from '../expressions/compile.js'
import { hasIdTest } from '../expressions/id-tests.js'
import { UNIT, withColumn } from '../runtime/batch.js'
import { TRIPLE_POSITIONS } from '../runtime/id-pattern.js'
import type { Chain, Condition } from './chain.js'
import { MOST_CONDITIONS } from './conditions.js'
import { GUESS } from './estimator.js'
import type { JoinOperand } from './join-operands.js'
import { type Restriction, SEEK_COST } from './join-order.js'
import type { PlanContext } from './plan-context.js'
import { hasExists } from './rewrite.js'

/** Below this many rows, a better estimate could not repay the sampling. */
export const WORTH_SAMPLING = 1000
/** A slow filter gets a smaller sample. In ms. */
const SAMPLING_TIME = 2

/** The pending filters, as a join order should see them. They are tried on `operands`. */
export function restrictionsOf(
  planner: PlanContext,
  chain: Chain,
  operands: readonly JoinOperand[],
): Restriction[] {
  return chain.pending.slice(-MOST_CONDITIONS).flatMap(condition => {
    if (condition.awaits === undefined) return []
    condition.selectivity ??= sampleSelectivity(planner, condition, operands)
    const { awaits, selectivity = GUESS.selectivity, expression } = condition
    return { slots: awaits, selectivity, cost: costOf(expression), condition }
  })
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

/** Tries a filter of one variable on a sample of the values that a triple gives that variable. */
function sampleSelectivity(
  planner: PlanContext,
  { expression, awaits = [] }: Condition,
  operands: readonly JoinOperand[],
): number | undefined {
  if (awaits.length !== 1 || hasExists(expression)) return undefined
  const [slot] = awaits
  for (const operand of operands) {
    if (operand.type !== 'triple') continue
    const { pattern } = operand
    const { size } = planner.estimator.ofTriple(operand)
    const position = TRIPLE_POSITIONS.find(each => pattern[each].slot === slot)
    if (position === undefined || size < WORTH_SAMPLING) continue
    const sample = planner.estimator.statistics.spread(pattern, position, size)?.sample
    if (sample === undefined) continue
    const compiler = new ExpressionCompiler(planner)
    const test = compiler.condition(expression)
    if (compiler.reads.size !== 1) return undefined
    const batch = withColumn({ ...UNIT, length: sample.length }, slot, sample)
    const until = performance.now() + SAMPLING_TIME
    // Half a row, so that a sample in which none passes does not promise an empty result.
    let kept = 0.5
    let row = 0
    for (; row < sample.length && performance.now() < until; row++) {
      const outcome = planner.execution.longCalls.ifQuick(() => test(batch, row))
      if (outcome === undefined) break
      if (outcome.result) kept++
    }
    return kept / (row + 1)
  }
  return undefined
}
