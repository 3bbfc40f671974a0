import type * as RDF from '@rdfjs/types'
import type { DateTime, DateTimeKind } from './date-time.js'
import type { Decimal } from './decimal.js'
import type { Duration, DurationKind } from './duration.js'
import type { Integer } from './integer.js'

interface Parsed<Kind extends string, Content, Source = RDF.Literal | undefined> {
  readonly kind: Kind
  readonly value: Content
  /** The term that was parsed. A computed value has none, so no text is made until it is needed. */
  readonly term: Source
}

export type IntegerValue = Parsed<'integer', Integer>
export type DecimalValue = Parsed<'decimal', Decimal>
export type FloatingValue = Parsed<'float', number> | Parsed<'double', number>
export type NumericValue = IntegerValue | DecimalValue | FloatingValue
export type BooleanValue = Parsed<'boolean', boolean>
/** `xsd:string` and the types derived from it. */
export type StringValue = Parsed<'string', string>
export type TextValue = StringValue | Parsed<'langString', string, RDF.Literal>
export type DateTimeValue = Parsed<DateTimeKind, DateTime>
export type DurationValue = Parsed<DurationKind, Duration>

/**
 * A term with what it denotes. All kinds have the same three properties in the same order, so that
 * code which meets several kinds stays monomorphic.
 */
export type Value =
  | NumericValue
  | BooleanValue
  | TextValue
  | DateTimeValue
  | DurationValue
  // These hold their canonical text.
  | Parsed<'hexBinary' | 'base64Binary' | 'anyURI', string>
  // A literal of a datatype that is not known here, and one whose text does not fit its datatype.
  | Parsed<'unknown' | 'illTyped', string, RDF.Literal>
  | Parsed<'iri', string, RDF.NamedNode>
  | Parsed<'blank', string, RDF.BlankNode>
  | Parsed<'triple', string, RDF.BaseQuad>
  // Never in data, but a caller can still hand one over.
  | Parsed<'placeholder', string, RDF.Variable | RDF.DefaultGraph>

export type ValueKind = Value['kind']

export const TRUE: BooleanValue = { kind: 'boolean', value: true, term: undefined }
export const FALSE: BooleanValue = { kind: 'boolean', value: false, term: undefined }

export function booleanValue(value: boolean): BooleanValue {
  return value ? TRUE : FALSE
}

export function integerValue(value: Integer): IntegerValue {
  return { kind: 'integer', value, term: undefined }
}

export function decimalValue(value: Decimal): DecimalValue {
  return { kind: 'decimal', value, term: undefined }
}

export function floatingValue(kind: 'float' | 'double', value: number): FloatingValue {
  return { kind, value: kind === 'float' ? Math.fround(value) : value, term: undefined }
}

export function stringValue(value: string): StringValue {
  return { kind: 'string', value, term: undefined }
}

export function dateTimeValue(kind: DateTimeKind, value: DateTime): DateTimeValue {
  return { kind, value, term: undefined }
}

export function durationValue(kind: DurationKind, value: Duration): DurationValue {
  return { kind, value, term: undefined }
}

export function isNumeric(value: Value): value is NumericValue {
  const { kind } = value
  return kind === 'integer' || kind === 'decimal' || kind === 'double' || kind === 'float'
}

export function isText(value: Value): value is TextValue {
  return value.kind === 'string' || value.kind === 'langString'
}

export function isDateTime(value: Value): value is DateTimeValue {
  return typeof value.value === 'object' && 'instant' in value.value
}

export function isDuration(value: Value): value is DurationValue {
  const { kind } = value
  return kind === 'dayTimeDuration' || kind === 'yearMonthDuration' || kind === 'duration'
}

export function isLiteral(value: Value): boolean {
  const { kind } = value
  return kind !== 'iri' && kind !== 'blank' && kind !== 'triple' && kind !== 'placeholder'
}
