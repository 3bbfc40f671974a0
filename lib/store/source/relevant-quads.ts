import type * as RDF from '@rdfjs/types'
import type { TermPattern } from '../../model/dataset.js'
import { DEFAULT_GRAPH, termKey, Variable } from '../../model/terms.js'
import { RDF_TYPE } from '../../model/well-known.js'
import type { Path, PathPattern, Pattern, Query } from '../../sparql/algebra/algebra.js'
import { childPatterns, expressionsOf, walk } from '../../sparql/algebra/traverse.js'
import { boundTerm } from '../../sparql/bindings.js'
import type { QueryOptions } from '../../sparql/options.js'
import { hasTextQuery } from '../../sparql/text/calls.js'
import {
  type Candidates,
  candidatesOf,
  keyed,
  merged,
  MOST_CANDIDATES,
  NONE,
  type Terms,
  united,
} from './candidates.js'

/** A subject, predicate, object and graph. Null stands for any term. */
type Places = readonly (RDF.Term | null)[]
type Graph = RDF.Term | null
type Way = { isForward: boolean; graph: Graph }
type Reading<Result = void> = AsyncGenerator<RDF.Quad[], Result>

/** The ends of one step of a path. No query can name them. */
const FROM = new Variable('? from')
const TO = new Variable('? to')

/**
 * Reads the quads on which the answer to a query depends, and perhaps more. What one pattern finds
 * narrows the next, so a query that starts from a known term reads only around that term.
 */
export class RelevantQuads {
  readonly #read: (pattern: readonly TermPattern[]) => AsyncIterable<RDF.Quad[]>
  readonly #options: QueryOptions
  #hasReadAll = false
  #graphVariables = 0

  constructor(
    read: (pattern: readonly TermPattern[]) => AsyncIterable<RDF.Quad[]>,
    options: QueryOptions,
  ) {
    this.#read = read
    this.#options = options
  }

  async *of(query: Query): Reading {
    const dataset = this.#options.dataset ?? query.dataset
    let graph: Graph = this.#options.unionDefaultGraph ? null : DEFAULT_GRAPH
    if (dataset) {
      const { defaultGraphs, namedGraphs } = dataset
      graph = defaultGraphs.length === 1 ? defaultGraphs[0] : null
      for (const name of defaultGraphs.concat(namedGraphs)) yield* this.#proofOf(name)
    }
    const sample = graph && sampleOf(query)
    if (sample) {
      const places = [...sample.places, graph].map(term => this.#constant(term))
      return yield* this.#match(places, sample.size)
    }
    const found = yield* this.#pattern(query.pattern, graph, NONE)
    if (query.type === 'describe') yield* this.#descriptions(query.terms, graph, found)
  }

  /**
   * Reads enough for the solutions that agree with `known`, and gives the candidates of variables
   * that those solutions always bind.
   */
  async *#pattern(pattern: Pattern, graph: Graph, known: Candidates): Reading<Candidates> {
    const found = yield* this.#operands(pattern, graph, known)
    const tested: Pattern[] = []
    for (const expression of pattern.type === 'service' ? [] : expressionsOf(pattern)) {
      walk(expression, node => {
        if ('pattern' in node) tested.push(node.pattern)
        return !('pattern' in node)
      })
    }
    for (const inner of tested) yield* this.#pattern(inner, graph, found)
    return found
  }

  async *#operands(pattern: Pattern, graph: Graph, known: Candidates): Reading<Candidates> {
    switch (pattern.type) {
      case 'bgp':
        if (!hasTextQuery(pattern.triples))
          return yield* this.#triples(pattern.triples, graph, known)
        yield* this.#match([null, null, null, this.#constant(graph)])
        return NONE
      case 'path':
        yield* this.#path(pattern, graph, known)
        return NONE
      case 'table':
        return candidatesOf(pattern)
      case 'service':
        return NONE
      case 'join': {
        let found = NONE
        const tablesFirst = pattern.patterns.toSorted(
          (left, right) => Number(right.type === 'table') - Number(left.type === 'table'),
        )
        for (const part of tablesFirst) {
          found = merged(found, yield* this.#pattern(part, graph, merged(known, found)))
        }
        return found
      }
      case 'leftjoin':
      case 'lateral':
      case 'minus': {
        const found = yield* this.#pattern(pattern.left, graph, known)
        yield* this.#pattern(pattern.right, graph, found)
        return found
      }
      case 'filter':
      case 'extend':
      case 'order':
      case 'distinct':
      case 'reduced':
        return yield* this.#pattern(pattern.input, graph, known)
      case 'slice':
        return yield* this.#pattern(pattern.input, graph, NONE)
      case 'project': {
        const found = yield* this.#pattern(pattern.input, graph, NONE)
        const selected = new Set(pattern.variables.map(({ value }) => value))
        return new Map([...found].filter(([name]) => selected.has(name)))
      }
      case 'graph':
        return yield* this.#inGraph(pattern.name, pattern.input, known)
      default:
        for (const part of childPatterns(pattern)) {
          yield* this.#pattern(part, graph, pattern.type === 'union' ? known : NONE)
        }
        return NONE
    }
  }

