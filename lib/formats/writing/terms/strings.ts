/* eslint-disable no-control-regex -- control characters are what gets escaped */
import { escapeCharacter, escapeString } from '../../../model/escapes.js'
import { checkedText } from './term-checks.js'

const NEEDS_CARE = /["\\\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]/
/** What JSON escapes in another way than N-Triples, or not at all. */
const UNLIKE_JSON = /[\x00-\x07\x0b\x0e-\x1f\x7f\ufffe\uffff]/
const NEEDS_ESCAPE_IN_LONG_STRING = /"(?="|$)|[\\\x00-\x09\x0b-\x1f\x7f\ufffe\uffff]/g

/** Whether text can stand between quotes as it is. */
export function isPlainText(text: string): boolean {
  return !NEEDS_CARE.test(text)
}

/** A quoted string in the canonical form of N-Triples 1.2, which is also valid JSON. */
export function quoteString(text: string): string {
  // Most text has nothing to escape, and one test costs far less than a replace.
  if (!NEEDS_CARE.test(text)) return `"${text}"`
  // The native function is many times faster than a callback for each line break and quote.
  if (!UNLIKE_JSON.test(checkedText(text))) return JSON.stringify(text)
  return `"${escapeString(text)}"`
}

/** Turtle's long string, in which line feeds and most quotes stand as they are. */
export function quoteLongString(text: string): string {
  return `"""${checkedText(text).replace(NEEDS_ESCAPE_IN_LONG_STRING, escapeCharacter)}"""`
}
