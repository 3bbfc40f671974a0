import type * as RDF from '@rdfjs/types'
import type { DateTime, DateTimeKind } from './date-time.js'
import type { Decimal } from './decimal.js'
import type { Duration, DurationKind } from './duration.js'
import type { Integer } from './integer.js'

/**
 * A class, because V8 watches object literals: once a query has kept many from one place in the
 * code, all later ones from there start in the old generation, and filters run ten times slower.
 */
export class Parsed<Kind extends string, Content, Source = RDF.Literal | undefined> {
  declare readonly kind: Kind
  declare readonly value: Content
  /** The term that was parsed. A computed value has none, so no text is made until it is needed. */
  declare readonly term: Source

  constructor(kind: Kind, value: Content, term: Source) {
    this.kind = kind
    this.value = value
    this.term = term
  }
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

/** A term with what it denotes. */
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

export const TRUE: BooleanValue = new Parsed('boolean', true, undefined)
export const FALSE: BooleanValue = new Parsed('boolean', false, undefined)

export function booleanValue(value: boolean): BooleanValue {
  return value ? TRUE : FALSE
}

export function integerValue(value: Integer): IntegerValue {
  return new Parsed('integer', value, undefined)
}

export function decimalValue(value: Decimal): DecimalValue {
  return new Parsed('decimal', value, undefined)
}

export function floatingValue(kind: 'float' | 'double', value: number): FloatingValue {
  return new Parsed(kind, kind === 'float' ? Math.fround(value) : value, undefined)
}

export function stringValue(value: string): StringValue {
  return new Parsed('string', value, undefined)
}

export function dateTimeValue(kind: DateTimeKind, value: DateTime): DateTimeValue {
  return new Parsed(kind, value, undefined)
}

export function durationValue(kind: DurationKind, value: Duration): DurationValue {
  return new Parsed(kind, value, undefined)
}

/** The same number as if it were computed, and so written in its canonical form. */
export function withoutTerm({ kind, value }: NumericValue): NumericValue {
  return new Parsed(kind, value, undefined) as NumericValue
}

export function isNumeric(value: Value): value is NumericValue {
  return isNumericKind(value.kind)
}

export function isNumericKind(kind: ValueKind | undefined): boolean {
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
