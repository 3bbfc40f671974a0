/** An exact integer: a number whenever that is safe and otherwise a bigint, so `===` compares. */
export type Integer = number | bigint

const INTEGER = /^[+-]?\d+$/
const LARGEST_SAFE = BigInt(Number.MAX_SAFE_INTEGER)
/** Text up to this length always fits a safe integer. */
const SAFE_DIGITS = 15
/** Enough for the quotients of everyday numbers. */
const POWERS_OF_TEN = Array.from({ length: 48 }, (_, at) => fromBigInt(10n ** BigInt(at)))

export function fromBigInt(value: bigint): Integer {
  return value >= -LARGEST_SAFE && value <= LARGEST_SAFE ? Number(value) : value
}

export function parseInteger(text: string): Integer | undefined {
  return INTEGER.test(text) ? fromDigits(text) : undefined
}

export function fromDigits(digits: string): Integer {
  // Adding zero, here and below, turns -0 into 0.
  return digits.length <= SAFE_DIGITS ? Number(digits) + 0 : fromBigInt(BigInt(digits))
}

export function addIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const sum = left + right
    if (Number.isSafeInteger(sum)) return sum
  }
  return fromBigInt(BigInt(left) + BigInt(right))
}

export function multiplyIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const product = left * right
    if (Number.isSafeInteger(product)) return product + 0
  }
  return fromBigInt(BigInt(left) * BigInt(right))
}

/** Rounds down, so that the rest is never negative. The divisor is positive. */
export function divideIntegers(
  value: Integer,
  divisor: number,
): { quotient: Integer; rest: number } {
  const signed = typeof value === 'number' ? value % divisor : Number(value % BigInt(divisor))
  const truncated =
    typeof value === 'number' ? (value - signed) / divisor : fromBigInt(value / BigInt(divisor))
  if (signed < 0) return { quotient: addIntegers(truncated, -1), rest: signed + divisor }
  return { quotient: truncated, rest: signed + 0 }
}

export function negateInteger(value: Integer): Integer {
  return value === 0 ? 0 : -value
}

export function powerOfTen(exponent: number): Integer {
  return exponent < POWERS_OF_TEN.length ? POWERS_OF_TEN[exponent] : 10n ** BigInt(exponent)
}

/** The sign of the difference, or NaN if either side is NaN. */
export function compareNumbers(left: Integer, right: Integer): number {
  if (left < right) return -1
  if (left > right) return 1
  return left === right ? 0 : NaN
}
