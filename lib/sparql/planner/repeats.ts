import type * as RDF from '@rdfjs/types'
import type { Pattern } from '../algebra/algebra.js'
import { hasTextQuery } from '../text/calls.js'
import type { PlanContext } from './plan-context.js'

/** Whether no two solutions of a pattern agree in these variables, so that DISTINCT can do nothing. */
export function isUniqueKey(
  { variables, optimizes }: PlanContext,
  key: readonly (RDF.Term | undefined)[],
  pattern: Pattern,
): boolean {
  if (!optimizes || !hasNoRepeats(pattern)) return false
  const slots = variables.slotsIn(key)
  return [...variables.signature(pattern).possible].every(slot => slots.has(slot))
}

/** A graph is a set, so a triple matches in each way once. Its index can then count the ways. */
function hasNoRepeats(pattern: Pattern): boolean {
  switch (pattern.type) {
    case 'bgp':
      return pattern.triples.length === 1 && !hasTextQuery(pattern.triples)
    case 'filter':
    case 'graph':
    case 'order':
      return hasNoRepeats(pattern.input)
    default:
      return false
  }
}
