import { rankOf } from '../../../model/term-order.js'
import { decimal } from '../../../model/xsd/decimal.js'
import { toDouble } from '../../../model/xsd/numeric.js'
import {
  decimalValue,
  floatingValue,
  integerValue,
  isDateTime,
  type NumericValue,
  type Value,
} from '../../../model/xsd/value.js'
import { IdPages } from './id-pages.js'

/**
 * What kind of quantity a term is. With a double beside it, that settles most comparisons and sums
 * without the term. Numbers come last, and a decimal's shape is `DECIMAL` plus its scale.
 */
export const Shape = {
  UNPARSED: 0,
  OTHER: 1,
  /** A dateTime, whose magnitude leaves out fractions of a second. */
  DATE_TIME: 2,
  LOCAL_DATE: 3,
  ZONED_DATE: 4,
  /** An integer or decimal with more digits than a double keeps. */
  ROUNDED: 5,
  FLOAT: 6,
  DOUBLE: 7,
  INTEGER: 8,
  DECIMAL: 9,
} as const

/** A decimal with this many digits can be had back from its nearest double. */
const EXACT_DIGITS = 15
export const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) =>
  Number(`1e${exponent}`),
)
const PAGE_BITS = 12
const PAGE_MASK = (1 << PAGE_BITS) - 1

export function shapeOf(value: Value): number {
  switch (value.kind) {
    case 'integer':
      return typeof value.value === 'number' ? Shape.INTEGER : Shape.ROUNDED
    case 'decimal': {
      const { coefficient, scale } = value.value
      const exact =
        Math.abs(Number(coefficient)) < POWERS_OF_TEN[EXACT_DIGITS] && scale <= EXACT_DIGITS
      return exact ? Shape.DECIMAL + scale : Shape.ROUNDED
    }
    case 'float':
      return Shape.FLOAT
    case 'double':
      return Shape.DOUBLE
    case 'dateTime':
      return typeof value.value.instant === 'number' ? Shape.DATE_TIME : Shape.OTHER
    case 'date':
      if (typeof value.value.instant !== 'number') return Shape.OTHER
      return value.value.offset === undefined ? Shape.LOCAL_DATE : Shape.ZONED_DATE
    default:
      return Shape.OTHER
  }
}

export function magnitudeOf(value: Value): number {
  switch (value.kind) {
    case 'integer':
    case 'decimal':
    case 'float':
    case 'double':
      return toDouble(value)
    default:
      return isDateTime(value) ? Number(value.value.instant) : 0
  }
}

/**
 * Negative, zero or positive, as both `<` and ORDER BY would have it; or NaN if the magnitudes do
 * not tell. Rounding keeps order, so magnitudes that differ always tell.
 */
export function compareMagnitudes(
  leftShape: number,
  left: number,
  rightShape: number,
  right: number,
): number {
  if (leftShape === rightShape) {
    if (leftShape === Shape.OTHER) return NaN
    const rounded = leftShape === Shape.DATE_TIME || leftShape === Shape.ROUNDED
    return rounded && left === right ? NaN : left - right
  }
  if (leftShape < Shape.ROUNDED || rightShape < Shape.ROUNDED) return NaN
  const asFloats = leftShape === Shape.FLOAT || rightShape === Shape.FLOAT
  return (asFloats ? Math.fround(left) - Math.fround(right) : left - right) || NaN
}

/** The number that a shape and a magnitude stand for, if they tell it exactly. */
export function numberOf(shape: number, magnitude: number): NumericValue | undefined {
  if (shape === Shape.INTEGER) return integerValue(magnitude)
  if (shape === Shape.DOUBLE) return floatingValue('double', magnitude)
  if (shape === Shape.FLOAT) return floatingValue('float', magnitude)
  if (shape < Shape.DECIMAL) return undefined
  const scale = shape - Shape.DECIMAL
  return decimalValue(decimal(Math.round(magnitude * POWERS_OF_TEN[scale]), scale))
}

/** Shapes, ranks and magnitudes by id: up to twelve bytes a term. */
export class MagnitudeCache {
  readonly #shapes = new IdPages(PAGE_BITS, () => new Uint8Array(PAGE_MASK + 1))
  readonly #ranks = new IdPages(PAGE_BITS, () => new Uint8Array(PAGE_MASK + 1))
  readonly #magnitudes = new IdPages(PAGE_BITS, () => new Float64Array(PAGE_MASK + 1))
  readonly #offsets = new IdPages(PAGE_BITS, () => new Int16Array(PAGE_MASK + 1))

  shape(id: number): number {
    return this.#shapes.of(id)[id & PAGE_MASK]
  }

  /** As `rankOf`, but 0 for an id whose shape is not known. */
  rank(id: number): number {
    return this.#ranks.of(id)[id & PAGE_MASK]
  }

  /** Only for an id whose shape is known. */
  magnitude(id: number): number {
    return this.#magnitudes.of(id)[id & PAGE_MASK]
  }

  /** The time zone of a date whose shape is known, in minutes. With none, it is 0. */
  offset(id: number): number {
    return this.#offsets.of(id)[id & PAGE_MASK]
  }

  /** Gives the shape. */
  set(id: number, value: Value): number {
    const shape = shapeOf(value)
    this.#ranks.of(id)[id & PAGE_MASK] = rankOf(value)
    if (shape !== Shape.OTHER) this.#magnitudes.of(id)[id & PAGE_MASK] = magnitudeOf(value)
    if (isDateTime(value)) this.#offsets.of(id)[id & PAGE_MASK] = value.value.offset ?? 0
    return (this.#shapes.of(id)[id & PAGE_MASK] = shape)
  }
}
