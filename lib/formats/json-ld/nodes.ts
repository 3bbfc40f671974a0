import type * as RDF from '@rdfjs/types'
import { DEFAULT_GRAPH, sameTerm } from '../../model/terms.js'
import { RDF_NIL, RDF_TYPE } from '../../model/well-known.js'
import { byteOf, pieceOf } from '../writing/bytes/piece.js'
import type { TermOutput } from '../writing/bytes/term-output.js'
import { type Description, endOfRun } from '../writing/description.js'
import type { Layout } from '../writing/layout.js'

/** Lists within lists past this depth stay plain nodes, as readers limit nesting. */
const MAX_LIST_NESTING = 12

const COMMA = byteOf(',')
const NEW_LINE = byteOf('\n')
const OPEN_NODE = pieceOf('{"@id":')
const CLOSE_NODE = byteOf('}')
const TYPE = pieceOf('"@type"')
const OPEN_VALUES = pieceOf(':[')
const CLOSE_VALUES = byteOf(']')

/** Expanded JSON-LD, with one object for each description. From a layout, it is also flattened. */
export class Nodes {
  readonly #layout: Layout
  readonly #output: TermOutput
  #graph: RDF.Term = DEFAULT_GRAPH
  #isFirstNode = true

  constructor(layout: Layout, output: TermOutput) {
    this.#layout = layout
    this.#output = output
    output.text('[')
  }

  end(): void {
    this.#enterGraph(DEFAULT_GRAPH)
    this.#output.text(this.#isFirstNode ? ']\n' : '\n]\n')
  }

  node(description: Description): void {
    const { subject, graph } = description
    if (graph.termType === 'DefaultGraph' && this.#layout.namesGraph(subject)) return
    if (!sameTerm(graph, this.#graph)) this.#enterGraph(graph)
    this.#openNode(subject)
    this.#members(description)
    this.#output.byte(CLOSE_NODE)
  }

  #enterGraph(graph: RDF.Term): void {
    if (this.#graph.termType !== 'DefaultGraph') this.#output.text('\n]}')
    this.#graph = graph
    if (graph.termType === 'DefaultGraph') return
    this.#openNode(graph)
    // A graph shares its object with what the default graph says about its name.
    const about = this.#layout.inDefaultGraph(graph)
    if (about) this.#members(about)
    this.#output.text(',"@graph":[')
    this.#isFirstNode = true
  }

  #openNode(id: RDF.Term): void {
    if (!this.#isFirstNode) this.#output.byte(COMMA)
    this.#isFirstNode = false
    this.#output.byte(NEW_LINE)
    this.#output.piece(OPEN_NODE)
    this.#output.subject(id)
  }

  #members(description: Description): void {
    description.written = true
    const { quads } = description
    for (let start = 0, end; start < quads.length; start = end) {
      end = endOfRun(quads, start)
      if (RDF_TYPE.equals(quads[start].predicate)) this.#types(quads, start, end)
      else this.#property(quads, start, end)
    }
  }

  /** Only nodes may stand under `@type`. A literal goes under the full IRI. */
  #types(quads: readonly RDF.Quad[], start: number, end: number): void {
    const output = this.#output
    const literals: RDF.Quad[] = []
    let count = 0
    for (let at = start; at < end; at++) {
      if (quads[at].object.termType === 'Literal') {
        literals.push(quads[at])
        continue
      }
      output.byte(COMMA)
      if (count++ === 0) {
        output.piece(TYPE)
        output.piece(OPEN_VALUES)
      }
      output.type(quads[at].object)
    }
    if (count > 0) output.byte(CLOSE_VALUES)
    if (literals.length > 0) this.#property(literals, 0, literals.length)
  }

  #property(quads: readonly RDF.Quad[], start: number, end: number): void {
    const output = this.#output
    output.byte(COMMA)
    output.predicate(quads[start].predicate)
    output.piece(OPEN_VALUES)
    for (let at = start; at < end; at++) {
      if (at > start) output.byte(COMMA)
      this.#value(quads[at].object, 0)
    }
    output.byte(CLOSE_VALUES)
  }

  #value(object: RDF.Term, depth: number): void {
    const output = this.#output
    if (object.termType === 'Literal') return output.object(object)
    const mayBeList = object.termType === 'BlankNode' || RDF_NIL.equals(object)
    const items = mayBeList && depth < MAX_LIST_NESTING && this.#layout.takeList(object)
    if (items) return this.#list(items, depth)
    output.piece(OPEN_NODE)
    output.object(object)
    output.byte(CLOSE_NODE)
  }

  #list(items: readonly RDF.Term[], depth: number): void {
    this.#output.text('{"@list":[')
    for (const [at, item] of items.entries()) {
      if (at > 0) this.#output.byte(COMMA)
      this.#value(item, depth + 1)
    }
    this.#output.text(']}')
  }
}
