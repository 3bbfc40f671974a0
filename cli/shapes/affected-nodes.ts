import type * as RDF from '@rdfjs/types'
import { termKey } from '../../lib/model/terms.js'
import { type Dataset, readList, vocab } from '../../middleware/index.js'

const { rdf, rdfs, sh } = vocab

export type Match = (
  subject?: RDF.Term | null,
  predicate?: RDF.Term | null,
  object?: RDF.Term | null,
) => RDF.Quad[]

/** From the nodes where a path ends, to those where it starts. */
type Backwards = (ends: readonly RDF.Term[]) => RDF.Term[]

export class TermSet {
  readonly #terms = new Map<string, RDF.Term>()

  get all(): RDF.Term[] {
    return [...this.#terms.values()]
  }

  /** Gives those that were new. */
  add(terms: readonly RDF.Term[]): RDF.Term[] {
    return terms.filter(term => {
      const key = termKey(term)
      return !this.#terms.has(key) && this.#terms.set(key, term)
    })
  }
}

/**
 * Finds the focus nodes whose validation reads a changed triple, by following the paths of the
 * shapes backwards from the change. So a write costs what it touches, and not what the store holds.
 */
export class AffectedNodes {
  readonly #shapes: Dataset
  readonly #match: Match
  readonly #changed: readonly RDF.Quad[]
  readonly #changedByPredicate = new Map<string, RDF.Quad[]>()
  /** By shape. */
  readonly #affected = new Map<string, TermSet>()
  /** The nodes that may have joined or left a class. */
  readonly #retyped: RDF.Term[]

  /** `match` reads the data after the change. */
  constructor(shapes: Dataset, match: Match, changed: readonly RDF.Quad[]) {
    this.#shapes = shapes
    this.#match = match
    this.#changed = changed
    for (const quad of changed) {
      const quads = this.#changedByPredicate.get(quad.predicate.value) ?? []
      this.#changedByPredicate.set(quad.predicate.value, quads)
      quads.push(quad)
    }
    this.#retyped = this.#step(rdf.type)(repeated(this.#step(rdfs.subClassOf))([]))
    this.#spread()
  }

  /** Those among the shape's targets, and the targets that the change has given it. */
  of(shape: RDF.Term): RDF.Term[] {
    const nodes = new TermSet()
    nodes.add(this.#affected.get(termKey(shape))?.all ?? [])
    nodes.add(this.#retyped)
    for (const link of this.#values(shape, sh.targetSubjectsOf)) nodes.add(this.#step(link)([]))
    for (const link of this.#values(shape, sh.targetObjectsOf))
      nodes.add(this.#step(link, true)([]))
    return nodes.all
  }

  #spread(): void {
    const subjects = new TermSet().add(this.#shapes.toArray().map(({ subject }) => subject))
    const users = new Map<string, RDF.Term[]>()
    const work: [shape: RDF.Term, nodes: RDF.Term[]][] = []
    for (const shape of subjects) {
      for (const nested of this.#nestedIn(shape)) {
        users.set(termKey(nested), [...(users.get(termKey(nested)) ?? []), shape])
      }
      const values = [
        this.#values(shape, sh.class).length > 0 ? this.#retyped : [],
        this.#values(shape, sh.closed).length > 0 ? this.#changed.map(quad => quad.subject) : [],
      ]
      const compared = this.#values(shape, sh.equals, sh.disjoint, sh.lessThan, sh.lessThanOrEquals)
      const own = compared.flatMap(predicate => this.#step(predicate)([]))
      work.push([shape, own.concat(this.#fromValues(shape)(values.flat()))])
    }
    for (const [shape, nodes] of work) {
      const affected = this.#affected.get(termKey(shape)) ?? new TermSet()
      this.#affected.set(termKey(shape), affected)
      const added = affected.add(nodes)
      if (added.length === 0) continue
      for (const user of users.get(termKey(shape)) ?? []) {
        work.push([user, this.#fromValues(user)(added)])
      }
    }
  }

  /** The shapes that a shape's value nodes are checked against. */
  #nestedIn(shape: RDF.Term): RDF.Term[] {
    const lists = this.#values(shape, sh.and, sh.or, sh.xone)
    const hasSiblings = this.#values(shape, sh.qualifiedValueShapesDisjoint).length > 0
    return [
      ...this.#values(shape, sh.property, sh.node, sh.not),
      ...this.#values(hasSiblings ? null : shape, sh.qualifiedValueShape),
      ...lists.flatMap(list => readList(this.#shapes, list)),
    ]
  }

  #fromValues(shape: RDF.Term): Backwards {
    const path = this.#values(shape, sh.path).at(0)
    return path ? this.#backwards(path, false) : ends => [...ends]
  }

  #backwards(path: RDF.Term, isInverse: boolean): Backwards {
    if (path.termType !== 'BlankNode') return this.#step(path, isInverse)
    const each = (list: RDF.Term): Backwards[] =>
      readList(this.#shapes, list).map(part => this.#backwards(part, isInverse))
    if (this.#values(path, rdf.first).length > 0) {
      const steps = isInverse ? each(path) : each(path).reverse()
      return ends => steps.reduce((nodes, step) => new TermSet().add(step(nodes)), [...ends])
    }
    const inverse = this.#values(path, sh.inversePath).at(0)
    if (inverse) return this.#backwards(inverse, !isInverse)
    const alternatives = this.#values(path, sh.alternativePath).flatMap(each)
    if (alternatives.length > 0) return ends => alternatives.flatMap(choice => choice(ends))
    const optional = this.#values(path, sh.zeroOrOnePath).at(0)
    if (optional) return ends => ends.concat(this.#backwards(optional, isInverse)(ends))
    const many = this.#values(path, sh.zeroOrMorePath, sh.oneOrMorePath).at(0)
    if (many) return repeated(this.#backwards(many, isInverse))
    throw new Error('A sh:path is not a SHACL property path')
  }

  /** A changed triple counts whatever it leads to, as a path through it may have come or gone. */
  #step(predicate: RDF.Term, isInverse = false): Backwards {
    const changed = this.#changedByPredicate.get(predicate.value) ?? []
    const linksTo = (end: RDF.Term): RDF.Quad[] =>
      isInverse ? this.#match(end, predicate) : this.#match(null, predicate, end)
    return ends =>
      changed.concat(ends.flatMap(linksTo)).map(quad => (isInverse ? quad.object : quad.subject))
  }

  #values(shape: RDF.Term | null, ...predicates: RDF.Term[]): RDF.Term[] {
    const quads = predicates.flatMap(predicate => this.#shapes.match(shape, predicate).toArray())
    return quads.map(({ object }) => object)
  }
}

/** The nodes that any number of steps lead to, the first ones included. */
export function repeated(step: Backwards): Backwards {
  return first => {
    const reached = new TermSet()
    let nodes = reached.add(first)
    do nodes = reached.add(step(nodes))
    while (nodes.length > 0)
    return reached.all
  }
}
