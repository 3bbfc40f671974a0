import { Literal } from '../../model/terms.js'
import { XSD_DECIMAL } from '../../model/well-known.js'
import {
  ceilDecimal,
  type Decimal,
  decimal,
  floorDecimal,
  formatDecimal,
  roundDecimal,
} from '../../model/xsd/decimal.js'
import type { Integer } from '../../model/xsd/integer.js'
import { toDecimal } from '../../model/xsd/numeric.js'
import {
  Parsed,
  floatingValue,
  integerValue,
  isNumeric,
  type Value,
  withoutTerm,
} from '../../model/xsd/value.js'
import { isTooLarge, negate } from './arithmetic.js'
import { type Implementation, type Implementations, nullary, unary } from './call.js'

/** Written `3` rather than `3.0`, as the SPARQL test suite has it for rounding and for SECONDS. */
export function shortDecimal(value: Decimal): Value {
  return new Parsed('decimal', value, new Literal(formatDecimal(value), XSD_DECIMAL))
}

function abs(value: Value): Value | undefined {
  if (!isNumeric(value)) return undefined
  if (value.kind === 'float' || value.kind === 'double') {
    return floatingValue(value.kind, Math.abs(value.value))
  }
  return toDecimal(value).coefficient < 0 ? negate(value) : withoutTerm(value)
}

function rounding(
  onDouble: (value: number) => number,
  onDecimal: (value: Decimal) => Integer,
): Implementation {
  return unary(value => {
    if (!isNumeric(value) || isTooLarge(value)) return undefined
    if (value.kind === 'integer') return integerValue(value.value)
    if (value.kind === 'decimal') return shortDecimal(decimal(onDecimal(value.value)))
    return floatingValue(value.kind, onDouble(value.value))
  })
}

export const NUMBER_FUNCTIONS = {
  abs: unary(abs),
  ceil: rounding(Math.ceil, ceilDecimal),
  floor: rounding(Math.floor, floorDecimal),
  round: rounding(Math.round, roundDecimal),
  rand: nullary(() => floatingValue('double', Math.random())),
} satisfies Implementations
