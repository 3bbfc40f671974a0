import type * as RDF from '@rdfjs/types'
import { quoted } from '../../model/errors.js'
import { DEFAULT_GRAPH, Quad } from '../../model/terms.js'
import {
  RDF_FIRST,
  RDF_JSON,
  RDF_NIL,
  RDF_REST,
  RDF_TYPE,
  XSD_BOOLEAN,
  XSD_DOUBLE,
  XSD_INTEGER,
} from '../../model/well-known.js'
import type { ReadContext } from '../read-context.js'
import { isJsonObject, type JsonObject } from '../reading/json-parser.js'
import { errorAt, type Position, syntaxError } from '../reading/position.js'
import { isValidIri, isValidLanguage, TermMaker } from '../reading/term-maker.js'
import { hasScheme } from '../resolve-iri.js'

type Node = RDF.NamedNode | RDF.BlankNode

/**
 * Expanded JSON-LD to quads (JSON-LD 1.1 API §8), in one pass. jsonld's own `toRDF` is quadratic in
 * a property's values, rewrites doubles and drops directions. A term that is undefined here is one
 * that RDF cannot hold: it has been reported, and its statements are left out.
 */
export class QuadCollector {
  readonly #context: ReadContext
  readonly #locate: (text: string) => Position | undefined
  readonly #terms: TermMaker
  #quads: RDF.Quad[] = []

  constructor(context: ReadContext, locate: (text: string) => Position | undefined) {
    this.#context = context
    this.#locate = locate
    this.#terms = new TermMaker(context, locate)
  }

  quadsOf(nodes: readonly JsonObject[]): RDF.Quad[] {
    this.#quads = []
    for (const node of nodes) this.#node(node, DEFAULT_GRAPH)
    return this.#quads
  }

  #node(node: JsonObject, graph: RDF.Quad_Graph | undefined): Node | undefined {
    const subject = '@id' in node ? this.#resource(node['@id']) : this.#terms.blankNode()
    for (const key of Object.keys(node)) {
      const values = node[key] as JsonObject[]
      if (key === '@type') {
        for (const type of values) this.#add(subject, RDF_TYPE, this.#resource(type), graph)
      } else if (key === '@graph' || key === '@included') {
        for (const inner of values) this.#object(inner, key === '@graph' ? subject : graph)
      } else if (key === '@reverse') {
        this.#reversed(node[key] as Record<string, JsonObject[]>, subject, graph)
      } else if (!key.startsWith('@')) {
        const predicate = this.#predicate(key)
        for (const value of values) this.#add(subject, predicate, this.#object(value, graph), graph)
      }
    }
    return subject
  }

  #reversed(
    properties: Record<string, JsonObject[]>,
    object: Node | undefined,
    graph: RDF.Quad_Graph | undefined,
  ): void {
    for (const [key, nodes] of Object.entries(properties)) {
      const predicate = this.#predicate(key)
      for (const node of nodes) this.#add(this.#node(node, graph), predicate, object, graph)
    }
  }

  #object(item: JsonObject, graph: RDF.Quad_Graph | undefined): RDF.Quad_Object | undefined {
    if ('@value' in item) return this.#literal(item)
    if (!('@list' in item)) return this.#node(item, graph)

    const items = item['@list'] as JsonObject[]
    const cells = items.map(() => this.#terms.blankNode())
    cells.forEach((cell, at) => {
      this.#add(cell, RDF_FIRST, this.#object(items[at], graph), graph)
      this.#add(cell, RDF_REST, cells[at + 1] ?? RDF_NIL, graph)
    })
    return cells[0] ?? RDF_NIL
  }

  #literal(item: JsonObject): RDF.Literal | undefined {
    const value = item['@value']
    const {
      '@type': type,
      '@language': language,
      '@direction': direction,
    } = item as Record<string, string | undefined>
    if (Array.isArray(type)) {
      const reason = 'Invalid JSON-LD: a value may have only one @type [invalid typed value]'
      throw syntaxError(reason, this.#locate('@type'))
    }
    if (type === '@json') return this.#terms.typedLiteral(canonicalJson(value), RDF_JSON)
    const datatype = type === undefined ? undefined : this.#iri(type)
    if (type !== undefined && datatype === undefined) return undefined
    if (typeof value !== 'string') {
      const [text, ownType] = nativeValue(value as number | boolean, type)
      return this.#terms.typedLiteral(text, datatype ?? ownType)
    }

    if (datatype) return this.#terms.typedLiteral(value, datatype)
    if (language) {
      const isUsable = isValidLanguage(language) || this.#context.lenient
      if (isUsable) return this.#terms.taggedLiteral(value, language, direction)
      return this.#lose(language, 'is not a language tag, so its value is lost')
    }
    if (direction) this.#lose(value, 'has no language, so its direction is lost')
    return this.#terms.plainLiteral(value)
  }

  #resource(id: unknown): Node | undefined {
    // Expansion leaves null for an IRI that looks like a keyword, and has reported it.
    if (typeof id !== 'string') return undefined
    return id.startsWith('_:') ? this.#terms.blankNode(id.slice(2)) : this.#iri(id)
  }

  #predicate(key: string): RDF.NamedNode | undefined {
    return isValidIri(key) ? this.#terms.sharedNode(key) : this.#iri(key)
  }

  #iri(iri: string): RDF.NamedNode | undefined {
    if (isValidIri(iri)) return this.#terms.trustedNode(iri)
    if (this.#context.lenient && hasScheme(iri)) return this.#terms.namedNode(iri)
    return this.#lose(iri, 'is not a valid absolute IRI, so its statements are lost')
  }

  #lose(text: string, problem: string): undefined {
    this.#context.lose(errorAt('DATA_LOSS', `${quoted(text)} ${problem}`, this.#locate(text)))
  }

  #add(
    subject: Node | undefined,
    predicate: RDF.NamedNode | undefined,
    object: RDF.Quad_Object | undefined,
    graph: RDF.Quad_Graph | undefined,
  ): void {
    if (!subject || !predicate || !object || !graph) return
    const quad = new Quad(subject, predicate, object, graph)
    this.#context.expansion.spendOnQuad(quad)
    this.#quads.push(quad)
  }
}

/** The lexical form and the datatype of a JSON number or boolean (§8.6). */
function nativeValue(value: number | boolean, type: string | undefined): [string, RDF.NamedNode] {
  if (typeof value === 'boolean') return [String(value), XSD_BOOLEAN]
  const isInteger = Number.isInteger(value) && Math.abs(value) < 1e21 && type !== XSD_DOUBLE.value
  if (isInteger) return [BigInt(value).toString(), XSD_INTEGER]
  if (!Number.isFinite(value)) return [value > 0 ? 'INF' : '-INF', XSD_DOUBLE]
  const [digits, exponent] = value.toExponential().split('e')
  return [`${digits.includes('.') ? digits : `${digits}.0`}E${Number(exponent)}`, XSD_DOUBLE]
}

/** RFC 8785. */
function canonicalJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`
  if (!isJsonObject(value)) return JSON.stringify(value)
  const members = Object.keys(value)
    .sort()
    .map(key => `${JSON.stringify(key)}:${canonicalJson(value[key])}`)
  return `{${members.join(',')}}`
}
