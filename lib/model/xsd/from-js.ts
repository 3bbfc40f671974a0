import type * as RDF from '@rdfjs/types'
import { quoted, RdfError } from '../../support/errors.js'
import { Literal } from '../terms.js'
import { formatDateTime, fromDate } from './date-time.js'
import { formatDecimal } from './decimal.js'
import { canonicalText, toTerm } from './format.js'
import { fromBigInt } from './integer.js'
import { isFiniteNumeric, toDecimal, toDouble } from './numeric.js'
import { findDatatype } from './parse.js'
import {
  Parsed,
  booleanValue,
  dateTimeValue,
  decimalValue,
  floatingValue,
  integerValue,
  isDateTime,
  isNumeric,
  type NumericValue,
  type Value,
  type ValueKind,
} from './value.js'

/** The JS values that have a literal, besides strings. */
export type JsValue = boolean | number | bigint | Date | Uint8Array

/** The canonical literal for a value. Throws if the datatype cannot hold it. */
export function literalFromJs(input: JsValue, datatype?: RDF.NamedNode): Literal {
  const value = naturalValue(input)
  if (datatype === undefined) return toTerm(value) as Literal

  const target = findDatatype(datatype.value)
  if (target === undefined) return new Literal(plainText(input, value), datatype)
  const text = textAs(target.kind, input, value)
  if (text !== undefined && target.parse(text) !== undefined) return new Literal(text, datatype)
  const shown = quoted(plainText(input, value))
  throw new RdfError('INVALID_ARGUMENT', `The value ${shown} does not fit <${datatype.value}>`)
}

function naturalValue(input: unknown): Value {
  if (typeof input === 'boolean') return booleanValue(input)
  if (typeof input === 'bigint') return integerValue(fromBigInt(input))
  if (typeof input === 'number') {
    return Number.isSafeInteger(input) ? integerValue(input + 0) : floatingValue('double', input)
  }
  if (isUint8Array(input)) {
    return new Parsed('base64Binary', Buffer.from(input).toString('base64'), undefined)
  }
  if (isDate(input)) {
    if (!Number.isNaN(input.getTime())) return dateTimeValue('dateTime', fromDate(input))
    throw new RdfError('INVALID_ARGUMENT', 'An invalid Date has no literal')
  }
  const got = input === null ? 'null' : typeof input
  throw new RdfError(
    'INVALID_ARGUMENT',
    `A literal needs a string, boolean, number, bigint, Date or Uint8Array, but got ${got}`,
  )
}

/** Not `instanceof`, which fails for another realm's, as under Jest; nor `node:util`, for browsers. */
function tagOf(input: unknown): string {
  return Object.prototype.toString.call(input)
}

function isDate(input: unknown): input is Date {
  return tagOf(input) === '[object Date]'
}

function isUint8Array(input: unknown): input is Uint8Array {
  return tagOf(input) === '[object Uint8Array]'
}

/** For a datatype that says nothing about numbers: 1.5 rather than 1.5E0. */
function plainText(input: JsValue, value: Value): string {
  return typeof input === 'number' ? String(input) : canonicalText(value)
}

function textAs(kind: ValueKind, input: JsValue, value: Value): string | undefined {
  if (kind === 'string') return plainText(input, value)
  if (kind === value.kind) return canonicalText(value)
  if (isNumeric(value)) return numberAs(kind, input as number | bigint, value)
  if (isDateTime(value)) {
    if (kind === 'time') return formatDateTime(kind, value.value)
    if (kind !== 'date' && !isGregorian(kind)) return undefined
    // A `Date` has no zone of its own, so its day is written as the plain day in UTC.
    return formatDateTime(kind, { ...value.value, offset: undefined })
  }
  if (kind === 'hexBinary' && isUint8Array(input)) {
    return Buffer.from(input).toString('hex').toUpperCase()
  }
  return undefined
}

function isGregorian(kind: ValueKind): kind is Extract<ValueKind, `g${string}`> {
  return kind.startsWith('g')
}

function numberAs(
  kind: ValueKind,
  input: number | bigint,
  value: NumericValue,
): string | undefined {
  if (kind === 'float' || kind === 'double') {
    const floating = floatingValue(kind, typeof input === 'number' ? input : toDouble(value))
    const overflows = isFiniteNumeric(value) && !isFiniteNumeric(floating)
    return overflows ? undefined : canonicalText(floating)
  }
  if (!isFiniteNumeric(value)) return undefined
  if (kind === 'decimal') return canonicalText(decimalValue(toDecimal(value)))
  if (kind === 'integer') return formatDecimal(toDecimal(value))
  if (kind === 'gYear')
    return formatDecimal(toDecimal(value)).replace(/\d+/, y => y.padStart(4, '0'))
  return undefined
}
