/**
 * The terminals of Query §19.7. Each long run is one character class over UTF-16 units, which V8
 * matches without a backtracking stack, so a token can be megabytes long.
 */

const LETTER =
  'A-Za-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D' +
  '\\u2070-\\u218F\\u2C00-\\u2FEF\\uDC00-\\uDFFF\\u3001-\\uDB7F\\uF900-\\uFDCF\\uFDF0-\\uFFFD'
const NAME_START = `${LETTER}_0-9`
const VARIABLE_PART = `\\u0300-\\u036F${NAME_START}\\u00B7\\u203F-\\u2040`
const NAME_PART = `${VARIABLE_PART}\\-`

export const VARIABLE_NAME = new RegExp(`[${NAME_START}][${VARIABLE_PART}]*`, 'y')
export const BLANK_LABEL = new RegExp(`[${NAME_START}](?:[${NAME_PART}.]*[${NAME_PART}])?`, 'y')
export const PREFIX = new RegExp(`[${LETTER}](?:[${NAME_PART}.]*[${NAME_PART}])?`, 'y')
export const LOCAL_START = new RegExp(`[${NAME_START}:]`, 'y')
export const LOCAL_RUN = new RegExp(`[${NAME_PART}.:]*`, 'y')
export const LOCAL_ESCAPE = /%[0-9A-Fa-f]{2}|\\[_~.\-!$&'()*+,;=/?#@%]/y
export const IRI_REFERENCE = /<[^<>"{}|^`\0- ]*>/y
export const NOT_IN_IRI = /[<>"{}|^`\\\0- ]/
export const LANGUAGE_RUN = /[A-Za-z][A-Za-z0-9-]*/y
export const NUMBER = /[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]?\d+|\d*\.\d+|\d+)/y
export const KEYWORD = /MD5|SHA\d+|[A-Z][A-Z_]*/iy
export const SYMBOL = /<<\(|\)>>|<<|>>|\{\||\|\}|\^\^|&&|\|\||[!<>]=|[{}()[\].,;*/|^?!=<>+\-~]/y
export const COMMENT = /#[^\n\r]*/y
export const PLAIN_IN_STRING = /[^"'\\\n\r]*/y

/** Where a sticky pattern's match at `start` ends, or -1. */
export function matchEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start
  return pattern.test(text) ? pattern.lastIndex : -1
}

export function matchesWhole(pattern: RegExp, text: string): boolean {
  return matchEnd(pattern, text, 0) === text.length
}

/** Whether text is `en`, `en-GB` or `en-GB--ltr`. */
export function isLanguageWithDirection(text: string): boolean {
  const tag = text.replace(/--(?:ltr|rtl)$/, '')
  return matchesWhole(LANGUAGE_RUN, tag) && !/^[A-Za-z]*\d|--|-$/.test(tag)
}

/** The name of the XSD datatype of a match of `NUMBER`. */
export function numberType(text: string): 'integer' | 'decimal' | 'double' {
  if (text.includes('e') || text.includes('E')) return 'double'
  return text.includes('.') ? 'decimal' : 'integer'
}
