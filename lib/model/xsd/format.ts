import type * as RDF from '@rdfjs/types'
import { Literal, NamedNode } from '../terms.js'
import {
  XSD_BOOLEAN,
  XSD_DECIMAL,
  XSD_DOUBLE,
  XSD_INTEGER,
  XSD_NS,
  XSD_STRING,
} from '../well-known.js'
import { formatDateTime } from './date-time.js'
import { formatDecimal } from './decimal.js'
import { formatDuration } from './duration.js'
import { formatFloating } from './floating.js'
import { isDateTime, isDuration, type Value, type ValueKind } from './value.js'

/** A computed value's datatype is named as its kind. The rarer ones are added on first use. */
const datatypeByKind: Partial<Record<ValueKind, RDF.NamedNode>> = {
  string: XSD_STRING,
  boolean: XSD_BOOLEAN,
  integer: XSD_INTEGER,
  decimal: XSD_DECIMAL,
  double: XSD_DOUBLE,
}

/** The term that a value was parsed from, or else its canonical literal. */
export function toTerm(value: Value): RDF.Term {
  if (value.term !== undefined) return value.term
  const datatype = (datatypeByKind[value.kind] ??= new NamedNode(XSD_NS + value.kind))
  return new Literal(canonicalText(value), datatype)
}

/** The text of `toTerm(value)`, without making the term. */
export function lexicalForm(value: Value): string {
  return value.term === undefined ? canonicalText(value) : value.term.value
}

/** As in XSD 1.1, but a whole decimal keeps `.0`, as in XSD 1.0 and the SPARQL test suite. */
export function canonicalText(value: Value): string {
  if (isDateTime(value)) return formatDateTime(value.kind, value.value)
  if (isDuration(value)) return formatDuration(value.kind, value.value)
  switch (value.kind) {
    case 'decimal':
      return formatDecimal(value.value) + (value.value.scale === 0 ? '.0' : '')
    case 'float':
    case 'double':
      return formatFloating(value.kind, value.value)
    default:
      return String(value.value)
  }
}
