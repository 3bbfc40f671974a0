/** Finds the equalities that a filter's condition implies. */
import { sameTerm } from '../../../model/terms.js'
import type { Expression, Pattern } from '../../algebra/algebra.js'
import { mapExpression } from '../../algebra/map-pattern.js'
import { childPatterns, walk } from '../../algebra/traverse.js'
import { isVolatileIn } from '../../expressions/traits.js'
import type { Slot } from '../../runtime/batch.js'
import type { Equality } from '../chain.js'
import type { PlanContext } from '../plan-context.js'
import type { Variables } from '../variables.js'

/** Definitions can name each other, so that writing them all out has no useful bound. */
const MOST_DEFINITIONS = 16
/** Each alternative of `||` is searched for each of the first one's equalities. */
const MOST_EQUALITIES = 8
/** These can warn, so they must not be tried on values that no solution has. */
const ORDERINGS = new Set(['<', '<=', '>', '>='])

type Call = Extract<Expression, { type: 'call' }>

export function isCall<Name extends Call['name']>(
  expression: Expression,
  ...names: Name[]
): expression is Call & { name: Name } {
  return expression.type === 'call' && names.includes(expression.name as Name)
}

/** The alternatives of `||`, and of IN with variables in its list. */
export function disjuncts(expression: Expression): readonly Expression[] {
  if (isCall(expression, '||')) return expression.args.flatMap(disjuncts)
  if (!isCall(expression, 'in') || !expression.args.slice(1).some(nameOf)) return [expression]
  const [needle, ...items] = expression.args
  return items.map(item => ({ type: 'call', name: '=', args: [needle, item] }))
}

/** Writes `?x = 1 || ?x = 2` as IN, which is defined as just that (§17.4.1.9) and takes one look-up. */
export function withLists(condition: Expression): Expression {
  if (!isCall(condition, '||')) return condition
  const lists = new Map<string, Expression[]>()
  const args: Expression[] = []
  for (const option of disjuncts(condition)) {
    const terms =
      isCall(option, '=', 'in') && option.args.every(arg => arg.type === 'term') ? option.args : []
    const [needle, ...items] =
      isCall(option, '=') && !nameOf(option.args[0]) ? terms.toReversed() : terms
    const name = needle && nameOf(needle)
    if (!name || items.some(nameOf)) {
      args.push(option)
      continue
    }
    if (!lists.has(name)) {
      lists.set(name, [needle])
      args.push({ type: 'call', name: 'in', args: lists.get(name)! })
    }
    for (const item of items) lists.get(name)!.push(item)
  }
  return args.length === 1 ? args[0] : { type: 'call', name: '||', args }
}

function nameOf(expression: Expression): string | undefined {
  const isVariable = expression.type === 'term' && expression.term.termType === 'Variable'
  return isVariable ? expression.term.value : undefined
}

/**
 * The condition with BIND's expressions in place of their variables, where those then read only
 * what is always bound.
 *
 * @param isBoundOnce Whether nothing but one part of `input` can bind a variable.
 */
export function withDefinitions(
  { variables, execution }: PlanContext,
  condition: Expression,
  input: Pattern,
  isBoundOnce: (slot: Slot) => boolean,
): Expression {
  if (condition.type !== 'term' && !isCall(condition, '=', 'sameTerm', 'in', '||')) return condition
  let budget = MOST_DEFINITIONS
  const expand = (expression: Expression, scope: Pattern): Expression => {
    if (expression.type !== 'term') {
      return mapExpression(
        expression,
        pattern => pattern,
        arg => expand(arg, scope),
      )
    }
    const [slot] = variables.slotsIn([expression.term])
    const found = isBoundOnce(slot) && budget-- > 0 && definitionOf(slot, scope, variables)
    if (!found || isVolatileIn(found.expression, execution)) return expression
    const expanded = expand(found.expression, found.scope)
    const { certain } = variables.signature(found.scope)
    return [...variables.mentioned([expanded])].every(read => certain.has(read))
      ? expanded
      : expression
  }
  return expand(condition, input)
}

/** What a BIND that every solution passes gives a variable, and the pattern that the BIND sees. */
function definitionOf(
  slot: Slot,
  pattern: Pattern,
  variables: Variables,
): { expression: Expression; scope: Pattern } | undefined {
  if (pattern.type === 'extend') {
    const { assignments } = pattern
    const at = assignments.findIndex(({ variable }) => variables.slot(variable) === slot)
    if (at >= 0) {
      const scope = { ...pattern, assignments: assignments.slice(0, at) }
      return { expression: assignments[at].expression, scope }
    }
  } else if (!['join', 'filter', 'leftjoin', 'minus'].includes(pattern.type)) {
    return undefined
  }
  const parts = 'left' in pattern ? [pattern.left] : childPatterns(pattern)
  const part = parts.find(each => variables.signature(each).possible.has(slot))
  return part && definitionOf(slot, part, variables)
}

export function equalitiesOf(condition: Expression, variables: Variables): Equality[] {
  if (isCall(condition, '&&')) {
    return condition.args.flatMap(arg => equalitiesOf(arg, variables)).slice(0, MOST_EQUALITIES)
  }
  if (isCall(condition, '||')) {
    return commonEqualities(condition.args.map(arg => equalitiesOf(arg, variables)))
  }
  if (!isCall(condition, '=', 'sameTerm', 'in') || !isPure(condition)) return []
  const { name, args } = condition
  return (name === 'in' ? [args] : [args, args.toReversed()]).flatMap(([key, ...values]) => {
    const keySlots = [...variables.mentioned([key])]
    const valueSlots = [...variables.mentioned(values)]
    if (keySlots.length === 0 || keySlots.some(slot => valueSlots.includes(slot))) return []
    if (values.length > 1 && valueSlots.length > 0) return []
    return { key, values, isExact: name === 'sameTerm', keySlots, valueSlots }
  })
}

/** Where each alternative compares one key with constants, the key is one of them all. */
function commonEqualities(alternatives: readonly Equality[][]): Equality[] {
  return alternatives[0].flatMap(first => {
    const matches = alternatives.map(equalities =>
      equalities.find(({ key, valueSlots }) => valueSlots.length === 0 && isSame(key, first.key)),
    )
    if (!matches.every(match => match !== undefined)) return []
    const values = matches.flatMap(match => match.values)
    return { ...matches[0], values, isExact: matches.every(({ isExact }) => isExact) }
  })
}

function isPure(expression: Expression): boolean {
  let pure = true
  walk(expression, node => {
    pure &&= !('pattern' in node) && !(node.type === 'call' && ORDERINGS.has(node.name))
    return pure
  })
  return pure
}

/** For a variable, or one call of one: no other key can be sought from constants. */
function isSame(left: Expression, right: Expression): boolean {
  if (left.type === 'term') return right.type === 'term' && sameTerm(left.term, right.term)
  return isCall(left, 'str') && isCall(right, 'str') && isSame(left.args[0], right.args[0])
}
