import type * as RDF from '@rdfjs/types'
import { compareInstants, type DateTime } from './xsd/date-time.js'
import { compareDecimals } from './xsd/decimal.js'
import { type Duration, orderDurations } from './xsd/duration.js'
import { isFiniteNumeric, toDecimal, toDouble } from './xsd/numeric.js'
import { toValue } from './xsd/parse.js'
import { compareText } from './xsd/text.js'
import {
  isDateTime,
  isDuration,
  isNumeric,
  type NumericValue,
  type Value,
  type ValueKind,
} from './xsd/value.js'

/** SPARQL fixes blank nodes, IRIs, literals, triple terms. The order among literal types is ours. */
const RANKS: Record<ValueKind, number> = {
  placeholder: 0,
  blank: 1,
  iri: 2,
  integer: 3,
  decimal: 3,
  float: 3,
  double: 3,
  boolean: 4,
  dateTime: 5,
  date: 5,
  gYearMonth: 5,
  gYear: 5,
  time: 6,
  gMonthDay: 7,
  gMonth: 7,
  gDay: 8,
  duration: 9,
  dayTimeDuration: 9,
  yearMonthDuration: 9,
  string: 10,
  langString: 10,
  anyURI: 11,
  hexBinary: 12,
  base64Binary: 13,
  unknown: 14,
  illTyped: 14,
  triple: 15,
}

const TEXT_RANKS = new Set([RANKS.blank, RANKS.iri, RANKS.string, RANKS.anyURI, RANKS.unknown])

/** Values of a lower rank come first. No rank is negative. */
export function rankOf({ kind }: Pick<Value, 'kind'>): number {
  return RANKS[kind]
}

/** Whether the terms of a rank are ordered by their text before anything else. */
export function isOrderedByText(rank: number): boolean {
  return TEXT_RANKS.has(rank)
}

/**
 * The order of SPARQL's ORDER BY, for `Array.prototype.sort`: unbound, blank nodes, IRIs, literals
 * by value, triple terms. Literals of equal value, such as 1 and 1.0, give zero.
 */
export function compareTerms(left: RDF.Term | undefined, right: RDF.Term | undefined): number {
  return orderValues(left && toValue(left), right && toValue(right))
}

/** `compareTerms` on terms that were parsed beforehand, as a long sort should do. */
export function orderValues(left: Value | undefined, right: Value | undefined): number {
  if (left === right) return 0
  if (left === undefined) return -1
  if (right === undefined) return 1
  if (left.kind !== right.kind) {
    const byRank = RANKS[left.kind] - RANKS[right.kind]
    if (byRank !== 0) return Math.sign(byRank)
  }
  if (isNumeric(left)) return orderNumerics(left, right as NumericValue)
  if (isDateTime(left)) return compareInstants(left.value, right.value as DateTime)
  if (isDuration(left)) return orderDurations(left.value, right.value as Duration)
  if (left.kind === 'boolean') return Number(left.value) - Number(right.value)
  if (left.kind === 'triple') return orderTriples(left.term, right.term as RDF.BaseQuad)
  return compareText(left.value, right.value as string) || compareText(tagOf(left), tagOf(right))
}

/** What sets apart terms of one rank with the same text. */
function tagOf(value: Value): string {
  if (value.kind === 'unknown' || value.kind === 'illTyped') return value.term.datatype.value
  if (value.kind !== 'langString') return ''
  return `${value.term.language.toLowerCase()} ${value.term.direction ?? ''}`
}

/** Promotion rounds, which would make the order intransitive, so near ties are settled exactly. */
function orderNumerics(left: NumericValue, right: NumericValue): number {
  const leftDouble = toDouble(left)
  const rightDouble = toDouble(right)
  if (leftDouble < rightDouble) return -1
  if (leftDouble > rightDouble) return 1
  if (leftDouble !== rightDouble) {
    return Number(Number.isNaN(rightDouble)) - Number(Number.isNaN(leftDouble))
  }
  if (typeof left.value === 'number' && typeof right.value === 'number') return 0
  if (!isFiniteNumeric(left)) return Math.sign(leftDouble)
  if (!isFiniteNumeric(right)) return -Math.sign(rightDouble)
  return compareDecimals(toDecimal(widened(left)), toDecimal(widened(right)))
}

function widened(number: NumericValue): NumericValue {
  return number.kind === 'float' ? { ...number, kind: 'double' } : number
}

function orderTriples(left: RDF.BaseQuad, right: RDF.BaseQuad): number {
  return (
    compareTerms(left.subject, right.subject) ||
    compareTerms(left.predicate, right.predicate) ||
    compareTerms(left.object, right.object)
  )
}
