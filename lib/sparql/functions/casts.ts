import { Literal, NamedNode } from '../../model/terms.js'
import { RDF_NS, XSD_NS } from '../../model/well-known.js'
import { DATE_TIME_KINDS, type DateTimeKind, narrowTo } from '../../model/xsd/date-time.js'
import { formatDecimal, truncateDecimal } from '../../model/xsd/decimal.js'
import { NO_SECONDS } from '../../model/xsd/duration.js'
import { canonicalText } from '../../model/xsd/format.js'
import { isFiniteNumeric, toDecimal, toDouble } from '../../model/xsd/numeric.js'
import { type Datatype, findDatatype, toValue } from '../../model/xsd/parse.js'
import {
  Parsed,
  booleanValue,
  dateTimeValue,
  type DateTimeValue,
  decimalValue,
  durationValue,
  type DurationValue,
  floatingValue,
  integerValue,
  isDateTime,
  isDuration,
  isNumeric,
  type NumericValue,
  stringValue,
  type Value,
  type ValueKind,
} from '../../model/xsd/value.js'
import { effectiveBoolean } from './operators.js'

const WHITE_SPACE = /[ \t\n\r]/

type Cast = (value: Value) => Value | undefined

/** The constructor function of an XSD datatype (SPARQL 1.1 §17.5, XPath Functions 3.1 §19). */
export function findCast(iri: string): Cast | undefined {
  const datatype = iri.startsWith(RDF_NS) ? undefined : findDatatype(iri)
  if (datatype === undefined) return undefined
  if (iri === XSD_NS + datatype.kind) return value => cast(value, datatype)

  // A derived type casts as its base does, and then checks its own restrictions.
  const base = findDatatype(XSD_NS + datatype.kind)!
  const name = new NamedNode(iri)
  return value => {
    const converted = cast(value, base)
    if (converted === undefined) return undefined
    const text = canonicalText(converted)
    const spaced = iri === `${XSD_NS}normalizedString` ? withPlainSpaces(text) : collapsed(text)
    const result = toValue(new Literal(spaced, name))
    return result.kind === 'illTyped' ? undefined : result
  }
}

function cast(source: Value, { kind, parse }: Datatype): Value | undefined {
  if (kind === 'string') return castToString(source)
  if (source.kind === kind) return computed(kind, source.value)
  if (source.kind === 'string') return computed(kind, parse(collapsed(source.value)))
  if (source.kind === 'boolean') return castNumber(integerValue(Number(source.value)), kind)
  if (isNumeric(source)) return castNumber(source, kind)
  if (isDateTime(source)) return castDateTime(source, kind)
  if (isDuration(source)) return castDuration(source, kind)
  if (source.kind === 'hexBinary' && kind === 'base64Binary') {
    return computed(kind, Buffer.from(source.value, 'hex').toString('base64'))
  }
  if (source.kind === 'base64Binary' && kind === 'hexBinary') {
    return computed(kind, Buffer.from(source.value, 'base64').toString('hex').toUpperCase())
  }
  return undefined
}

function computed(kind: ValueKind, value: Value['value'] | undefined): Value | undefined {
  if (value === undefined) return undefined
  return typeof value === 'boolean'
    ? booleanValue(value)
    : (new Parsed(kind, value, undefined) as Value)
}

function withPlainSpaces(text: string): string {
  return text.replace(/[\t\n\r]/g, ' ')
}

function collapsed(text: string): string {
  if (!WHITE_SPACE.test(text)) return text
  // A single space is left as it is, since each replacement costs.
  return text.replace(/[ \t\n\r]{2,}|[\t\n\r]/g, ' ').replace(/^ | $/g, '')
}

export function castToString(source: Value): Value | undefined {
  if (source.kind === 'blank' || source.kind === 'triple') return undefined
  return stringValue(isNumeric(source) ? numberText(source) : canonicalText(source))
}

/** XPath writes a float or double without an exponent from a millionth up to a million. */
function numberText(number: NumericValue): string {
  if (number.kind === 'float' || number.kind === 'double') {
    const size = Math.abs(number.value)
    if (size === 0) return Object.is(number.value, -0) ? '-0' : '0'
    if (!(size >= 1e-6 && size < 1e6)) return canonicalText(number)
  }
  return formatDecimal(toDecimal(number))
}

function castNumber(source: NumericValue, kind: ValueKind): Value | undefined {
  if (kind === 'boolean') return booleanValue(effectiveBoolean(source) === true)
  if (kind === 'float' || kind === 'double') return floatingValue(kind, toDouble(source))
  if (!isFiniteNumeric(source)) return undefined
  if (kind === 'decimal') return decimalValue(toDecimal(source))
  return kind === 'integer' ? integerValue(truncateDecimal(toDecimal(source))) : undefined
}

function castDateTime(source: DateTimeValue, kind: ValueKind): Value | undefined {
  const target = kind as DateTimeKind
  const hasFields = source.kind === 'dateTime' || (source.kind === 'date' && target !== 'time')
  if (!hasFields || !DATE_TIME_KINDS.includes(target)) return undefined
  return dateTimeValue(target, narrowTo(target, source.value))
}

function castDuration({ value }: DurationValue, kind: ValueKind): Value | undefined {
  if (kind === 'dayTimeDuration') return durationValue(kind, { ...value, months: 0 })
  if (kind === 'yearMonthDuration') return durationValue(kind, { ...value, seconds: NO_SECONDS })
  return kind === 'duration' ? durationValue(kind, value) : undefined
}
