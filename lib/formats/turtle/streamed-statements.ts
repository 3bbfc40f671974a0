import type * as RDF from '@rdfjs/types'
import type { DocumentParts } from '../chunks.js'
import { INDENT, type Outline } from './outline.js'
import type { TurtleSyntax } from './syntax.js'

/** The statements of a stream, in which only neighbouring quads can share a subject. */
export class StreamedStatements implements DocumentParts<RDF.Quad> {
  readonly #syntax: TurtleSyntax
  readonly #outline: Outline
  #graph = ''
  #subject = ''
  #predicate = ''

  constructor(syntax: TurtleSyntax, outline: Outline) {
    this.#syntax = syntax
    this.#outline = outline
  }

  item(quad: RDF.Quad): string {
    const graph = this.#syntax.graph(quad.graph)
    const subject = this.#syntax.subject(quad.subject)
    const predicate = this.#syntax.predicate(quad.predicate)
    const object = this.#syntax.object(quad.object)
    const indent = graph === '' ? '' : INDENT

    if (subject === this.#subject && graph === this.#graph && !this.#outline.needsDeclarations) {
      if (predicate === this.#predicate) return `,\n${indent}${INDENT}${INDENT}${object}`
      this.#predicate = predicate
      return ` ;\n${indent}${INDENT}${predicate} ${object}`
    }
    const before = this.#endStatement() + this.#outline.beforeStatement(graph)
    this.#graph = graph
    this.#subject = subject
    this.#predicate = predicate
    return `${before}${indent}${subject} ${predicate} ${object}`
  }

  end(): string {
    return this.#endStatement() + this.#outline.end()
  }

  #endStatement(): string {
    return this.#subject === '' ? '' : ' .\n'
  }
}
