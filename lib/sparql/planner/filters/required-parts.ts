/** An OPTIONAL whose variable a filter cannot do without is a plain join, and free to come first. */
import type { Expression, Pattern } from '../../algebra/algebra.js'
import { filterOf, joinOf } from '../../algebra/build.js'
import { walk } from '../../algebra/traverse.js'
import type { Slot } from '../../runtime/batch.js'
import { addAll } from '../../runtime/step.js'
import { isCall } from './equalities.js'
import { intersection, union, type Variables } from '../variables.js'

/** These can have a value though an argument has none. */
const LENIENT = new Set(['bound', 'coalesce', 'if', '||', '&&', 'in', 'notin'])

/** The rewriting cannot pause, and its time grows with the square of these. */
const MOST_REQUIRED = 64

/** @param outer What may be bound before the pattern. */
export function withRequiredParts(
  input: Pattern,
  conditions: readonly Expression[],
  outer: ReadonlySet<Slot>,
  variables: Variables,
): Pattern {
  const { certain, possible } = variables.signature(input)
  if (certain.size === possible.size) return input
  const required = [...union(conditions.map(condition => requiredBy(condition, variables)))]
  const optional = required.filter(slot => !certain.has(slot) && !outer.has(slot))
  if (optional.length > MOST_REQUIRED) return input
  const slots = optional.filter(slot => variables.binders(input, slot) === 1)
  const binds = (part: Pattern): boolean => {
    const { possible } = variables.signature(part)
    return slots.some(slot => possible.has(slot))
  }
  let hasChanged = false
  const rewrite = (part: Pattern): Pattern => {
    if (!binds(part)) return part
    switch (part.type) {
      case 'leftjoin':
        if (!binds(part.right)) return { ...part, left: rewrite(part.left) }
        hasChanged = true
        return filterOf(part.conditions, joinOf([rewrite(part.left), part.right]))
      case 'minus':
        return { ...part, left: rewrite(part.left) }
      case 'join':
      case 'union':
        return { ...part, patterns: part.patterns.map(rewrite) }
      case 'filter':
      case 'extend':
        return { ...part, input: rewrite(part.input) }
      default:
        return part
    }
  }
  const rewritten = rewrite(input)
  // An OPTIONAL inside the one that has gone may be needed too.
  return hasChanged ? withRequiredParts(rewritten, conditions, outer, variables) : input
}

/** The variables without which a condition cannot hold. */
function requiredBy(condition: Expression, variables: Variables): Set<Slot> {
  const inArguments = (args: readonly Expression[]): Set<Slot>[] =>
    args.map(arg => requiredBy(arg, variables))
  if (isCall(condition, '&&')) return union(inArguments(condition.args))
  if (isCall(condition, '||')) return intersection(inArguments(condition.args))
  const slots = new Set<Slot>()
  walk(isCall(condition, 'bound', 'in') ? condition.args[0] : condition, node => {
    if (node.type === 'term') addAll(slots, variables.slotsIn([node.term]))
    return node.type === 'extension' || (node.type === 'call' && !LENIENT.has(node.name))
  })
  return slots
}
