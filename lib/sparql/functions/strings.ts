import { createHash } from 'node:crypto'
import { matchesLanguage } from '../../model/language-tag.js'
import { Literal } from '../../model/terms.js'
import { sameLanguage } from '../../model/xsd/compare.js'
import { toDouble } from '../../model/xsd/numeric.js'
import {
  Parsed,
  booleanValue,
  integerValue,
  isNumeric,
  isText,
  stringValue,
  type TextValue,
  type Value,
} from '../../model/xsd/value.js'
import {
  binary,
  type Implementation,
  type Implementations,
  type FunctionContext,
  reserveText,
  unary,
} from './call.js'

const SURROGATE = /[\ud800-\udfff]/

/** Text with the language and direction of another. */
export function textLike(model: TextValue, text: string): TextValue {
  if (model.kind === 'string') return stringValue(text)
  const { datatype, language, direction } = model.term
  const term = new Literal(text, datatype, language.toLowerCase(), direction ?? '')
  return new Parsed('langString', text, term)
}

/** Whether `part` may be looked for in `text` (SPARQL 1.1 §17.4.3.1.2). */
function isCompatible(text: TextValue, part: Value): part is TextValue {
  if (part.kind === 'string') return true
  return (
    part.kind === 'langString' && text.kind === 'langString' && sameLanguage(text.term, part.term)
  )
}

function search(evaluate: (text: TextValue, part: string) => Value): Implementation {
  return binary((text, part) =>
    isText(text) && isCompatible(text, part) ? evaluate(text, part.value) : undefined,
  )
}

function before(text: TextValue, part: string): Value {
  const at = text.value.indexOf(part)
  return at < 0 ? stringValue('') : textLike(text, text.value.slice(0, at))
}

function after(text: TextValue, part: string): Value {
  const at = text.value.indexOf(part)
  return at < 0 ? stringValue('') : textLike(text, text.value.slice(at + part.length))
}

function widthAt(text: string, at: number): number {
  return text.codePointAt(at)! > 0xffff ? 2 : 1
}

function countCodePoints(text: string): number {
  if (!SURROGATE.test(text)) return text.length
  let count = 0
  for (let at = 0; at < text.length; at += widthAt(text, at)) count++
  return count
}

/** The index that lies a number of code points past `at`, or the end of the text. */
function advance(text: string, at: number, codePoints: number): number {
  if (codePoints >= text.length - at) return text.length
  for (; codePoints > 0 && at < text.length; codePoints--) at += widthAt(text, at)
  return at
}

/** `fn:substring`: positions count from 1, are rounded, and may lie outside the text. */
function substring(text: Value, position: Value, length?: Value): Value | undefined {
  if (!isText(text) || !isNumeric(position) || (length && !isNumeric(length))) return undefined
  const start = Math.round(toDouble(position))
  const end = length ? start + Math.round(toDouble(length)) : Infinity
  const first = Math.max(start, 1)
  // NaN on either side also leaves nothing.
  if (!(end > first)) return textLike(text, '')
  const from = advance(text.value, 0, first - 1)
  return textLike(text, text.value.slice(from, advance(text.value, from, end - first)))
}

export function concat(parts: readonly Value[], context: FunctionContext): Value | undefined {
  if (!parts.every(isText)) return undefined
  reserveText(
    parts.reduce((length, part) => length + part.value.length, 0),
    context,
  )
  let text = ''
  for (const part of parts) text += part.value
  const first = parts.at(0)
  const sharesLanguage =
    first?.kind === 'langString' &&
    parts.every(part => part.kind === 'langString' && sameLanguage(first.term, part.term))
  return sharesLanguage ? textLike(first, text) : stringValue(text)
}

function changeCase(change: (text: string) => string): Implementation {
  return unary((text, context) => {
    if (!isText(text)) return undefined
    // One character can become three, as ﬃ does.
    reserveText(text.value.length * 3, context)
    return textLike(text, change(text.value))
  })
}

function encodeForUri(text: Value, context: FunctionContext): Value | undefined {
  if (!isText(text) || !text.value.isWellFormed()) return undefined
  reserveText(Buffer.byteLength(text.value) * '%00'.length, context)
  const encoded = encodeURIComponent(text.value).replace(
    /[!'()*]/g,
    char => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  )
  return stringValue(encoded)
}

function hash(algorithm: string): Implementation {
  return unary(text =>
    text.kind === 'string'
      ? stringValue(createHash(algorithm).update(text.value).digest('hex'))
      : undefined,
  )
}

export const STRING_FUNCTIONS = {
  strlen: unary(text => (isText(text) ? integerValue(countCodePoints(text.value)) : undefined)),
  substr: () => args => substring(args[0], args[1], args.at(2)),
  ucase: changeCase(text => text.toUpperCase()),
  lcase: changeCase(text => text.toLowerCase()),
  strstarts: search((text, part) => booleanValue(text.value.startsWith(part))),
  strends: search((text, part) => booleanValue(text.value.endsWith(part))),
  contains: search((text, part) => booleanValue(text.value.includes(part))),
  strbefore: search(before),
  strafter: search(after),
  concat: context => args => concat(args, context),
  encode_for_uri: unary(encodeForUri),
  langMatches: binary((tag, range) =>
    tag.kind === 'string' && range.kind === 'string'
      ? booleanValue(matchesLanguage(tag.value, range.value))
      : undefined,
  ),
  md5: hash('md5'),
  sha1: hash('sha1'),
  sha256: hash('sha256'),
  sha384: hash('sha384'),
  sha512: hash('sha512'),
} satisfies Implementations
