import { XSD_BOOLEAN, XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER } from '../../../model/well-known.js'

const SHORTHANDS = new Map<string, RegExp>([
  [XSD_INTEGER.value, /^[+-]?\d+$/],
  [XSD_DECIMAL.value, /^[+-]?\d*\.\d+$/],
  [XSD_DOUBLE.value, /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)[eE][+-]?\d+$/],
  [XSD_BOOLEAN.value, /^(?:true|false)$/],
])

export function hasShorthand(datatype: string): boolean {
  return SHORTHANDS.has(datatype)
}

/** Whether Turtle and SPARQL read this text, with no quotes, as exactly this literal. */
export function canStandBare(text: string, datatype: string): boolean {
  return SHORTHANDS.get(datatype)?.test(text) ?? false
}
