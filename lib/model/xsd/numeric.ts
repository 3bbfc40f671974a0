import { compareDecimals, type Decimal, decimal, fromExponential } from './decimal.js'
import { shortestExponential } from './floating.js'
import { compareNumbers } from './integer.js'
import type { NumericValue } from './value.js'

/** The type that both operands are promoted to (XPath 3.1 §B.1). */
export function commonKind(left: NumericValue, right: NumericValue): NumericValue['kind'] {
  if (left.kind === right.kind) return left.kind
  if (left.kind === 'double' || right.kind === 'double') return 'double'
  return left.kind === 'float' || right.kind === 'float' ? 'float' : 'decimal'
}

export function toDouble(number: NumericValue): number {
  return number.kind === 'decimal' ? number.value.nearest : Number(number.value)
}

export function toFloating(kind: 'float' | 'double', number: NumericValue): number {
  return kind === 'float' ? Math.fround(toDouble(number)) : toDouble(number)
}

/** A float or double must be finite, and gives the decimal that its shortest text spells. */
export function toDecimal(number: NumericValue): Decimal {
  if (number.kind === 'decimal') return number.value
  if (number.kind === 'integer') return decimal(number.value)
  return fromExponential(shortestExponential(number.kind, number.value))
}

export function isFiniteNumeric(number: NumericValue): boolean {
  return number.kind === 'integer' || number.kind === 'decimal' || Number.isFinite(number.value)
}

/** Compares after promotion. NaN is unordered, and gives NaN. */
export function compareNumerics(left: NumericValue, right: NumericValue): number {
  if (left.kind === 'integer' && right.kind === 'integer') {
    return compareNumbers(left.value, right.value)
  }
  const kind = commonKind(left, right)
  if (kind === 'float' || kind === 'double') {
    return compareNumbers(toFloating(kind, left), toFloating(kind, right))
  }
  return (
    compareNumbers(toDouble(left), toDouble(right)) ||
    compareDecimals(toDecimal(left), toDecimal(right))
  )
}
