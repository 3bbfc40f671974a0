// jsonld takes an IRI with any kind of space for a relative one, even with a no-break space, which
// is legal. It then drops it, or resolves it to another IRI. So while it works, lone surrogates
// stand in for spaces. The JSON parser lets no real one through.
import { isJsonObject } from '../reading/json-parser.js'

const SPACES =
  '\t\n\v\f\r \xA0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A' +
  '\u2028\u2029\u202F\u205F\u3000\uFEFF'
const FIRST_STAND_IN = 0xdc00
const STAND_IN = /[\uDC00-\uDC1F]/gu
/** It starts like an IRI, or has a space that an IRI may hold. Most prose does neither. */
const AT_RISK = /^[^\s:]+:|[^\S\t-\r ]/

export function hideSpaces(text: string): string {
  if (!/\s/.test(text) || !AT_RISK.test(text)) return text
  return text.replace(/\s/g, space => String.fromCharCode(FIRST_STAND_IN + SPACES.indexOf(space)))
}

export function showSpaces(text: string): string {
  return text.replace(STAND_IN, standIn => SPACES[standIn.charCodeAt(0) - FIRST_STAND_IN])
}

/** A copy of a JSON value, with every key and string changed. */
export function mapStrings(value: unknown, change: (text: string) => string): unknown {
  if (typeof value === 'string') return change(value)
  if (Array.isArray(value)) return value.map(item => mapStrings(item, change))
  if (!isJsonObject(value)) return value
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [change(key), mapStrings(member, change)]),
  )
}
