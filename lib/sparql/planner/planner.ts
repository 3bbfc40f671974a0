import { awaited, finish, type Work } from '../../support/work.js'
import type { Filter, Pattern } from '../algebra/algebra.js'
import { CallContext } from '../expressions/call-context.js'
import { isVolatileIn } from '../expressions/traits.js'
import type { Slot } from '../runtime/batch.js'
import type { Execution } from '../runtime/execution.js'
import { type GraphOperand, IN_DEFAULT_GRAPH } from '../runtime/id-pattern.js'
import type { Pipeline } from '../runtime/pipeline.js'
import { addAll, NO_SLOTS } from '../runtime/step.js'
import { expressionsOf } from '../algebra/traverse.js'
import { textInputsIn } from '../text/calls.js'
import { addApart } from './joins/apart.js'
import { Chain } from './chain.js'
import { Estimator } from './joins/estimator.js'
import { estimateFiltered } from './filters/filters.js'
import {
  callsService,
  type JoinOperand,
  OperandCollector,
  type PatternOperand,
} from './joins/join-operands.js'
import type { Estimate } from './joins/join-costs.js'
import { addJoin } from './joins/joins.js'
import { isModifier } from './modifiers.js'
import { addPattern } from './patterns.js'
import type { PlanContext } from './plan-context.js'
import { inputsFirst } from './text-calls.js'
import { intersection, Variables } from './variables.js'

/** Rows are written out as they are, or else compared by id, with or without their repeats. */
export type Use = 'output' | 'multiset' | 'set'

const LEVELS_PER_STACK = 64

/**
 * Turns a pattern into a pipeline.
 *
 * SPARQL defines each part of a pattern by itself, and joins the parts afterwards. It is far faster
 * to feed the rows so far into the next part, whose scans then seek instead of reading everything.
 * The planner does that wherever the part cannot tell, and evaluates the others apart.
 *
 * Planning can pause like any other work, since a request can have a hundred thousand triples.
 */
export class Planner implements PlanContext {
  readonly execution: Execution
  readonly optimizes: boolean
  readonly variables: Variables
  readonly estimator: Estimator
  readonly calls: CallContext
  readonly #operands = new Map<Pattern, { graph: GraphOperand; operands: JoinOperand[] }>()
  #depth = 0

  constructor(execution: Execution) {
    this.execution = execution
    this.optimizes = execution.options.optimize !== false
    this.variables = new Variables(execution)
    this.estimator = new Estimator(this)
    this.calls = new CallContext(execution)
  }

  /** @param needed The slots that will be read from the pipeline's rows. */
  *plan(pattern: Pattern, needed: Iterable<Slot>, use: Use): Work<Pipeline> {
    const chain = Chain.root()
    yield* this.join(pattern, chain, IN_DEFAULT_GRAPH)
    const pipeline = chain.pipeline()
    const slots = new Set(needed)
    pipeline.prune({
      slots,
      duplicates: use !== 'set' || !this.optimizes,
      stopsEarly: use === 'set' && slots.size === 0,
      uncompared: use === 'output' && this.optimizes ? new Set(slots) : NO_SLOTS,
      memory: this.execution.memory,
    })
    return pipeline
  }

  *join(pattern: Pattern, chain: Chain, graph: GraphOperand): Work {
    for (const operands of yield* inputsFirst(this, yield* this.operandsOf(pattern, graph))) {
      yield* this.descend(addJoin(this, chain, operands))
    }
  }

  /** Runs work one level down. A long chain of OPTIONALs is a deep tree, too deep for one stack. */
  *descend<Result>(work: Work<Result>): Work<Result> {
    const needsNewStack = ++this.#depth % LEVELS_PER_STACK === 0
    const result = yield* needsNewStack ? awaited(Promise.resolve(work).then(finish)) : work
    this.#depth--
    return result
  }

  *operandsOf(pattern: Pattern, graph: GraphOperand): Work<readonly JoinOperand[]> {
    const known = this.#operands.get(pattern)
    if (known?.graph === graph) return known.operands
    const collector = new OperandCollector(this.variables, this.execution)
    yield* collector.collect(pattern, graph)
    const { operands } = collector
    this.#operands.set(pattern, { graph, operands })
    return operands
  }

  estimateFilter({ input, conditions }: Filter, graph: GraphOperand): Work<Estimate> {
    return estimateFiltered(this, Chain.root(), graph, input, conditions)
  }

  *joinWhole(operand: PatternOperand, chain: Chain): Work {
    const { pattern, graph } = operand
    if (this.#canBeFed(operand, chain)) return yield* addPattern(this, chain, graph, pattern)
    yield* addApart(this, chain, operand, apart => this.feed(pattern, apart, graph))
  }

  feed(pattern: Pattern, chain: Chain, graph: GraphOperand): Work {
    return addPattern(this, chain, graph, pattern)
  }

  /** Whether feeding the chain's rows into the pattern gives the same as joining them with it. */
  #canBeFed(operand: PatternOperand, chain: Chain): boolean {
    const { pattern } = operand
    if (isModifier(pattern) || pattern.type === 'table') return false
    if (chain.isUnit || pattern.type === 'service') return true
    if (!this.optimizes && !callsService(operand) && textInputsIn(pattern).length === 0) {
      return false
    }

    const { variables, execution } = this
    const readers = pattern.type === 'lateral' ? [pattern.right] : expressionsOf(pattern)
    if (readers.some(reader => isVolatileIn(reader, execution))) return false
    // A variable that the pattern tests must not arrive bound, unless it would bind it anyway.
    const tested = variables.mentioned(readers)
    if ('right' in pattern) addAll(tested, variables.signature(pattern.right).possible)
    const base = 'left' in pattern ? pattern.left : 'input' in pattern ? pattern.input : pattern
    const { certain } = variables.signature(base)
    const { parameters, rebound } = chain.correlation
    const isOuter = (slot: Slot): boolean => parameters.has(slot) && !rebound.has(slot)
    const leaks = (slot: Slot): boolean =>
      chain.possible.has(slot) && !isOuter(slot) && !certain.has(slot)
    if ([...tested].some(leaks)) return false
    if (pattern.type !== 'extend') return true
    const assigned = variables.slotsIn(pattern.assignments.map(({ variable }) => variable))
    return intersection([assigned, chain.possible]).size === 0
  }
}
