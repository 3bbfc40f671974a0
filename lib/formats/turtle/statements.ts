import type * as RDF from '@rdfjs/types'
import { RDF_NIL, RDF_TYPE } from '../../model/well-known.js'
import type { TermOutput } from '../writing/bytes/term-output.js'
import { type Description, endOfRun } from '../writing/description.js'
import type { Layout } from '../writing/layout.js'
import type { Outline } from './outline.js'
import {
  COMMA,
  EMPTY_LIST,
  isShort,
  MAX_INLINE_OBJECTS,
  newLine,
  SEMICOLON,
  SPACE,
  TYPE,
} from './punctuation.js'

/** Deeper nodes get labels: such text is hard to read, and readers limit nesting. */
const MAX_NESTING = 12
const MAX_INLINE_ITEMS = 6

/** One statement for each description, with the blank nodes and lists that the layout allows. */
export class Statements {
  readonly #layout: Layout
  readonly #outline: Outline
  readonly #output: TermOutput

  constructor(outline: Outline, output: TermOutput, layout: Layout) {
    this.#layout = layout
    this.#outline = outline
    this.#output = output
  }

  statement(description: Description): void {
    const output = this.#output
    const level = this.#outline.startStatement(output, description.graph)
    if (this.#layout.isUnreferenced(description.subject)) output.text('[]')
    else output.subject(description.subject)
    output.byte(SPACE)
    this.#properties(description, level)
    this.#outline.endStatement(output)
  }

  #properties(description: Description, level: number): void {
    description.written = true
    const output = this.#output
    const { quads } = description
    for (let start = 0, end; start < quads.length; start = end) {
      end = endOfRun(quads, start)
      if (start > 0) {
        output.piece(SEMICOLON)
        output.piece(newLine(level))
      }
      const { predicate, object } = quads[start]
      const isType = RDF_TYPE.equals(predicate)
      if (isType) output.byte(TYPE)
      else output.predicate(predicate)
      output.byte(SPACE)
      this.#object(object, level, isType)
      if (end > start + 1) this.#furtherObjects(quads.slice(start, end), level)
    }
  }

  #furtherObjects(quads: readonly RDF.Quad[], level: number): void {
    const isInline =
      (quads.length <= MAX_INLINE_OBJECTS && quads.every(({ object }) => isShort(object))) ||
      quads.every(({ object }) => this.#layout.isNestable(object))
    for (let at = 1; at < quads.length; at++) {
      this.#output.byte(COMMA)
      this.#gap(isInline, level + 1)
      this.#object(quads[at].object, level)
    }
  }

  #object(term: RDF.Term, level: number, isType = false): void {
    const output = this.#output
    if (term.termType === 'Literal') return output.object(term)
    if (RDF_NIL.equals(term)) return output.piece(EMPTY_LIST)
    if (level > MAX_NESTING || !this.#layout.isNestable(term)) {
      return isType ? output.type(term) : output.object(term)
    }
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
    if (isInline) this.#output.byte(SPACE)
    else this.#output.piece(newLine(level))
  }
}