  async *#inGraph(name: RDF.Term, input: Pattern, known: Candidates): Reading<Candidates> {
    const graph = this.#constant(name)
    if (graph) {
      yield* this.#proofOf(graph)
      return yield* this.#pattern(input, graph, known)
    }
    // Within the braces, a variable of the same name is not yet tied to the graph.
    const hidden = new Variable(`? graph ${this.#graphVariables++}`)
    const graphs = known.get(name.value)
    const given = graphs ? merged(known, new Map([[hidden.value, graphs]])) : known
    const found = yield* this.#pattern(input, hidden, given)
    // If no triple has to match, then every graph counts.
    if (!found.has(hidden.value)) yield* this.#match([])
    return found
  }

  /** A triple of a graph, so that the copy has the graph if the source has. */
  #proofOf(graph: RDF.Term): Reading {
    return this.#match([null, null, null, graph], 1)
  }

  async *#triples(
    triples: readonly RDF.BaseQuad[],
    graph: Graph,
    known: Candidates,
  ): Reading<Candidates> {
    const pending = triples.map(({ subject, predicate, object }): Places => {
      return [subject, predicate, object, graph]
    })
    let found = NONE
    while (pending.length > 0 && !this.#hasReadAll) {
      const candidates = merged(known, found)
      const guesses = pending.map(places => this.#guess(places, candidates))
      const least = guesses.reduce((left, right) => Math.min(left, right))
      const [places] = pending.splice(guesses.indexOf(least), 1)
      found = merged(found, yield* this.#triple(places, candidates))
    }
    return found
  }

  /** Ranks triple patterns by their likely number of matches, which few sources can tell. */
  #guess([subject, predicate, object]: Places, known: Candidates): number {
    const count = (term: RDF.Term | null): number => this.#termsOf(term, known)?.length ?? Infinity
    const perObject = RDF_TYPE.equals(predicate) ? MOST_CANDIDATES : 10
    const widest = MOST_CANDIDATES ** (this.#constant(predicate) ? 2 : 3)
    return Math.min(count(subject), count(object) * perObject, widest)
  }

  async *#triple(places: Places, known: Candidates): Reading<Candidates> {
    const constants = places.map(term => this.#constant(term))
    const open = places.flatMap((term, at) =>
      term?.termType === 'Variable' && !constants[at] ? [{ name: term.value, at }] : [],
    )
    const found = new Map(open.map(({ name }) => [name, new Map<string, RDF.Term>()]))
    // One look-up for each candidate of the subject or, failing that, of another place.
    const key = constants[0]
      ? undefined
      : [0, 2, 1, 3].find(at => open.some(place => place.at === at && known.has(place.name)))
    const patterns =
      key === undefined
        ? [constants]
        : this.#termsOf(places[key], known)!.map(term => constants.with(key, term))

    for (const pattern of patterns) {
      for await (const batch of this.#match(pattern)) {
        yield batch
        for (const { subject, predicate, object, graph } of found.size > 0 ? batch : []) {
          const terms = [subject, predicate, object, graph]
          for (const { name, at } of open) {
            const candidates = found.get(name)?.set(termKey(terms[at]), terms[at])
            if (candidates && candidates.size > MOST_CANDIDATES) found.delete(name)
          }
        }
      }
    }
    return found
  }

  async *#path({ subject, path, object }: PathPattern, graph: Graph, known: Candidates): Reading {
    const starts = this.#termsOf(subject, known)
    const from = starts ?? this.#termsOf(object, known)
    const oneGraph = this.#constant(graph)
    // A path of no steps between two variables matches each term that is a node of the graph.
    if (mayBeEmpty(path) && !this.#constant(subject) && !this.#constant(object)) {
      if (!from || !oneGraph) return yield* this.#match([null, null, null, oneGraph])
      for (const node of from) {
        yield* this.#match([node, null, null, oneGraph], 1)
        yield* this.#match([null, null, node, oneGraph], 1)
      }
    }
    yield* this.#follow(path, from && keyed(from), { isForward: starts !== undefined, graph })
  }

  /** Gives the nodes that a path may lead to. Undefined stands for any node. */
  async *#follow(path: Path, from: Terms | undefined, way: Way): Reading<Terms | undefined> {
    switch (path.type) {
      case 'link': {
        const [subject, object] = way.isForward ? [FROM, TO] : [TO, FROM]
        const known = from ? new Map([[FROM.value, from]]) : NONE
        return (yield* this.#triple([subject, path.iri, object, way.graph], known)).get(TO.value)
      }
      case 'notoneof':
        yield* this.#match([null, null, null, this.#constant(way.graph)])
        return undefined
      case 'reverse':
        return yield* this.#follow(path.path, from, { ...way, isForward: !way.isForward })
      case 'seq':
        for (const step of way.isForward ? path.paths : path.paths.toReversed()) {
          from = yield* this.#follow(step, from, way)
        }
        return from
      case 'alt': {
        let reached: Terms | undefined = new Map()
        for (const branch of path.paths) {
          reached = united(reached, yield* this.#follow(branch, from, way))
        }
        return reached
      }
      default:
        return yield* this.#repeat(path.path, from, way)
    }
  }

  async *#repeat(path: Path, from: Terms | undefined, way: Way): Reading<Terms | undefined> {
    let reached = from
    let fresh = from
    while (reached && fresh?.size !== 0) {
      const next = yield* this.#follow(path, fresh, way)
      fresh = next && new Map([...next].filter(([key]) => !reached!.has(key)))
      reached = united(reached, next)
    }
    if (!reached) yield* this.#follow(path, undefined, way)
    return reached
  }

  /** What DESCRIBE gives: the triples of each resource, and of the blank nodes that they lead to. */
  async *#descriptions(resources: readonly RDF.Term[], graph: Graph, found: Candidates): Reading {
    const lists = resources.map(resource => this.#termsOf(resource, found))
    if (lists.includes(undefined)) return yield* this.#match([null, null, null, graph])
    // Iterating a map also visits what is added meanwhile.
    const pending = keyed(lists.flatMap(terms => terms!))
    for (const subject of pending.values()) {
      for await (const batch of this.#match([subject, null, null, graph])) {
        yield batch
        for (const { object } of batch) {
          if (object.termType === 'BlankNode') pending.set(termKey(object), object)
        }
      }
    }
  }

  /** The matches, or the first `enough` different ones. */
  async *#match(pattern: Places, enough = Infinity): Reading {
    if (this.#hasReadAll) return
    const seen = new Set<string>()
    for await (const batch of this.#read(pattern)) {
      yield batch
      if (enough === Infinity) continue
      for (const quad of batch) seen.add(termKey(quad))
      if (seen.size >= enough) return
    }
    this.#hasReadAll = pattern.every(term => term === null)
  }

  /** All the terms that can stand in a place, if they are known. */
  #termsOf(term: RDF.Term | null, known: Candidates): RDF.Term[] | undefined {
    const constant = this.#constant(term)
    if (constant) return [constant]
    const candidates = term?.termType === 'Variable' ? known.get(term.value) : undefined
    return candidates && [...candidates.values()]
  }

  /** A triple term may hold variables, so it counts as any term. */
  #constant(term: RDF.Term | null): RDF.Term | null {
    if (term?.termType !== 'Variable') return term?.termType === 'Quad' ? null : term
    return boundTerm(this.#options, term.value) ?? null
  }
}

