import type { Work } from '../../support/work.js'
import type { Pattern } from '../algebra/algebra.js'
import type { CallContext } from '../expressions/call-context.js'
import type { Execution } from '../runtime/execution.js'
import type { GraphOperand } from '../runtime/id-pattern.js'
import type { Chain } from './chain.js'
import type { Estimator } from './joins/estimator.js'
import type { JoinOperand, PatternOperand } from './joins/join-operands.js'
import type { Variables } from './variables.js'

/** What the rules for each kind of pattern need of the planner. They recurse through `join`. */
export interface PlanContext {
  readonly execution: Execution
  readonly optimizes: boolean
  readonly variables: Variables
  readonly estimator: Estimator
  readonly calls: CallContext
  /** The things that a pattern joins. The same pattern gives the same objects. */
  operandsOf(pattern: Pattern, graph: GraphOperand): Work<readonly JoinOperand[]>
  /** Joins the rows of the chain with the solutions of the pattern. */
  join(pattern: Pattern, chain: Chain, graph: GraphOperand): Work
  /** Joins the chain with a pattern that is not itself a join. */
  joinWhole(operand: PatternOperand, chain: Chain): Work
  /** Feeds the chain's rows into a pattern whose expressions are meant to see them. */
  feed(pattern: Pattern, chain: Chain, graph: GraphOperand): Work
}
