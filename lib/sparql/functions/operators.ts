import { compareValues, equalValues } from '../../model/xsd/compare.js'
import {
  booleanValue,
  isDateTime,
  isNumeric,
  type Value,
  withoutTerm,
} from '../../model/xsd/value.js'
import { calculate, isTooLarge, negate, type Operator, reserveProduct } from './arithmetic.js'
import { type FunctionContext, type Implementation, type Implementations, unary } from './call.js'
import { calculateTemporal, negateTemporal } from './date-arithmetic.js'

/** SPARQL 1.2 §17.2.2, where language-tagged and ill-typed literals are errors. */
export function effectiveBoolean(value: Value | undefined): boolean | undefined {
  switch (value?.kind) {
    case 'boolean':
      return value.value
    case 'string':
    case 'integer':
    case 'float':
    case 'double':
      return Boolean(value.value)
    case 'decimal':
      return value.value.coefficient !== 0
    default:
      return undefined
  }
}

function equality(expected: boolean): Implementation {
  return () => args => {
    const equal = equalValues(args[0], args[1])
    return equal === undefined ? undefined : booleanValue(equal === expected)
  }
}

/** `compareValues`, with a warning where dates have no order, since few expect a filter to drop those. */
export function orderOf(left: Value, right: Value, context: FunctionContext): number | undefined {
  const order = compareValues(left, right)
  if (order !== undefined || !isDateTime(left) || !isDateTime(right)) return order
  const [first, second] = [left.kind, right.kind].sort()
  const problem =
    first === second
      ? `An xsd:${first} with a time zone has no order against a near one without`
      : `An xsd:${first} has no order against an xsd:${second}`
  const advice = second.startsWith('date') ? '. Cast both with xsd:dateTime()' : ''
  context.warn(`${problem}, so the comparison is an error and FILTER drops the row${advice}`)
  return undefined
}

function comparison(holds: (order: number) => boolean): Implementation {
  return context => args => {
    const order = orderOf(args[0], args[1], context)
    return order === undefined ? undefined : booleanValue(holds(order))
  }
}

function arithmetic(
  operator: Operator,
  prefix?: (value: Value) => Value | undefined,
): Implementation {
  return context => args => {
    if (args.length === 1) return prefix?.(args[0])
    const left = args[0]
    const right = args[1]
    if (isTooLarge(left) || isTooLarge(right)) return undefined
    if (!isNumeric(left) || !isNumeric(right)) return calculateTemporal(operator, left, right)
    if (operator === '*') reserveProduct(left, right, context)
    return calculate(operator, left, right)
  }
}

export const OPERATORS = {
  '!': unary(value => {
    const truth = effectiveBoolean(value)
    return truth === undefined ? undefined : booleanValue(!truth)
  }),
  '=': equality(true),
  '!=': equality(false),
  '<': comparison(order => order < 0),
  '<=': comparison(order => order <= 0),
  '>': comparison(order => order > 0),
  '>=': comparison(order => order >= 0),
  '+': arithmetic('+', value => (isNumeric(value) ? withoutTerm(value) : undefined)),
  '-': arithmetic('-', value => (isNumeric(value) ? negate(value) : negateTemporal(value))),
  '*': arithmetic('*'),
  '/': arithmetic('/'),
} satisfies Implementations
