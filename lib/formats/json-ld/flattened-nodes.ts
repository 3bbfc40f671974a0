import type * as RDF from '@rdfjs/types'
import { RDF_NIL, RDF_TYPE } from '../../model/well-known.js'
import type { Description, GraphLayout, Layout } from '../layout.js'
import { type JsonLdSyntax, TYPE_KEY } from './syntax.js'

/** Lists within lists past this depth stay plain nodes, as readers limit nesting. */
const MAX_LIST_NESTING = 12

/** Expanded JSON-LD for data at hand, which is also flattened: one object for each subject. */
export class FlattenedNodes {
  readonly #layout: Layout
  readonly #syntax: JsonLdSyntax

  constructor(layout: Layout, syntax: JsonLdSyntax) {
    this.#layout = layout
    this.#syntax = syntax
  }

  *pieces(): Generator<string> {
    const { defaultGraph, namedGraphs } = this.#layout
    let separator = '\n'
    yield '['
    for (const description of this.#descriptions(defaultGraph)) {
      if (namedGraphs.get(description.subject)) continue
      yield `${separator}{${this.#members(description, defaultGraph)}}`
      separator = ',\n'
    }
    for (const graph of namedGraphs.values) {
      yield separator
      yield* this.#namedGraph(graph)
      separator = ',\n'
    }
    yield separator === '\n' ? ']\n' : '\n]\n'
  }

  /** A graph shares its object with what the default graph says about its name. */
  *#namedGraph(graph: GraphLayout): Generator<string> {
    const { defaultGraph } = this.#layout
    const id = `"@id":${this.#syntax.graph(graph.name!)}`
    const about = defaultGraph.subjects.get(graph.name!)
    yield `{${about ? this.#members(about, defaultGraph) : id},"@graph":[`
    let separator = '\n'
    for (const description of this.#descriptions(graph)) {
      yield `${separator}{${this.#members(description, graph)}}`
      separator = ',\n'
    }
    yield '\n]}'
  }

  /** Nodes that may be list cells come last, so that the lists have taken theirs by then. */
  *#descriptions(graph: GraphLayout): Generator<Description> {
    const later: Description[] = []
    for (const description of graph.subjects.values) {
      if (this.#layout.looksLikeListCell(description)) later.push(description)
      else yield description
    }
    for (const description of later) {
      if (!description.written) yield description
    }
  }

  #members(description: Description, graph: GraphLayout): string {
    description.written = true
    let text = `"@id":${this.#syntax.subject(description.subject)}`
    for (const { predicate, objects } of description.properties) {
      const key = this.#syntax.predicate(predicate)
      if (predicate.value !== RDF_TYPE.value) {
        text += this.#member(key, objects, graph)
        continue
      }
      const types = objects.filter(object => object.termType !== 'Literal')
      const literals = objects.filter(object => object.termType === 'Literal')
      text += this.#member(TYPE_KEY, types, graph) + this.#member(key, literals, graph)
    }
    return text
  }

  #member(key: string, objects: readonly RDF.Term[], graph: GraphLayout): string {
    return objects.length === 0 ? '' : `,${key}:[${this.#values(key, objects, graph, 0)}]`
  }

  #values(key: string, objects: readonly RDF.Term[], graph: GraphLayout, depth: number): string {
    let text = ''
    for (const object of objects) {
      if (text !== '') text += ','
      const mayBeList = object.termType === 'BlankNode' || RDF_NIL.equals(object)
      const takesList = mayBeList && key !== TYPE_KEY && depth < MAX_LIST_NESTING
      const items = takesList ? this.#layout.takeList(object, graph) : undefined
      text += items
        ? `{"@list":[${this.#values(key, items, graph, depth + 1)}]}`
        : this.#syntax.value(key, object)
    }
    return text
  }
}
