/** The lexical spaces of the string-derived and binary datatypes. */

import { XML_NAME_CHARACTERS, XML_NAME_START } from '../name-characters.js'

const NAME_START = new RegExp(`^[${XML_NAME_START}]`, 'u')
const NOT_NAME_CHAR = new RegExp(`[^${XML_NAME_CHARACTERS}]`, 'u')

function isNameToken(text: string): boolean {
  return text !== '' && !NOT_NAME_CHAR.test(text)
}

function isName(text: string): boolean {
  return NAME_START.test(text) && isNameToken(text)
}

/** The test for each type that restricts `xsd:string`. */
export const STRING_TYPES: Readonly<Record<string, (text: string) => boolean>> = {
  normalizedString: text => !/[\t\n\r]/.test(text),
  token: text => !/[\t\n\r]|^ | $| {2}/.test(text),
  language: text => /^[a-z]{1,8}(?:-|$)/i.test(text) && !/[^a-z\d-]|--|-$|[^-]{9}/i.test(text),
  NMTOKEN: isNameToken,
  Name: isName,
  NCName: text => isName(text) && !text.includes(':'),
}

export function canonicalHex(text: string): string | undefined {
  return text.length % 2 === 0 && !/[^\da-f]/i.test(text) ? text.toUpperCase() : undefined
}

export function canonicalBase64(text: string): string | undefined {
  if (!STRING_TYPES.token(text)) return undefined
  const compact = text.replaceAll(' ', '')
  // Node's decoder skips what it cannot read, so only valid text survives a round trip.
  return Buffer.from(compact, 'base64').toString('base64') === compact ? compact : undefined
}

const HIGH_UNIT = /[\ud800-\uffff]/

/** Orders by code point, where `<` orders by UTF-16 unit and so puts emoji before U+E000. */
export function compareText(left: string, right: string): number {
  // IRIs share long starts, which the built-in comparison passes far faster than a loop.
  if (left.charCodeAt(0) === right.charCodeAt(0) && right.length < 256 && !HIGH_UNIT.test(right)) {
    return left < right ? -1 : Number(left !== right)
  }
  const shared = Math.min(left.length, right.length)
  for (let at = 0; at < shared; at++) {
    if (left.charCodeAt(at) !== right.charCodeAt(at)) {
      return unitRank(left.charCodeAt(at)) < unitRank(right.charCodeAt(at)) ? -1 : 1
    }
  }
  return Math.sign(left.length - right.length)
}

/** Orders UTF-16 units as the code points that they are part of. */
export function unitRank(unit: number): number {
  return unit >= 0xd800 && unit <= 0xdfff ? unit + 0x10000 : unit
}
