import type * as RDF from '@rdfjs/types'
import { RDF_NIL } from '../../model/well-known.js'
import type { Description, GraphLayout, Layout } from '../layout.js'
import { INDENT, type Outline } from './outline.js'
import type { TurtleSyntax } from './syntax.js'

/** Deeper nodes get labels: such text is hard to read, and readers limit nesting. */
const MAX_NESTING = 12
/** Objects and list items that are longer than this together go on lines of their own. */
const MAX_INLINE_LENGTH = 72

/** The statements of data at hand: one for each subject, with blank nodes and lists in place. */
export function* nestedStatements(
  layout: Layout,
  syntax: TurtleSyntax,
  outline: Outline,
): Generator<string> {
  for (const graph of layout.graphs) {
    const name = graph.name ? syntax.graph(graph.name) : ''
    const writer = new NestingWriter(layout, graph, syntax)
    // The second round takes what no other statement took in: cycles, and nodes nested too deep.
    for (const skipsNestable of [true, false]) {
      for (const description of graph.subjects.values) {
        if (description.written) continue
        if (skipsNestable && layout.isNestable(description.subject)) continue
        const statement = writer.statement(description, name === '' ? '' : INDENT)
        yield outline.beforeStatement(name) + statement
      }
    }
  }
}

class NestingWriter {
  readonly #layout: Layout
  readonly #graph: GraphLayout
  readonly #syntax: TurtleSyntax

  constructor(layout: Layout, graph: GraphLayout, syntax: TurtleSyntax) {
    this.#layout = layout
    this.#graph = graph
    this.#syntax = syntax
  }

  statement(description: Description, indent: string): string {
    const { subject } = description
    const name = this.#layout.isUnreferenced(subject) ? '[]' : this.#syntax.subject(subject)
    return `${indent}${name} ${this.#properties(description, indent + INDENT, 0)} .\n`
  }

  #properties(description: Description, indent: string, depth: number): string {
    description.written = true
    const separator = ` ;\n${indent}`
    let text = ''
    for (const { predicate, objects } of description.properties) {
      if (text !== '') text += separator
      text += `${this.#syntax.predicate(predicate)} ${this.#objects(objects, indent, depth)}`
    }
    return text
  }

  #objects(objects: readonly RDF.Term[], indent: string, depth: number): string {
    if (objects.length === 1) return this.#object(objects[0], indent, depth)
    const texts = objects.map(object => this.#object(object, indent, depth))
    const areNested = objects.every(object => this.#layout.isNestable(object))
    return texts.join(areNested || fitOnOneLine(texts) ? ', ' : `,\n${indent}${INDENT}`)
  }

  #object(term: RDF.Term, indent: string, depth: number): string {
    if (term.termType !== 'BlankNode')
      return RDF_NIL.equals(term) ? '()' : this.#syntax.object(term)
    if (depth >= MAX_NESTING || !this.#layout.isNestable(term)) return this.#syntax.object(term)
    const description = this.#graph.subjects.get(term)
    if (description === undefined) return '[]'
    if (description.written) return this.#syntax.object(term)

    const inner = indent + INDENT
    const items = this.#layout.takeList(term, this.#graph)
    if (items) {
      const texts = items.map(item => this.#object(item, inner, depth + 1))
      if (fitOnOneLine(texts)) return `( ${texts.join(' ')} )`
      return `(\n${inner}${texts.join(`\n${inner}`)}\n${indent})`
    }
    const properties = this.#properties(description, inner, depth + 1)
    return fitOnOneLine([properties]) ? `[ ${properties} ]` : `[\n${inner}${properties}\n${indent}]`
  }
}

function fitOnOneLine(texts: readonly string[]): boolean {
  let length = 0
  for (const text of texts) {
    length += text.length + 1
    if (length > MAX_INLINE_LENGTH || text.includes('\n')) return false
  }
  return true
}
