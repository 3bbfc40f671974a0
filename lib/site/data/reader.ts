import type * as RDF from '@rdfjs/types'
import { isWritableIri } from '../../formats/writing/terms/iris.js'
import type { Prefixes } from '../../model/dataset.js'
import { DEFAULT_GRAPH, termKey } from '../../model/terms.js'
import { RDF_NIL } from '../../model/well-known.js'
import type { QueryOptions } from '../../sparql/options.js'
import type { Guarantees, Transaction } from '../../store/store.js'
import type { Permissions } from './permissions.js'

export type Place = 's' | 'p' | 'o'
/** The places that are left out match any term. */
export type TriplePattern = Partial<Record<Place, RDF.Term>>
export type Direction = 'outgoing' | 'incoming'

export interface Link {
  readonly node: RDF.Term
  readonly property: RDF.Term
  readonly value: RDF.Term
}

export interface Count {
  readonly term: RDF.Term
  readonly count: number
}

/** Where a node and its values stand in a statement. */
export const ENDS = { outgoing: ['s', 'o'], incoming: ['o', 's'] } as const

const PLACES: readonly Place[] = ['s', 'p', 'o']
const POSITIONS = { s: 'subject', p: 'predicate', o: 'object' } as const
const NODES_PER_QUERY = 250
const MOST_LINKS_PER_QUERY = 25_000

/** The questions that pages ask of any kind of store. Each sees all its graphs merged into one. */
export class Reader {
  readonly data: Transaction
  /** Whether the store is one of ours, whose counts come from indexes. */
  readonly isIndexed: boolean
  readonly isRemote: boolean
  /** Only under `authorize`. The questions here ignore it, so that clients can share their answers. */
  readonly permissions: Permissions | undefined
  readonly #options: QueryOptions
  readonly #isUsed = new Map<string, boolean>()

  static async open(
    data: Transaction,
    guarantees: Guarantees,
    limits: Pick<QueryOptions, 'signal' | 'timeout' | 'maxMemory'>,
    permissions: Permissions | undefined,
  ): Promise<Reader> {
    const isIndexed = data.dictionary !== undefined
    const isRemote = !guarantees.stableBlankNodes
    const unionDefaultGraph = isIndexed
      ? (await data.countQuads()) > (await data.countQuads(null, null, null, DEFAULT_GRAPH))
      : !isRemote
    return new Reader(data, { isIndexed, isRemote }, { ...limits, unionDefaultGraph }, permissions)
  }

  private constructor(
    data: Transaction,
    kind: { isIndexed: boolean; isRemote: boolean },
    options: QueryOptions,
    permissions: Permissions | undefined,
  ) {
    this.data = data
    this.isIndexed = kind.isIndexed
    this.isRemote = kind.isRemote
    this.#options = options
    this.permissions = permissions
  }

  /** Those that the store took from its files. */
  get prefixes(): Prefixes {
    return this.data.match(RDF_NIL, RDF_NIL, RDF_NIL).prefixes
  }

  /** Whether a quad has the IRI in any place. */
  async knows(iri: RDF.NamedNode): Promise<boolean> {
    for (const place of ['s', 'o', 'p'] as const) if (await this.has({ [place]: iri })) return true
    return this.data.hasGraph(iri)
  }

  /** The pattern must leave a place open. */
  async has(pattern: TriplePattern): Promise<boolean> {
    if (this.isIndexed) return (await this.count(pattern)) > 0
    const open = PLACES.filter(place => pattern[place] === undefined)
    return (await this.rows(pattern, open, 1)).length > 0
  }

