export type TokenKind =
  | 'comment'
  | 'iri'
  | 'string'
  | 'variable'
  | 'blank'
  | 'language'
  | 'prefixed'
  | 'number'
  | 'word'
  | 'symbol'

export interface Token {
  readonly kind: TokenKind
  readonly text: string
  readonly from: number
  readonly to: number
}

const NAME_CHARACTER = String.raw`[\p{L}\p{N}\p{M}_\-\u00b7\u203f\u2040]`
const LOCAL_CHARACTER = String.raw`(?:${NAME_CHARACTER}|[:%]|\\\S)`
const PREFIX = String.raw`\p{L}(?:\.*${NAME_CHARACTER})*`
const LOCAL_NAME = String.raw`(?:${LOCAL_CHARACTER}(?:\.*${LOCAL_CHARACTER})*)?`

/**
 * The tokens that SPARQL and Turtle share, in the order they are tried. They forgive half-typed
 * text: telling right from wrong is the job of the real parsers.
 */
const RULES: readonly (readonly [TokenKind, RegExp])[] = [
  ['comment', /#[^\r\n]*/y],
  ['iri', /<[^<>"{}|^`\0- ]*>/y],
  ['string', /("""|''')(?:\\[^]?|[^\\])*?(?:\1|$)/y],
  ['string', /"[^"\\\r\n]*(?:\\.?[^"\\\r\n]*)*"?|'[^'\\\r\n]*(?:\\.?[^'\\\r\n]*)*'?/y],
  ['variable', /[?$][\p{L}\p{N}\p{M}_\u00b7]+/uy],
  ['blank', new RegExp(`_:${LOCAL_NAME}`, 'uy')],
  ['language', /@[a-zA-Z]+(?:--?[a-zA-Z0-9]+)*/y],
  ['prefixed', new RegExp(`(?:${PREFIX})?:${LOCAL_NAME}`, 'uy')],
  ['number', /(?:\d*\.)?\d+(?:[eE][+-]?\d+)?/y],
  ['word', new RegExp(PREFIX, 'uy')],
]

const SPACE = /\s*/y

/** The first token at or after a position. */
export function readToken(text: string, position: number): Token | undefined {
  SPACE.lastIndex = position
  SPACE.test(text)
  const from = SPACE.lastIndex
  if (from >= text.length) return undefined
  for (const [kind, pattern] of RULES) {
    pattern.lastIndex = from
    if (pattern.test(text)) {
      return { kind, text: text.slice(from, pattern.lastIndex), from, to: pattern.lastIndex }
    }
  }
  const symbol = String.fromCodePoint(text.codePointAt(from)!)
  return { kind: 'symbol', text: symbol, from, to: from + symbol.length }
}

export function tokenize(text: string, from = 0): Token[] {
  const tokens: Token[] = []
  for (let token = readToken(text, from); token; token = readToken(text, token.to))
    tokens.push(token)
  return tokens
}

/** The tokens without the comments. */
export function codeTokens(text: string, from = 0): Token[] {
  return tokenize(text, from).filter(token => token.kind !== 'comment')
}

/** Whether only spaces and tabs come before this position on its line. */
export function startsLine(text: string, position: number): boolean {
  let before = position - 1
  while (text[before] === ' ' || text[before] === '\t') before--
  return before < 0 || text[before] === '\n'
}

/** The offset of a line and a column, which count from 1. */
export function offsetOf(text: string, line: number, column = 1): number {
  let start = 0
  for (let passed = 1; passed < line; passed++) {
    const end = text.indexOf('\n', start)
    if (end < 0) return text.length
    start = end + 1
  }
  return Math.min(start + column - 1, text.length)
}
