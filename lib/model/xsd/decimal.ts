import {
  addIntegers,
  compareNumbers,
  fromBigInt,
  fromDigits,
  type Integer,
  multiplyIntegers,
  negateInteger,
  powerOfTen,
} from './integer.js'

/** Exactly `coefficient / 10 ** scale`, with the smallest scale that is not negative. */
class Decimal {
  declare readonly coefficient: Integer
  declare readonly scale: number
  /** The nearest double, which settles nearly every comparison. */
  declare readonly nearest: number

  constructor(coefficient: Integer, scale: number) {
    this.coefficient = coefficient
    this.scale = scale
    this.nearest = nearestDouble(coefficient, scale)
  }
}

export type { Decimal }

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/

/** The digits that a quotient keeps, both after the point and in all (XSD 1.0 Part 2 §3.2.3). */
const QUOTIENT_DIGITS = 18

export function decimal(coefficient: Integer, scale = 0): Decimal {
  if (typeof coefficient === 'bigint') {
    if (scale > 0 && coefficient % 10n === 0n) return fromScaledDigits(String(coefficient), scale)
  } else {
    for (; scale > 0 && coefficient % 10 === 0; scale--) coefficient /= 10
  }
  return new Decimal(coefficient, scale)
}

function nearestDouble(coefficient: Integer, scale: number): number {
  const divisor = powerOfTen(Math.min(scale, 16))
  // Dividing one exact double by another rounds correctly.
  if (typeof coefficient === 'number' && typeof divisor === 'number') return coefficient / divisor
  return Number(`${coefficient}e-${scale}`)
}

function fromScaledDigits(digits: string, scale: number): Decimal {
  const zeros = Math.min(scale, digits.length - withoutTrailingZeros(digits).length)
  return decimal(fromDigits(digits.slice(0, digits.length - zeros)), scale - zeros)
}

/** A loop, since `/0+$/` takes quadratic time. */
export function withoutTrailingZeros(digits: string): string {
  let end = digits.length
  while (digits[end - 1] === '0') end--
  return digits.slice(0, end)
}

export function parseDecimal(text: string): Decimal | undefined {
  if (!DECIMAL.test(text)) return undefined
  const point = text.indexOf('.')
  if (point < 0) return decimal(fromDigits(text))
  const fraction = withoutTrailingZeros(text.slice(point + 1))
  const digits = text.slice(0, point) + fraction
  return decimal(digits === '+' || digits === '-' ? 0 : fromDigits(digits), fraction.length)
}

/** The decimal that a finite number's `toExponential` text spells. */
export function fromExponential(text: string): Decimal {
  const [mantissa, exponent] = text.split('e')
  const [whole, fraction = ''] = mantissa.split('.')
  const scale = fraction.length - Number(exponent)
  return decimal(fromDigits(whole + fraction + '0'.repeat(Math.max(0, -scale))), Math.max(0, scale))
}

/** The shortest form: a whole number has no point. */
export function formatDecimal({ coefficient, scale }: Decimal): string {
  if (scale === 0) return String(coefficient)
  const sign = coefficient < 0 ? '-' : ''
  const digits = String(coefficient)
    .slice(sign.length)
    .padStart(scale + 1, '0')
  return `${sign}${digits.slice(0, -scale)}.${digits.slice(-scale)}`
}

function coefficientAt(value: Decimal, scale: number): Integer {
  if (scale === value.scale) return value.coefficient
  return multiplyIntegers(value.coefficient, powerOfTen(scale - value.scale))
}

export function compareDecimals(left: Decimal, right: Decimal): number {
  if (left.nearest !== right.nearest) return left.nearest < right.nearest ? -1 : 1
  const scale = Math.max(left.scale, right.scale)
  return compareNumbers(coefficientAt(left, scale), coefficientAt(right, scale))
}

export function addDecimals(left: Decimal, right: Decimal): Decimal {
  const scale = Math.max(left.scale, right.scale)
  return decimal(addIntegers(coefficientAt(left, scale), coefficientAt(right, scale)), scale)
}

export function negateDecimal({ coefficient, scale }: Decimal): Decimal {
  return decimal(negateInteger(coefficient), scale)
}

export function multiplyDecimals(left: Decimal, right: Decimal): Decimal {
  return decimal(multiplyIntegers(left.coefficient, right.coefficient), left.scale + right.scale)
}

/** Cuts off a quotient that does not end. Gives nothing for a division by zero. */
export function divideDecimals(left: Decimal, right: Decimal): Decimal | undefined {
  if (right.coefficient === 0) return undefined
  const exact = shortQuotient(left, right)
  if (exact) return exact
  const leadingZeros = Math.max(0, magnitude(right) - magnitude(left))
  const scale = Math.max(QUOTIENT_DIGITS + leadingZeros, left.scale)
  const dividend = BigInt(coefficientAt(left, scale + right.scale))
  return decimal(fromBigInt(dividend / BigInt(right.coefficient)), scale)
}

/** A quotient that ends within the digits of a safe integer needs no bigint. */
function shortQuotient(left: Decimal, right: Decimal): Decimal | undefined {
  let dividend = left.coefficient
  const divisor = right.coefficient
  if (typeof dividend !== 'number' || typeof divisor !== 'number') return undefined
  let scale = left.scale - right.scale
  for (; scale <= QUOTIENT_DIGITS && Number.isSafeInteger(dividend); scale++, dividend *= 10) {
    if (scale >= 0 && dividend % divisor === 0) return decimal(dividend / divisor + 0, scale)
  }
  return undefined
}

/** How many places before the point the first digit stands. */
function magnitude({ coefficient, scale }: Decimal): number {
  return String(coefficient).length - (coefficient < 0 ? 1 : 0) - scale
}

export function truncateDecimal({ coefficient, scale }: Decimal): Integer {
  const divisor = powerOfTen(scale)
  if (typeof coefficient === 'number' && typeof divisor === 'number') {
    return (coefficient - (coefficient % divisor)) / divisor + 0
  }
  return fromBigInt(BigInt(coefficient) / BigInt(divisor))
}

export function floorDecimal(value: Decimal): Integer {
  const whole = truncateDecimal(value)
  return value.scale > 0 && value.coefficient < 0 ? addIntegers(whole, -1) : whole
}

export function ceilDecimal(value: Decimal): Integer {
  return negateInteger(floorDecimal(negateDecimal(value)))
}

/** A half goes up, as in `fn:round`. */
export function roundDecimal(value: Decimal): Integer {
  return floorDecimal(addDecimals(value, decimal(5, 1)))
}
