import { decimal } from '../../../model/xsd/decimal.js'
import {
  decimalValue,
  floatingValue,
  integerValue,
  isNumeric,
  type NumericValue,
  type Value,
} from '../../../model/xsd/value.js'
import type { Evaluate } from '../../expressions/types.js'
import { calculate, isTooLarge } from '../../functions/arithmetic.js'
import { type Accumulator, createAggregate } from '../../functions/index.js'
import { idAt, type Slot } from '../../runtime/batch.js'
import { magnitudeOf, POWERS_OF_TEN, Shape, shapeOf } from '../../runtime/terms/magnitudes.js'
import type { MemoryAccount } from '../../../support/memory-account.js'
import type { TermTable } from '../../runtime/terms/term-table.js'
import { type GroupedRows, lengthened } from './grouped-rows.js'

/** The scale of a total that has had only integers, and so is one. */
const INTEGRAL = Shape.INTEGER - Shape.DECIMAL
/** The scales of totals that have had only doubles, and only floats. */
const DOUBLES = Shape.DOUBLE - Shape.DECIMAL
const FLOATS = Shape.FLOAT - Shape.DECIMAL
const BYTES_PER_OVERFLOW = 160
/** A product of floats rounds otherwise than their sum, so it stands in only for a long one. */
const MOST_ADDITIONS = 256

/**
 * SUM and AVG, with no object made for a row. Integers and decimals add up exactly, as
 * a whole number of the smallest unit among them. What does not fit goes to the general accumulator.
 */
export class Totals {
  #units: Float64Array = new Float64Array(0)
  #scales: Float64Array = new Float64Array(0)
  #counts: Float64Array = new Float64Array(0)
  readonly #overflows = new Map<number, Accumulator>()
  readonly #argument: Slot | Evaluate
  readonly #averages: boolean
  readonly #terms: TermTable
  readonly #memory: MemoryAccount
  readonly #startSum: () => Accumulator

  constructor(
    argument: Slot | Evaluate,
    averages: boolean,
    terms: TermTable,
    memory: MemoryAccount,
  ) {
    this.#argument = argument
    this.#averages = averages
    this.#terms = terms
    this.#memory = memory
    this.#startSum = createAggregate('sum', { hold: bytes => memory.charge(bytes) })
  }

  reserve(groups: number): void {
    this.#units = lengthened(this.#units, groups)
    this.#scales = lengthened(this.#scales, groups).fill(INTEGRAL, this.#scales.length)
    this.#counts = lengthened(this.#counts, groups)
  }

  add({ batch, groups, weights }: GroupedRows, from: number, to: number): void {
    const argument = this.#argument
    const terms = this.#terms
    for (let row = from; row < to; row++) {
      const group = groups[row]
      const weight = weights[row]
      if (weight === 0) continue
      if (typeof argument === 'number') {
        const id = idAt(batch, argument, row)
        const shape = terms.shape(id)
        const magnitude = shape < Shape.FLOAT ? NaN : terms.magnitude(id)
        if (this.#addMagnitude(group, shape, magnitude, weight)) continue
        this.#addValue(group, terms.value(id), weight)
      } else {
        const value = argument(batch, row)
        const shape = value ? shapeOf(value) : Shape.OTHER
        const magnitude = value ? magnitudeOf(value) : NaN
        if (!this.#addMagnitude(group, shape, magnitude, weight))
          this.#addValue(group, value, weight)
      }
    }
  }

  result(group: number): NumericValue | undefined {
    let total: NumericValue | undefined = this.#subtotal(group)
    const overflow = this.#overflows.get(group)
    if (overflow) {
      overflow.add(total)
      total = overflow.result() as NumericValue | undefined
    }
    const count = this.#counts[group]
    if (total && this.#averages && count > 0) total = calculate('/', total, integerValue(count))
    return total
  }

  /** False if it takes the value itself. */
  #addMagnitude(group: number, shape: number, magnitude: number, weight: number): boolean {
    const scale = shape - Shape.DECIMAL
    const isFloating = scale === DOUBLES || scale === FLOATS
    if (this.#counts[group] === 0 && isFloating) this.#scales[group] = scale
    this.#counts[group] += weight
    if (this.#scales[group] >= INTEGRAL) {
      return scale >= INTEGRAL && this.#addExactly(group, magnitude, scale, weight)
    }
    if (scale !== this.#scales[group]) return false
    const added = weight > MOST_ADDITIONS ? magnitude * weight : magnitude
    for (let left = weight > MOST_ADDITIONS ? 1 : weight; left > 0; left--) {
      const sum = this.#units[group] + added
      this.#units[group] = scale === FLOATS ? Math.fround(sum) : sum
    }
    return true
  }

  #addValue(group: number, value: Value | undefined, weight: number): void {
    const overflow = this.#overflow(group)
    if (value === undefined || !isNumeric(value) || isTooLarge(value)) overflow.add(value)
    else if (weight > MOST_ADDITIONS) overflow.add(calculate('*', value, integerValue(weight)))
    else for (let left = weight; left > 0; left--) overflow.add(value)
  }

  #addExactly(group: number, own: number, ownScale: number, weight: number): boolean {
    const oldScale = this.#scales[group] | 0
    const scale = Math.max(oldScale, ownScale)
    const ownUnits = ownScale > 0 ? Math.round(own * POWERS_OF_TEN[ownScale]) : own
    const added = ownUnits * rescaling(ownScale, scale) * weight
    const before = this.#units[group] * rescaling(oldScale, scale)
    if (Math.abs(added) + Math.abs(before) > Number.MAX_SAFE_INTEGER) return false
    this.#units[group] = before + added
    this.#scales[group] = scale
    return true
  }

  #subtotal(group: number): NumericValue {
    const units = this.#units[group]
    const scale = this.#scales[group] | 0
    if (scale < INTEGRAL) return floatingValue(scale === DOUBLES ? 'double' : 'float', units)
    return scale === INTEGRAL ? integerValue(units) : decimalValue(decimal(units, scale))
  }

  #overflow(group: number): Accumulator {
    let overflow = this.#overflows.get(group)
    if (overflow === undefined) {
      this.#memory.charge(BYTES_PER_OVERFLOW)
      this.#overflows.set(group, (overflow = this.#startSum()))
    }
    return overflow
  }
}

function rescaling(from: number, to: number): number {
  return POWERS_OF_TEN[Math.max(to, 0) - Math.max(from, 0)]
}