  /** Leaves out the properties that the data does not use, where that is quick to tell. */
  async inUse(properties: readonly RDF.Term[]): Promise<readonly RDF.Term[]> {
    if (!this.isIndexed) return properties
    for (const p of properties) {
      if (!this.#isUsed.has(p.value)) this.#isUsed.set(p.value, await this.has({ p }))
    }
    return properties.filter(({ value }) => this.#isUsed.get(value))
  }

  /** A triple that is in several graphs counts for each. */
  count({ s, p, o }: TriplePattern): Promise<number> {
    return this.data.countQuads(s, p, o)
  }

  /** The distinct terms in some places of the matches. */
  async rows(
    pattern: TriplePattern,
    places: readonly Place[],
    limit: number,
    offset = 0,
  ): Promise<RDF.Term[][]> {
    const terms = Object.values(pattern)
    if (this.isRemote && !terms.every(hasName)) return []
    // A query on another library's source would first copy every match.
    const isSource = !this.isIndexed && !this.isRemote
    if (isSource || !terms.every(hasName)) return this.#scan(pattern, places, limit, offset)
    const where = this.anywhere('?s ?p ?o')
    const slice = `LIMIT ${limit}${offset > 0 ? ` OFFSET ${offset}` : ''}`
    return this.select(`SELECT DISTINCT ?${places.join(' ?')} { ${where} } ${slice}`, pattern)
  }

  async terms(
    pattern: TriplePattern,
    place: Place,
    limit: number,
    offset = 0,
  ): Promise<RDF.Term[]> {
    return (await this.rows(pattern, [place], limit, offset)).map(([term]) => term)
  }

  /** How many matches each term in a place has, the most first. */
  async tally(pattern: TriplePattern, place: Place): Promise<Count[]> {
    if (!Object.values(pattern).every(hasName)) return []
    const open = PLACES.filter(each => pattern[each] === undefined)
    const triple = PLACES.map(each => (pattern[each] ? iriText(pattern[each]) : `?${each}`))
    const matches = this.anywhere(triple.join(' '))
    const where = this.isRemote ? `SELECT DISTINCT ?${open.join(' ?')} { ${matches} }` : matches
    const query = `SELECT ?${place} (COUNT(*) AS ?n) { ${where} } GROUP BY ?${place}`
    return (await this.select(query))
      .filter(([term]) => term !== undefined)
      .map(([term, count]) => ({ term, count: Number(count.value) }))
      .sort((left, right) => right.count - left.count)
  }

  /** The values that many nodes have for some properties, in the order of those properties. */
  async links(
    nodes: readonly RDF.Term[],
    properties: readonly RDF.Term[],
    direction: Direction = 'outgoing',
  ): Promise<Link[]> {
    const [near, far] = ENDS[direction]
    const links: Link[] = []
    // One query saves round trips. With a query for each property, a node's other statements stay unread.
    const used = await this.inUse(properties)
    for (const asked of this.isIndexed ? used.map(property => [property]) : [used]) {
      const predicate = asked.length === 1 ? iriText(asked[0]) : '?p'
      const choice = asked.length === 1 ? '' : `VALUES ?p { ${asked.map(iriText).join(' ')} }`
      for (const values of valuesClauses(near, nodes)) {
        const where = this.anywhere(`${values} ${choice} ?s ${predicate} ?o`)
        const query = `SELECT DISTINCT ?${near} ?${far} ${choice && '?p'} { ${where} } LIMIT ${MOST_LINKS_PER_QUERY}`
        for (const [node, value, property = asked[0]] of await this.select(query)) {
          links.push({ node, property, value })
        }
      }
    }
    for (const node of this.isRemote ? [] : nodes.filter(each => !hasName(each))) {
      const rows = await this.#scan({ [near]: node }, ['p', far], NODES_PER_QUERY, 0)
      for (const [property, value] of rows) links.push({ node, property, value })
    }
    return properties.flatMap(wanted => links.filter(({ property }) => property.equals(wanted)))
  }

  /** The nodes among these that have any value for the properties. */
  async linked(
    nodes: readonly RDF.Term[],
    properties: readonly RDF.Term[],
    direction: Direction,
  ): Promise<RDF.Term[]> {
    const [near] = ENDS[direction]
    const found: RDF.Term[] = []
    if (!this.isRemote) {
      for (const p of await this.inUse(properties)) {
        for (const node of nodes) if (await this.has({ [near]: node, p })) found.push(node)
      }
      return distinct(found)
    }
    const tests = properties.map(each => `EXISTS { ${this.anywhere(`?s ${iriText(each)} ?o`)} }`)
    for (const values of valuesClauses(near, nodes)) {
      const rows = await this.select(`SELECT ?${near} { ${values} FILTER(${tests.join(' || ')}) }`)
      found.push(...rows.flat())
    }
    return found
  }

  /** A service decides for itself what its default graph holds. */
  anywhere(pattern: string): string {
    return this.isRemote ? `{ ${pattern} } UNION { GRAPH ?g { ${pattern} } }` : pattern
  }

  async select(query: string, bindings?: QueryOptions['bindings']): Promise<RDF.Term[][]> {
    const solutions = await this.data.select(query, { ...this.#options, bindings })
    const rows: RDF.Term[][] = []
    for await (const batch of solutions.rows()) {
      for (const row of batch) rows.push(row as RDF.Term[])
    }
    return rows
  }

  async #scan(
    { s, p, o }: TriplePattern,
    places: readonly Place[],
    limit: number,
    offset: number,
  ): Promise<RDF.Term[][]> {
    const rows = new Map<string, RDF.Term[]>()
    scan: for await (const batch of this.data.match(s, p, o).batches()) {
      for (const quad of batch) {
        const row = places.map(place => quad[POSITIONS[place]])
        if (rows.set(row.map(termKey).join('\0'), row).size >= offset + limit) break scan
      }
    }
    return [...rows.values()].slice(offset)
  }
}

/** Whether SPARQL can spell the node. */
export function hasName(term: RDF.Term): boolean {
  return term.termType === 'NamedNode' && isWritableIri(term.value)
}

export function distinct<Term extends RDF.Term>(terms: readonly Term[]): Term[] {
  return [...new Map(terms.map(term => [termKey(term), term])).values()]
}

/** Only for a term that `hasName`. */
export function iriText({ value }: RDF.Term): string {
  return `<${value}>`
}

function* valuesClauses(place: Place, nodes: readonly RDF.Term[]): Generator<string> {
  const names = nodes.filter(hasName).map(iriText)
  for (let start = 0; start < names.length; start += NODES_PER_QUERY) {
    yield `VALUES ?${place} { ${names.slice(start, start + NODES_PER_QUERY).join(' ')} }`
  }
}
