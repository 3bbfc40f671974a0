import type * as RDF from '@rdfjs/types'
import { RDF_DIR_LANG_STRING, RDF_LANG_STRING, XSD_NS, XSD_STRING } from '../well-known.js'
import { DATE_TIME_KINDS, dateTimeParser } from './date-time.js'
import { parseDecimal } from './decimal.js'
import { parseDuration } from './duration.js'
import { parseFloating } from './floating.js'
import { type Integer, parseInteger } from './integer.js'
import { canonicalBase64, canonicalHex, STRING_TYPES } from './text.js'
import { Parsed, type Value, type ValueKind } from './value.js'

export interface Datatype {
  readonly kind: ValueKind
  /** Gives nothing for text outside the lexical space. */
  readonly parse: (text: string) => Value['value'] | undefined
}

const INTEGER_RANGES: Record<string, readonly [min: Integer, max: Integer]> = {
  nonPositiveInteger: [-Infinity, 0],
  negativeInteger: [-Infinity, -1],
  nonNegativeInteger: [0, Infinity],
  positiveInteger: [1, Infinity],
  long: [-(2n ** 63n), 2n ** 63n - 1n],
  int: [-(2 ** 31), 2 ** 31 - 1],
  short: [-(2 ** 15), 2 ** 15 - 1],
  byte: [-(2 ** 7), 2 ** 7 - 1],
  unsignedLong: [0, 2n ** 64n - 1n],
  unsignedInt: [0, 2 ** 32 - 1],
  unsignedShort: [0, 2 ** 16 - 1],
  unsignedByte: [0, 2 ** 8 - 1],
}

function parseBoolean(text: string): boolean | undefined {
  if (text === 'true' || text === '1') return true
  return text === 'false' || text === '0' ? false : undefined
}

/** The XSD types that RDF 1.2 Concepts §5.1 lists, by IRI. */
function defineDatatypes(): Map<string, Datatype> {
  const table = new Map<string, Datatype>()
  function define(kind: ValueKind, parse: Datatype['parse'], name: string = kind): void {
    table.set(XSD_NS + name, { kind, parse })
  }

  define('string', text => text)
  for (const [name, fits] of Object.entries(STRING_TYPES)) {
    define('string', text => (fits(text) ? text : undefined), name)
  }
  define('anyURI', text => text)
  define('hexBinary', canonicalHex)
  define('base64Binary', canonicalBase64)
  define('boolean', parseBoolean)

  define('integer', parseInteger)
  for (const [name, [min, max]] of Object.entries(INTEGER_RANGES)) {
    define(
      'integer',
      restricted(parseInteger, value => value >= min && value <= max),
      name,
    )
  }
  define('decimal', parseDecimal)
  for (const kind of ['float', 'double'] as const) define(kind, text => parseFloating(kind, text))

  for (const kind of DATE_TIME_KINDS) define(kind, dateTimeParser(kind))
  const parseStamp = restricted(dateTimeParser('dateTime'), value => value.offset !== undefined)
  define('dateTime', parseStamp, 'dateTimeStamp')
  for (const kind of ['duration', 'dayTimeDuration', 'yearMonthDuration'] as const) {
    define(kind, text => parseDuration(kind, text))
  }

  // Text with one of these types reaches the table only when it lacks its language.
  for (const { value: iri } of [RDF_LANG_STRING, RDF_DIR_LANG_STRING]) {
    table.set(iri, { kind: 'langString', parse: () => undefined })
  }
  return table
}

function restricted<Content>(
  parse: (text: string) => Content | undefined,
  allows: (value: Content) => boolean,
): (text: string) => Content | undefined {
  return text => {
    const value = parse(text)
    return value !== undefined && allows(value) ? value : undefined
  }
}

let datatypes: Map<string, Datatype> | undefined

export function findDatatype(iri: string): Datatype | undefined {
  datatypes ??= defineDatatypes()
  return datatypes.get(iri)
}

/** Parses any term. It never fails: bad text gives the kind `illTyped`. */
export function toValue(term: RDF.Term): Value {
  switch (term.termType) {
    case 'Literal':
      return parseLiteral(term)
    case 'NamedNode':
      return new Parsed('iri', term.value, term)
    case 'BlankNode':
      return new Parsed('blank', term.value, term)
    case 'Quad':
      return new Parsed('triple', '', term)
    default:
      return new Parsed('placeholder', term.value, term)
  }
}

function parseLiteral(term: RDF.Literal): Value {
  const text = term.value
  if (term.datatype === XSD_STRING) return new Parsed('string', text, term)
  if (term.language) return new Parsed('langString', text, term)
  const datatype = findDatatype(term.datatype.value)
  if (datatype === undefined) return new Parsed('unknown', text, term)
  const value = datatype.parse(text)
  if (value === undefined) return new Parsed('illTyped', text, term)
  return new Parsed(datatype.kind, value, term) as Value
}
