import type * as RDF from '@rdfjs/types'
import type { DocumentParts } from '../chunks.js'
import type { JsonLdSyntax } from './syntax.js'

/** Bounds the memory spent on one subject. */
const MAX_KEYS_IN_NODE = 1024

/** Expanded JSON-LD from a stream. A subject or graph that comes again gets another object. */
export class StreamedNodes implements DocumentParts<RDF.Quad> {
  readonly start = '['
  readonly #syntax: JsonLdSyntax
  #graph = ''
  #subject = ''
  #key = ''
  /** A JSON object must not repeat a key. */
  #keys = new Set<string>()

  constructor(syntax: JsonLdSyntax) {
    this.#syntax = syntax
  }

  item(quad: RDF.Quad): string {
    const graph = this.#syntax.graph(quad.graph)
    const subject = this.#syntax.subject(quad.subject)
    const key = this.#syntax.key(quad.predicate, quad.object)
    const value = this.#syntax.value(key, quad.object)

    const isSameNode = subject === this.#subject && graph === this.#graph
    if (isSameNode && key === this.#key) return `,${value}`
    const continues = isSameNode && !this.#keys.has(key) && this.#keys.size < MAX_KEYS_IN_NODE
    const before = continues ? ']' : this.#startNode(graph, subject)
    this.#key = key
    this.#keys.add(key)
    return `${before},${key}:[${value}`
  }

  end(): string {
    return this.#subject === '' ? ']\n' : `]}${this.#endGraph()}\n]\n`
  }

  #startNode(graph: string, subject: string): string {
    const changesGraph = graph !== this.#graph
    const closing = this.#subject === '' ? '' : `]}${changesGraph ? this.#endGraph() : ''},`
    const opening = changesGraph && graph !== '' ? `\n{"@id":${graph},"@graph":[` : ''
    this.#graph = graph
    this.#subject = subject
    this.#keys = new Set()
    return `${closing}${opening}\n{"@id":${subject}`
  }

  #endGraph(): string {
    return this.#graph === '' ? '' : '\n]}'
  }
}
