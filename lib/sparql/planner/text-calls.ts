/** Where the calls of `text:query` go in a join. */
import type * as RDF from '@rdfjs/types'
import { awaited, type Work } from '../../support/work.js'
import type { Slot } from '../runtime/batch.js'
import type { Step } from '../runtime/step.js'
import { malformed, textInputsIn } from '../text/calls.js'
import type { Chain } from './chain.js'
import type { JoinOperand, TextOperand } from './joins/join-operands.js'
import type { PlanContext } from './plan-context.js'

const MOST_OUTPUTS = 5

/**
 * Splits a join into groups to plan in turn, so that a call whose arguments are variables comes
 * after what is written before it, and after whatever binds them.
 */
export function* inputsFirst(
  { variables, estimator }: PlanContext,
  operands: readonly JoinOperand[],
): Work<(readonly JoinOperand[])[]> {
  if (operands.length < 2) return [operands]
  const inputsOf = (operand: JoinOperand): readonly RDF.Term[] => {
    if (operand.type === 'text') return operand.call.inputs
    return operand.type === 'pattern' ? textInputsIn(operand.pattern) : []
  }
  const needs = new Map<JoinOperand, Set<Slot>>()
  for (const operand of operands) {
    const inputs = variables.slotsIn(inputsOf(operand))
    if (inputs.size > 0) needs.set(operand, inputs)
  }
  if (needs.size === 0) return [operands]

  const groups: JoinOperand[][] = []
  const waiting = new Set(operands)
  function* addAfterItsSources(operand: JoinOperand, earlier: JoinOperand[]): Work {
    const inputs = [...needs.get(operand)!]
    waiting.delete(operand)
    for (const other of waiting) {
      const { domains } = yield* estimator.of(other)
      if (!inputs.some(slot => domains.has(slot) && !needs.get(other)?.has(slot))) continue
      if (needs.has(other)) {
        yield* addAfterItsSources(other, earlier.splice(0))
        continue
      }
      // A triple term cannot go without its triple, which is written before it.
      const first = other.type === 'tripleTerm' ? 0 : operands.indexOf(other)
      for (const source of operands.slice(first, operands.indexOf(other) + 1)) {
        if (!needs.has(source) && waiting.delete(source)) earlier.push(source)
      }
    }
    groups.push(earlier, [operand])
  }
  const earlier: JoinOperand[] = []
  for (const operand of waiting) {
    if (needs.has(operand)) yield* addAfterItsSources(operand, earlier.splice(0))
    else if (waiting.delete(operand)) earlier.push(operand)
  }
  return [...groups, earlier].filter(group => group.length > 0)
}

export function* textSearchStep(
  { variables, execution }: PlanContext,
  chain: Chain,
  { call, graph }: TextOperand,
): Work<Step> {
  if (call.outputs.length > MOST_OUTPUTS) throw malformed(`has only ${MOST_OUTPUTS} results`)
  if (call.outputs.slice(1).some(({ termType }) => termType !== 'Variable')) {
    throw malformed('needs variables for its results after the subject')
  }
  if ([...call.outputs, ...call.inputs].some(({ termType }) => termType === 'Quad')) {
    throw malformed('cannot take a triple term')
  }
  const [outputs, inputs] = [call.outputs, call.inputs].map(terms =>
    terms.map(term => variables.operand(term)),
  )
  const unbound = inputs.findIndex(({ slot }) => slot !== undefined && !chain.possible.has(slot))
  if (unbound >= 0) {
    throw malformed(`needs a value for ?${call.inputs[unbound].value}, which nothing binds first`)
  }
  const { TextSearch } = yield* awaited(import('../text/text-search.js'))
  return new TextSearch({ outputs, inputs, graph }, execution)
}
