import type * as RDF from '@rdfjs/types'
import { RdfError } from '../../support/errors.js'
import type { Work } from '../../support/work.js'
import type { Expression } from '../algebra/algebra.js'
import { type Binding, Extend } from '../operators/extend.js'
import type { Slot } from '../runtime/batch.js'
import type { GraphOperand } from '../runtime/id-pattern.js'
import type { Chain } from './chain.js'
import { compilerAt } from './filters/conditions.js'
import type { PlanContext } from './plan-context.js'
import { hasExists } from './rewrite.js'
import { isConstantTerm } from './variables.js'

/** Without a variable, the result goes to a temporary. */
export interface Computation {
  variable?: RDF.Variable
  expression: Expression
}

/** Adds the computations, each of which sees those before it, and gives their slots. */
export function* addComputations(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  computations: readonly Computation[],
): Work<Slot[]> {
  let group: (Binding & Computation & { volatile: boolean })[] = []
  const closeGroup = (): void => {
    if (group.length === 0) return
    const extend = new Extend(group)
    extend.volatile = group.some(({ volatile }) => volatile)
    const detail = group.flatMap(({ variable, expression }) => [variable ?? [], expression].flat())
    chain.add(extend, chain.rows, detail)
    group = []
  }

  const { clock } = planner.execution
  const slots: Slot[] = []
  for (const { variable, expression } of computations) {
    if (clock.due) yield clock.pause()
    // EXISTS is a step of its own, which must come after the assignments that it can see.
    if (hasExists(expression)) closeGroup()
    const compiler = yield* compilerAt(planner, chain, graph, expression)
    const identifier = compiler.identifier(expression)
    const slot = variable ? assignedSlot(planner, variable) : planner.variables.temporary()
    const { reads, volatile } = compiler
    const copies = expression.type === 'term'
    group.push({ slot, identifier, reads, copies, volatile, variable, expression })
    if (variable) chain.possible.add(slot)
    if (variable && isConstantTerm(expression)) {
      chain.certain.add(slot)
      chain.domains.set(slot, 1)
    }
    slots.push(slot)
  }
  closeGroup()
  return slots
}

/** The slot that holds each expression: a bare variable's own, or else one that is computed. */
export function* slotsForExpressions(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  computations: readonly Computation[],
): Work<Slot[]> {
  const own = computations.map(({ variable, expression }) =>
    !variable && expression.type === 'term' && expression.term.termType === 'Variable'
      ? planner.variables.slot(expression.term)
      : undefined,
  )
  const rest = computations.filter((_, at) => own[at] === undefined)
  const computed = yield* addComputations(planner, chain, graph, rest)
  let next = 0
  return own.map(slot => slot ?? computed[next++])
}

export function assignedSlot(planner: PlanContext, variable: RDF.Variable): Slot {
  const slot = planner.variables.slot(variable)
  if (slot !== undefined) return slot
  const message = `The query assigns to ?${variable.value}, so "bindings" cannot give it a value`
  throw new RdfError('INVALID_QUERY', message)
}
