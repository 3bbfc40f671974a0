import type * as RDF from '@rdfjs/types'
import { byteOf, type Piece, pieceOf } from '../writing/bytes/piece.js'
import { lexicalForm } from '../writing/terms/term-checks.js'

export const INDENT = '  '

export const SPACE = byteOf(' ')
export const TYPE = byteOf('a')
export const COMMA = byteOf(',')
export const SEMICOLON = pieceOf(' ;')
export const END = pieceOf(' .\n')
export const EMPTY_LIST = pieceOf('()')

/** More objects than these, or ones with more text, go on lines of their own. */
export const MAX_INLINE_OBJECTS = 3
const MAX_INLINE_TEXT = 20

const NEW_LINES: Piece[] = []

/** A line break and its indentation. */
export function newLine(level: number): Piece {
  return (NEW_LINES[level] ??= pieceOf(`\n${INDENT.repeat(level)}`))
}

export function isShort(term: RDF.Term): boolean {
  if (term.termType !== 'Literal') return term.termType === 'NamedNode'
  const value = lexicalForm(term)
  return value.length <= MAX_INLINE_TEXT && !value.includes('\n')
}
