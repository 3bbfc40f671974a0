import type * as RDF from '@rdfjs/types'
import { Literal } from '../terms.js'
import { XSD_BOOLEAN, XSD_DATE_TIME, XSD_DOUBLE, XSD_INTEGER } from '../well-known.js'

export type JsValue = boolean | number | bigint | Date

export function literalFromJs(value: JsValue, datatype?: RDF.NamedNode): Literal {
  if (value instanceof Date) return new Literal(value.toISOString(), datatype ?? XSD_DATE_TIME)
  if (typeof value === 'boolean') return new Literal(String(value), datatype ?? XSD_BOOLEAN)
  const isInteger = typeof value === 'bigint' || Number.isSafeInteger(value)
  return new Literal(String(value), datatype ?? (isInteger ? XSD_INTEGER : XSD_DOUBLE))
}
