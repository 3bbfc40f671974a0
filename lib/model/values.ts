import type * as RDF from '@rdfjs/types'
import { quoted, RdfError } from '../support/errors.js'
import { fromTerm } from './factory.js'
import { isLanguageTag } from './language-tag.js'
import { isTerm, Literal, sameTerm } from './terms.js'
import { equalValues } from './xsd/compare.js'
import { toDate } from './xsd/date-time.js'
import { canonicalText } from './xsd/format.js'
import type { JsValue } from './xsd/from-js.js'
import { toValue } from './xsd/parse.js'

export { isLanguageTag, matchesLanguage } from './language-tag.js'
export { compareTerms } from './term-order.js'

/**
 * A term as the nearest JS value: a boolean, a number (a bigint for an integer that is not safe),
 * a Date for a date or dateTime, bytes for binary data, and otherwise its text.
 * Throws `INVALID_TERM` for a literal whose text does not fit its datatype.
 */
export function toJs(term: RDF.Term): string | JsValue {
  if (!isTerm(term))
    throw new RdfError('INVALID_ARGUMENT', `toJs needs a term, but got ${typeof term}`)
  const parsed = toValue(term)
  switch (parsed.kind) {
    case 'boolean':
    case 'integer':
    case 'float':
    case 'double':
      return parsed.value
    case 'decimal':
      return parsed.value.nearest
    case 'date':
    case 'dateTime': {
      const date = toDate(parsed.value)
      if (!Number.isNaN(date.getTime())) return date
      throw new RdfError('INVALID_TERM', `${quoted(term.value)} is outside the range of a Date`)
    }
    case 'hexBinary':
      return new Uint8Array(Buffer.from(parsed.value, 'hex'))
    case 'base64Binary':
      return new Uint8Array(Buffer.from(parsed.value, 'base64'))
    case 'illTyped': {
      const datatype = parsed.term.datatype.value
      throw new RdfError('INVALID_TERM', `${quoted(term.value)} is not a valid <${datatype}>`)
    }
    case 'triple':
      throw new RdfError('INVALID_TERM', 'A triple term has no JS value')
    default:
      return term.value
  }
}

/** Whether the text fits the datatype and the language is well-formed. Unknown types pass. */
export function isValidLiteral(literal: RDF.Literal): boolean {
  if (!literal.value.isWellFormed()) return false
  if (!literal.language) return !literal.direction && toValue(literal).kind !== 'illTyped'
  return isLanguageTag(literal.language) && ['', 'ltr', 'rtl'].includes(literal.direction ?? '')
}

/**
 * The same value and datatype in canonical text, such as `7` for `007`. An invalid or unknown
 * literal stays as it is.
 */
export function canonicalLiteral(literal: RDF.Literal): Literal {
  const text = canonicalText(toValue(literal))
  const own = fromTerm(literal) as Literal
  return text === own.value ? own : new Literal(text, own.datatype)
}

/** Whether two terms are the same, or are known to denote the same value, as 1 and 1.0 do. */
export function sameValue(left: RDF.Term, right: RDF.Term): boolean {
  return sameTerm(left, right) || equalValues(toValue(left), toValue(right)) === true
}
