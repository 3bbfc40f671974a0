import type * as RDF from '@rdfjs/types'
import { XSD_BOOLEAN, XSD_DOUBLE, XSD_INTEGER } from '../../model/well-known.js'

export const NATIVE_DATATYPES: ReadonlySet<string> = new Set([
  XSD_BOOLEAN.value,
  XSD_INTEGER.value,
  XSD_DOUBLE.value,
])

/** The lexical form and the datatype of a JSON number or boolean (JSON-LD 1.1 API §8.6). */
export function nativeLiteral(value: number | boolean, type?: string): [string, RDF.NamedNode] {
  if (typeof value === 'boolean') return [String(value), XSD_BOOLEAN]
  if (Number.isInteger(value) && Math.abs(value) < 1e21 && type !== XSD_DOUBLE.value) {
    return [String(Number.isSafeInteger(value) ? value : BigInt(value)), XSD_INTEGER]
  }
  if (!Number.isFinite(value)) return [value > 0 ? 'INF' : '-INF', XSD_DOUBLE]
  return [inDoubleForm(value.toExponential()), XSD_DOUBLE]
}

/** The JSON number or boolean that is read as exactly this literal, if there is one. */
export function nativeValueOf(text: string, datatype: string): number | boolean | undefined {
  if (datatype === XSD_BOOLEAN.value)
    return /^(?:true|false)$/.test(text) ? text === 'true' : undefined
  const value = Number(text)
  if (datatype === XSD_INTEGER.value) {
    return Number.isSafeInteger(value) && String(value) === text ? value : undefined
  }
  if (datatype !== XSD_DOUBLE.value || !Number.isFinite(value)) return undefined
  const [ownText, ownType] = nativeLiteral(value)
  return ownText === text && ownType === XSD_DOUBLE ? value : undefined
}

function inDoubleForm(exponential: string): string {
  const [digits, exponent] = exponential.split('e')
  return `${digits.includes('.') ? digits : `${digits}.0`}E${Number(exponent)}`
}

/** RFC 8785. */
export function canonicalJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`
  if (typeof value !== 'object' || value === null) return JSON.stringify(value)
  const members = Object.entries(value)
    .sort(([first], [second]) => (first < second ? -1 : 1))
    .map(([key, member]) => `${JSON.stringify(key)}:${canonicalJson(member)}`)
  return `{${members.join(',')}}`
}