function mayBeEmpty(path: Path): boolean {
  if (path.type === 'path*' || path.type === 'path?') return true
  if ('path' in path) return mayBeEmpty(path.path)
  if (!('paths' in path)) return false
  return path.type === 'seq' ? path.paths.every(mayBeEmpty) : path.paths.some(mayBeEmpty)
}

/** For an ASK or a LIMIT over one triple pattern, whose first matches give its whole answer. */
function sampleOf(query: Query): { places: Places; size: number } | undefined {
  let { pattern } = query
  let size = query.type === 'ask' ? 1 : Infinity
  if (pattern.type === 'slice') {
    size = (pattern.offset ?? 0) + (pattern.limit ?? Infinity)
    pattern = pattern.input
  }
  if (pattern.type === 'project') pattern = pattern.input
  if (query.type === 'describe' || pattern.type !== 'bgp' || pattern.triples.length !== 1) return
  if (hasTextQuery(pattern.triples)) return
  const [{ subject, predicate, object }] = pattern.triples
  const places = [subject, predicate, object]
  const isPlain = new Set(places.map(termKey)).size === 3 && !places.some(isTripleTerm)
  return isPlain && size < Infinity ? { places, size } : undefined
}

function isTripleTerm({ termType }: RDF.Term): boolean {
  return termType === 'Quad'
}
