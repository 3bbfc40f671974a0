import {
  addDecimals,
  type Decimal,
  divideDecimals,
  multiplyDecimals,
  negateDecimal,
} from '../../model/xsd/decimal.js'
import {
  addIntegers,
  type Integer,
  multiplyIntegers,
  negateInteger,
} from '../../model/xsd/integer.js'
import { commonKind, toDecimal, toFloating } from '../../model/xsd/numeric.js'
import {
  decimalValue,
  floatingValue,
  integerValue,
  isDateTime,
  isDuration,
  type NumericValue,
  type Value,
} from '../../model/xsd/value.js'
import type { FunctionContext } from './call.js'

export type Operator = '+' | '-' | '*' | '/'

/**
 * An operation on bigints cannot be interrupted, so exact operands are limited to this many
 * digits. Past it they overflow, which XPath allows for (FOAR0002).
 */
const MAX_DIGITS = 10_000
const TOO_LARGE = 10n ** BigInt(MAX_DIGITS)
const TOO_SMALL = -TOO_LARGE

export function isTooLarge(value: Value): boolean {
  if (typeof value.value === 'number') return false
  if (value.kind === 'integer') return overflows(value.value)
  if (value.kind === 'decimal') return decimalOverflows(value.value)
  if (isDuration(value)) return decimalOverflows(value.value.seconds)
  return isDateTime(value) && value.value.fraction.length > MAX_DIGITS
}

function overflows(integer: Integer): boolean {
  return typeof integer === 'bigint' && (integer >= TOO_LARGE || integer <= TOO_SMALL)
}

function decimalOverflows({ coefficient, scale }: Decimal): boolean {
  return scale > MAX_DIGITS || overflows(coefficient)
}

/** A product is as long as both its factors together. */
export function reserveProduct(
  left: NumericValue,
  right: NumericValue,
  context: FunctionContext,
): void {
  const bytes = bigintBytes(left) + bigintBytes(right)
  if (bytes > 0) context.reserve(bytes)
}

function bigintBytes(number: NumericValue): number {
  const digits = number.kind === 'decimal' ? number.value.coefficient : number.value
  return typeof digits === 'bigint' ? digits.toString(16).length / 2 : 0
}

/** XPath's `op:numeric-*`. Gives nothing for an exact division by zero. */
export function calculate(
  operator: Operator,
  left: NumericValue,
  right: NumericValue,
): NumericValue | undefined {
  if (left.kind === 'integer' && right.kind === 'integer' && operator !== '/') {
    if (operator === '*') return integerValue(multiplyIntegers(left.value, right.value))
    const addend = operator === '+' ? right.value : negateInteger(right.value)
    return integerValue(addIntegers(left.value, addend))
  }
  const kind = commonKind(left, right)
  if (kind === 'float' || kind === 'double') {
    return floatingValue(kind, onDoubles(operator, toFloating(kind, left), toFloating(kind, right)))
  }
  const result = onDecimals(operator, toDecimal(left), toDecimal(right))
  return result && decimalValue(result)
}

function onDoubles(operator: Operator, left: number, right: number): number {
  switch (operator) {
    case '+':
      return left + right
    case '-':
      return left - right
    case '*':
      return left * right
    case '/':
      return left / right
  }
}

export function onDecimals(operator: Operator, left: Decimal, right: Decimal): Decimal | undefined {
  switch (operator) {
    case '+':
      return addDecimals(left, right)
    case '-':
      return addDecimals(left, negateDecimal(right))
    case '*':
      return multiplyDecimals(left, right)
    case '/':
      return divideDecimals(left, right)
  }
}

export function negate(number: NumericValue): NumericValue {
  if (number.kind === 'integer') return integerValue(negateInteger(number.value))
  if (number.kind === 'decimal') return decimalValue(negateDecimal(number.value))
  return floatingValue(number.kind, -number.value)
}
