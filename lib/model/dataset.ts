import type * as RDF from '@rdfjs/types'
import type { InspectOptions, inspect } from 'node:util'
import { RdfError } from '../support/errors.js'
import { type QuadOrInstance, visitQuads } from './quad-owners.js'
import { QuadSet } from './quad-set.js'
import { INSPECT } from './term-text.js'
import { isTerm, type Position, POSITIONS, sameTerm, termKey } from './terms.js'

/** Namespace IRIs by prefix, as in `{ ex: 'https://example.org/' }`. */
export type Prefixes = Readonly<Record<string, string>>

/** A position in a pattern: a term, or nothing for any term. */
export type TermPattern = RDF.Term | null | undefined

type Index = Map<string, Set<RDF.Quad>>

const NO_QUADS: ReadonlySet<RDF.Quad> = new Set()

/**
 * A set of quads in memory, in the order they were added. It is a synchronous RDF/JS `DatasetCore`,
 * and iterable. For SPARQL, transactions or much data, use a {@link MemoryStore}.
 *
 * @example
 * ```js
 * import { Dataset, namedNode, quad, vocab } from 'rdfware'
 *
 * const ann = namedNode('https://example.org/ann')
 * const dataset = new Dataset([quad(ann, vocab.foaf.name, 'Ann'), quad(ann, vocab.foaf.age, 42)])
 * for (const { object } of dataset.match(ann, vocab.foaf.name)) console.log(object.value) // Ann
 * ```
 */
export class Dataset implements RDF.DatasetCore {
  /** Prefixes for writers to use, such as those of the document that the quads came from. */
  prefixes: Prefixes

  readonly #quads = new QuadSet()
  /** Built when a match first needs one, as most datasets are only filled and sent. */
  readonly #indexes = new Map<Position, Index>()

  /** Starts with these quads or model instances. `options.prefixes` sets `prefixes`. */
  constructor(
    quads: Iterable<QuadOrInstance> = [],
    options: {
      /** Prefixes for writers to use. */
      prefixes?: Prefixes
    } = {},
  ) {
    this.prefixes = options.prefixes ?? {}
    this.addAll(quads)
  }

  /** The number of quads. */
  get size(): number {
    return this.#quads.size
  }

  /** Adds a quad, unless an equal one is there. */
  add(quad: RDF.Quad): this {
    if (!isQuad(quad)) throw new RdfError('INVALID_ARGUMENT', 'A dataset holds only RDF/JS quads')
    if (!this.#quads.add(quad)) return this
    for (const [position, index] of this.#indexes) addToIndex(index, position, quad)
    return this
  }

  /** Adds quads, or the triples of model instances. */
  addAll(quads: Iterable<QuadOrInstance>): this {
    if (typeof quads?.[Symbol.iterator] !== 'function') {
      const problem = 'A dataset takes a synchronous iterable of quads'
      throw new RdfError('INVALID_ARGUMENT', `${problem}. For a stream, await its toArray() first`)
    }
    const add = (quad: RDF.Quad): unknown => this.add(quad)
    for (const item of quads) visitQuads(item, add)
    return this
  }

  /** Removes the quad that equals this one, if there is one. */
  delete(quad: RDF.Quad): this {
    const stored = this.#quads.delete(quad)
    if (stored === undefined) return this
    for (const [position, index] of this.#indexes) removeFromIndex(index, position, stored)
    return this
  }

  /** Whether an equal quad is there. */
  has(quad: RDF.Quad): boolean {
    return this.#quads.get(quad) !== undefined
  }

  /**
   * A new dataset of the quads that fit the pattern. A position that is `null` or left out matches
   * anything.
   */
  match(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
  ): Dataset {
    return new Dataset(this.#find([subject, predicate, object, graph]), { prefixes: this.prefixes })
  }

  /** Removes the quads that `match` would give. */
  deleteMatches(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
  ): this {
    for (const quad of this.#find([subject, predicate, object, graph])) this.delete(quad)
    return this
  }

  /** A new array of the quads, in the order they were added. */
  toArray(): RDF.Quad[] {
    return [...this.#quads]
  }

  [Symbol.iterator](): IterableIterator<RDF.Quad> {
    return this.#quads[Symbol.iterator]()
  }

  /** @internal */
  [INSPECT](depth: number, options: InspectOptions, show: typeof inspect): string {
    const name = `Dataset(${this.size})`
    return depth < 0 ? `[${name}]` : `${name} ${show(this.toArray(), options)}`
  }

  #find(pattern: readonly TermPattern[]): RDF.Quad[] {
    checkPattern(pattern)
    const bound = POSITIONS.flatMap((position, at) => {
      const term = pattern[at]
      return term ? [{ position, term }] : []
    })
    let fewest: ReadonlySet<RDF.Quad> | undefined
    for (const { position, term } of bound) {
      const candidates = this.#index(position).get(termKey(term)) ?? NO_QUADS
      if (fewest === undefined || candidates.size < fewest.size) fewest = candidates
      if (fewest.size <= 1) break
    }
    if (fewest === undefined) return this.toArray()
    return [...fewest].filter(quad =>
      bound.every(({ position, term }) => sameTerm(quad[position], term)),
    )
  }

  #index(position: Position): Index {
    let index = this.#indexes.get(position)
    if (index === undefined) {
      index = new Map()
      for (const quad of this.#quads) addToIndex(index, position, quad)
      this.#indexes.set(position, index)
    }
    return index
  }
}

export function isQuad(value: unknown): value is RDF.Quad {
  const quad = value as Partial<RDF.Quad> | null | undefined
  return (
    isTerm(quad?.subject) && isTerm(quad.predicate) && isTerm(quad.object) && isTerm(quad.graph)
  )
}

export function checkPattern(pattern: readonly unknown[]): void {
  if (pattern.every(term => term == null || isTerm(term))) return
  throw new RdfError('INVALID_ARGUMENT', 'A pattern takes terms, such as namedNode(iri), or null')
}

function addToIndex(index: Index, position: Position, quad: RDF.Quad): void {
  const key = termKey(quad[position])
  const quads = index.get(key)
  if (quads) quads.add(quad)
  else index.set(key, new Set([quad]))
}

function removeFromIndex(index: Index, position: Position, quad: RDF.Quad): void {
  const key = termKey(quad[position])
  const quads = index.get(key)
  quads?.delete(quad)
  if (quads?.size === 0) index.delete(key)
}
