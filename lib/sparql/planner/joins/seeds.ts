/** Which of the values outside a pattern may be handed in, where it is evaluated apart. */
import type { Pattern } from '../../algebra/algebra.js'
import { childPatterns, walk } from '../../algebra/traverse.js'
import type { Slot } from '../../runtime/batch.js'
import { NO_SLOTS } from '../../runtime/step.js'
import { textInputsIn } from '../../text/calls.js'
import { intersection, type Variables } from '../variables.js'

/**
 * The variables by which the solutions fall into parts that can be computed each by itself: those
 * that are always bound, and that every SELECT projects and every GROUP BY has as a key. A LIMIT or
 * an OFFSET depends on all the solutions below it.
 */
export function seedsOf(pattern: Pattern, variables: Variables): ReadonlySet<Slot> {
  const { certain } = variables.signature(pattern)
  switch (pattern.type) {
    case 'slice':
    case 'table':
    case 'lateral':
      return NO_SLOTS
    case 'distinct':
    case 'reduced':
    case 'project':
    case 'order':
    case 'group':
    case 'filter':
    case 'extend':
      return intersection([certain, seedsOf(pattern.input, variables)])
    default:
      return certain
  }
}

/** Whether putting in a value for the variable, as EXISTS does, is the same as joining on it. */
export function joinsOn(pattern: Pattern, slot: Slot, variables: Variables): boolean {
  const binds = (part: Pattern): boolean => variables.signature(part).certain.has(slot)
  if (!binds(pattern)) return false
  const pending = [pattern]
  for (let part = pending.pop(); part; part = pending.pop()) {
    if (cannotTell(part, slot, binds, variables)) {
      for (const child of childPatterns(part)) pending.push(child)
    } else if (variables.mentioned([part]).has(slot)) {
      return false
    }
  }
  return true
}

/** Whether one part by itself gives the same if the variable comes bound. */
function cannotTell(
  part: Pattern,
  slot: Slot,
  binds: (part: Pattern) => boolean,
  variables: Variables,
): boolean {
  switch (part.type) {
    case 'bgp':
      return !variables.slotsIn(textInputsIn(part)).has(slot)
    case 'table':
    case 'join':
    case 'union':
      return true
    case 'path': {
      // A path of length zero holds for any given term, but joins only with a graph's nodes.
      let canBeEmpty = false
      walk(part.path, ({ type }) => !(canBeEmpty ||= type === 'path*' || type === 'path?'))
      return !canBeEmpty
    }
    case 'slice':
    case 'service':
    case 'lateral':
      return false
    case 'minus':
      return binds(part.left) && (binds(part.right) || !variables.mentioned([part.right]).has(slot))
    case 'graph':
      return variables.slotsIn([part.name]).has(slot) ? part.input.type === 'bgp' : true
    default:
      return binds(part) && binds(childPatterns(part)[0])
  }
}
