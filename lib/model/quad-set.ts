import type * as RDF from '@rdfjs/types'
import { quadKey, sameTerm } from './terms.js'

/** Up to this many quads of one subject, comparing them is faster than making a key for each. */
const FEW_QUADS = 32

/** The quads whose subjects have one value: a list of few, or many by their keys. */
type Group = RDF.Quad[] | Map<string, RDF.Quad>

/** Each quad once, in the order they were added. */
export class QuadSet {
  readonly #quads = new Set<RDF.Quad>()
  readonly #groups = new Map<string, Group>()

  get size(): number {
    return this.#quads.size
  }

  /** False if an equal quad is there already. */
  add(quad: RDF.Quad): boolean {
    const subject = quad.subject.value
    const group = this.#groups.get(subject)
    if (group === undefined) {
      this.#groups.set(subject, [quad])
    } else if (Array.isArray(group)) {
      if (placeIn(group, quad) >= 0) return false
      if (group.push(quad) > FEW_QUADS) {
        this.#groups.set(subject, new Map(group.map(member => [quadKey(member), member])))
      }
    } else {
      const key = quadKey(quad)
      if (group.has(key)) return false
      group.set(key, quad)
    }
    this.#quads.add(quad)
    return true
  }

  /** The quad that was added and equals this one. */
  get(quad: RDF.Quad): RDF.Quad | undefined {
    const group = this.#groups.get(quad.subject.value)
    return Array.isArray(group) ? group[placeIn(group, quad)] : group?.get(quadKey(quad))
  }

  /** Gives the quad that it took out. */
  delete(quad: RDF.Quad): RDF.Quad | undefined {
    const stored = this.get(quad)
    if (stored === undefined) return undefined
    const subject = quad.subject.value
    const group = this.#groups.get(subject)!
    if ((Array.isArray(group) ? group.length : group.size) === 1) this.#groups.delete(subject)
    else if (Array.isArray(group)) group.splice(group.indexOf(stored), 1)
    else group.delete(quadKey(quad))
    this.#quads.delete(stored)
    return stored
  }

  [Symbol.iterator](): IterableIterator<RDF.Quad> {
    return this.#quads.values()
  }
}

function placeIn(quads: readonly RDF.Quad[], quad: RDF.Quad): number {
  const { value } = quad.predicate
  return quads.findIndex(
    other =>
      other.predicate.value === value &&
      sameTerm(other.object, quad.object) &&
      sameTerm(other.graph, quad.graph) &&
      sameTerm(other.subject, quad.subject) &&
      sameTerm(other.predicate, quad.predicate),
  )
}
