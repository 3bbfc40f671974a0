/**
 * Under COUNT, SUM and AVG, a scan need not list matches that differ only in what nobody reads. It
 * gives one row with their number as its weight, which the steps up to the group carry like any
 * other column. So one pattern is counted in its index, and a join by multiplying counts.
 */
import type { Group } from '../algebra/algebra.js'
import { isVolatileIn } from '../expressions/traits.js'
import type { AggregatePlan } from '../operators/group/aggregators.js'
import { Optional } from '../operators/join/optional.js'
import { Scan } from '../operators/scan.js'
import { Union } from '../operators/union.js'
import type { Slot } from '../runtime/batch.js'
import type { Step } from '../runtime/step.js'
import type { PlanContext } from './plan-context.js'
import type { Variables } from './variables.js'

/** Each weight is a column for all later steps. */
const MOST_WEIGHTS = 16

/** Whether one row can stand for several. With RAND, each would have had a result of its own. */
export function canBeWeighted(
  { optimizes, execution }: PlanContext,
  pattern: Group,
  aggregates: readonly AggregatePlan[],
): boolean {
  const takesWeights = ({ name, countsRepeats }: AggregatePlan): boolean =>
    !countsRepeats || name === 'count' || name === 'sum' || name === 'avg'
  return optimizes && aggregates.every(takesWeights) && !isVolatileIn(pattern, execution)
}

/** Gives scans a slot each for a weight, from the last back to a subquery or a cross product. */
export function offerWeights(steps: readonly Step[], variables: Variables): Slot[] {
  const weights: Slot[] = []
  const offer = (pipeline: readonly Step[], inputRows: number): void => {
    for (let at = pipeline.length - 1; at >= 0 && weights.length < MOST_WEIGHTS; at--) {
      const step = pipeline[at]
      const rows = at === 0 ? inputRows : pipeline[at - 1].estimatedRows
      if (step instanceof Scan) {
        if (step.weight !== undefined || (rows > 1 && !step.isConnected)) return
        weights.push((step.weight = variables.temporary()))
      } else if (step instanceof Optional || step instanceof Union) {
        for (const branch of step.branches) offer(branch.steps, rows)
      }
    }
  }
  offer(steps, 1)
  return weights
}
