import type * as RDF from '@rdfjs/types'
import { RDF_NIL, RDF_TYPE } from '../../model/well-known.js'
import { writeBytes } from '../bytes/output.js'
import { type Piece, pieceOf } from '../bytes/piece.js'
import { TermOutput } from '../bytes/term-output.js'
import type { Batched } from '../chunks.js'
import { type Description, endOfRun } from '../description.js'
import type { Chunk } from '../format.js'
import type { Layout } from '../layout.js'
import { INDENT, type Outline } from './outline.js'
import type { TurtleSyntax } from './syntax.js'

/** Deeper nodes get labels: such text is hard to read, and readers limit nesting. */
const MAX_NESTING = 12
/** More objects or list items than these, or ones with more text, go on lines of their own. */
const MAX_INLINE_OBJECTS = 3
const MAX_INLINE_ITEMS = 6
const MAX_INLINE_TEXT = 20

const SPACE = pieceOf(' ')
const TYPE = pieceOf('a')
const COMMA = pieceOf(',')
const SEMICOLON = pieceOf(' ;')
const END = pieceOf(' .\n')
/** A line break and its indentation, by level. */
const NEW_LINES: Piece[] = []

/** One statement for each description, with the blank nodes and lists that the layout allows. */
export class Statements {
  readonly #layout: Layout
  readonly #syntax: TurtleSyntax
  readonly #outline: Outline
  readonly #output: TermOutput

  constructor(layout: Layout, syntax: TurtleSyntax, outline: Outline, isLasting: boolean) {
    this.#layout = layout
    this.#syntax = syntax
    this.#outline = outline
    this.#output = new TermOutput(syntax, isLasting)
  }

  async *write(descriptions: Batched<Description>): AsyncGenerator<Chunk> {
    yield* writeBytes(descriptions, this.#output, description => this.#statement(description))
    yield this.#outline.end()
  }

  #statement(description: Description): void {
    const output = this.#output
    const graph = this.#syntax.graph(description.graph)
    const level = graph === '' ? 0 : 1
    // The blank line is nearly always all that goes before, and then nothing need be moved.
    const followsAnother = this.#outline.isOpen(graph)
    const start = output.length
    if (followsAnother) this.#newLine(level)
    else output.text(INDENT.repeat(level))

    if (this.#layout.isUnreferenced(description.subject)) output.text('[]')
    else output.subject(description.subject)
    output.piece(SPACE)
    this.#properties(description, level + 1)
    output.piece(END)

    if (followsAnother && !this.#outline.needsDeclarations) return
    const before = this.#outline.beforeStatement(graph)
    output.insert(start, followsAnother ? before.trimEnd() + '\n' : before)
  }

  #properties(description: Description, level: number): void {
    description.written = true
    const output = this.#output
    const { quads } = description
    for (let start = 0, end; start < quads.length; start = end) {
      end = endOfRun(quads, start)
      if (start > 0) {
        output.piece(SEMICOLON)
        this.#newLine(level)
      }
      const { predicate, object } = quads[start]
      if (RDF_TYPE.equals(predicate)) output.piece(TYPE)
      else output.predicate(predicate)
      output.piece(SPACE)
      this.#object(object, level)
      if (end > start + 1) this.#furtherObjects(quads.slice(start, end), level)
    }
  }

  #furtherObjects(quads: readonly RDF.Quad[], level: number): void {
    const isInline =
      (quads.length <= MAX_INLINE_OBJECTS && quads.every(({ object }) => isShort(object))) ||
      quads.every(({ object }) => this.#layout.isNestable(object))
    for (let at = 1; at < quads.length; at++) {
      this.#output.piece(COMMA)
      if (isInline) this.#output.piece(SPACE)
      else this.#newLine(level + 1)
      this.#object(quads[at].object, level)
    }
  }

  #object(term: RDF.Term, level: number): void {
    const output = this.#output
    if (RDF_NIL.equals(term)) return output.text('()')
    if (level > MAX_NESTING || !this.#layout.isNestable(term)) return output.object(term)
    const description = this.#layout.nested(term)
    if (description === undefined) return output.text('[]')
    if (description.written) return output.object(term)
    const items = this.#layout.takeList(term)
    if (items) this.#list(items, level)
    else this.#blankNode(description, level)
  }

  #list(items: readonly RDF.Term[], level: number): void {
    const isInline = items.length <= MAX_INLINE_ITEMS && items.every(isShort)
    this.#output.text('(')
    for (const item of items) {
      this.#gap(isInline, level + 1)
      this.#object(item, level + 1)
    }
    this.#gap(isInline, level)
    this.#output.text(')')
  }

  #blankNode(description: Description, level: number): void {
    const isInline = description.size === 1 && isShort(description.quads[0].object)
    this.#output.text('[')
    this.#gap(isInline, level + 1)
    this.#properties(description, level + 1)
    this.#gap(isInline, level)
    this.#output.text(']')
  }

  #gap(isInline: boolean, level: number): void {
    if (isInline) this.#output.piece(SPACE)
    else this.#newLine(level)
  }

  #newLine(level: number): void {
    this.#output.piece((NEW_LINES[level] ??= pieceOf(`\n${INDENT.repeat(level)}`)))
  }
}

function isShort(term: RDF.Term): boolean {
  if (term.termType !== 'Literal') return term.termType === 'NamedNode'
  return term.value.length <= MAX_INLINE_TEXT && !term.value.includes('\n')
}
