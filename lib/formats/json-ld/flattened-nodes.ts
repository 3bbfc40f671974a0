import type * as RDF from '@rdfjs/types'
import { RDF_NIL, RDF_TYPE } from '../../model/well-known.js'
import { writeBytes } from '../bytes/output.js'
import { pieceOf } from '../bytes/piece.js'
import { TermOutput } from '../bytes/term-output.js'
import { type Description, endOfRun } from '../description.js'
import type { GraphLayout, Layout } from '../layout.js'
import { type JsonLdSyntax, TYPE_KEY } from './syntax.js'

/** Lists within lists past this depth stay plain nodes, as readers limit nesting. */
const MAX_LIST_NESTING = 12

const COMMA = pieceOf(',')
const NEW_LINE = pieceOf('\n')
const OPEN_NODE = pieceOf('{"@id":')
const CLOSE_NODE = pieceOf('}')
const TYPE = pieceOf(TYPE_KEY)
const OPEN_VALUES = pieceOf(':[')
const CLOSE_VALUES = pieceOf(']')

/** Expanded JSON-LD for data at hand, which is also flattened: one object for each subject. */
export class FlattenedNodes {
  readonly #layout: Layout
  readonly #output: TermOutput
  #graph: GraphLayout
  #isFirstNode = true

  constructor(layout: Layout, syntax: JsonLdSyntax) {
    this.#layout = layout
    this.#output = new TermOutput(syntax)
    this.#graph = layout.defaultGraph
  }

  chunks(): AsyncGenerator<Buffer> {
    return writeBytes([this.#document()], this.#output, description => {
      this.#openNode(description.subject)
      this.#members(description)
      this.#output.piece(CLOSE_NODE)
    })
  }

  /** Gives the nodes to write, and itself writes what stands around them. */
  *#document(): Generator<Description> {
    const { defaultGraph, namedGraphs } = this.#layout
    this.#output.text('[')
    yield* this.#descriptions(defaultGraph)
    for (const graph of namedGraphs.values) {
      // A graph shares its object with what the default graph says about its name.
      const about = defaultGraph.subjects.get(graph.name!)
      this.#graph = defaultGraph
      this.#openNode(graph.name!)
      if (about) this.#members(about)
      this.#output.text(',"@graph":[')
      this.#isFirstNode = true
      yield* this.#descriptions(graph)
      this.#isFirstNode = false
      this.#output.text('\n]}')
    }
    this.#output.text(this.#isFirstNode ? ']\n' : '\n]\n')
  }

  /** Nodes that may be list cells come last, so that the lists have taken theirs by then. */
  *#descriptions(graph: GraphLayout): Generator<Description> {
    const { defaultGraph, namedGraphs } = this.#layout
    const mayNameGraphs = graph === defaultGraph && namedGraphs.values.length > 0
    const later: Description[] = []
    this.#graph = graph
    for (const description of graph.subjects.values) {
      if (mayNameGraphs && namedGraphs.get(description.subject)) continue
      if (this.#layout.looksLikeListCell(description)) later.push(description)
      else yield description
    }
    for (const description of later) {
      if (!description.written) yield description
    }
  }

  #openNode(id: RDF.Term): void {
    if (!this.#isFirstNode) this.#output.piece(COMMA)
    this.#isFirstNode = false
    this.#output.piece(NEW_LINE)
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
      output.piece(COMMA)
      if (count++ === 0) {
        output.piece(TYPE)
        output.piece(OPEN_VALUES)
      }
      output.object(quads[at].object)
    }
    if (count > 0) output.piece(CLOSE_VALUES)
    if (literals.length > 0) this.#property(literals, 0, literals.length)
  }

  #property(quads: readonly RDF.Quad[], start: number, end: number): void {
    const output = this.#output
    output.piece(COMMA)
    output.predicate(quads[start].predicate)
    output.piece(OPEN_VALUES)
    for (let at = start; at < end; at++) {
      if (at > start) output.piece(COMMA)
      this.#value(quads[at].object, 0)
    }
    output.piece(CLOSE_VALUES)
  }

  #value(object: RDF.Term, depth: number): void {
    const output = this.#output
    if (object.termType === 'Literal') return output.object(object)
    const mayBeList = object.termType === 'BlankNode' || RDF_NIL.equals(object)
    const items =
      mayBeList && depth < MAX_LIST_NESTING && this.#layout.takeList(object, this.#graph)
    if (items) return this.#list(items, depth)
    output.piece(OPEN_NODE)
    output.object(object)
    output.piece(CLOSE_NODE)
  }

  #list(items: readonly RDF.Term[], depth: number): void {
    this.#output.text('{"@list":[')
    for (const [at, item] of items.entries()) {
      if (at > 0) this.#output.piece(COMMA)
      this.#value(item, depth + 1)
    }
    this.#output.text(']}')
  }
}
