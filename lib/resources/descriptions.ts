import type * as RDF from '@rdfjs/types'
import { ListWalk } from '../model/list.js'
import { termKey } from '../model/terms.js'
import { RDF_FIRST, RDF_REST, RDF_TYPE } from '../model/well-known.js'
import type { Schema } from './schema.js'
import type { Node } from './types.js'

type Objects = Map<string, RDF.Quad_Object>

/** The triples that were read about some resources, and about the cells of their lists. */
export class Descriptions {
  /** By subject, then predicate, then object. */
  readonly #triples = new Map<string, Map<string, Objects>>()

  add(subject: RDF.Term, predicate: RDF.Term, object: RDF.Term): void {
    const key = termKey(subject)
    const properties = this.#triples.get(key) ?? new Map<string, Objects>()
    const objects = properties.get(predicate.value) ?? new Map<string, RDF.Quad_Object>()
    this.#triples.set(key, properties.set(predicate.value, objects))
    objects.set(termKey(object), object as RDF.Quad_Object)
  }

  has(subject: Node): boolean {
    return this.#triples.has(termKey(subject))
  }

  objects(subject: Node, predicate: RDF.NamedNode): RDF.Quad_Object[] {
    return [...(this.#triples.get(termKey(subject))?.get(predicate.value)?.values() ?? [])]
  }

  /** Throws `INVALID_LIST` if the list is malformed. */
  listItems(head: RDF.Term): RDF.Quad_Object[] {
    const walk = new ListWalk(head)
    for (let cell; (cell = walk.next);) {
      walk.step(this.objects(cell, RDF_FIRST), this.objects(cell, RDF_REST))
    }
    return walk.items
  }

  isMember(subject: Node, { types, properties }: Schema): boolean {
    const type = types.at(-1)
    if (type) return this.objects(subject, RDF_TYPE).some(object => type.equals(object))
    return [...properties.values()].some(({ predicate }) => this.objects(subject, predicate).length)
  }
}
