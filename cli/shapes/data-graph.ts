import type * as RDF from '@rdfjs/types'
import { termKey } from '../../lib/model/terms.js'
import { quad, vocab } from '../../middleware/index.js'
import { type Match, repeated } from './affected-nodes.js'

const { rdf, rdfs } = vocab

/** Quads as SHACL sees them: one graph, whose classes may be their own subclasses. */
export class DataGraph {
  readonly #match: Match
  /** By their keys, and each with itself. */
  readonly #superclasses = new Map<string, Set<string>>()

  /** The quads must not change while it is in use. */
  constructor(match: Match) {
    this.#match = match
  }

  /** A triple counts once, however many graphs have it. */
  match(...[subject, predicate, object]: Parameters<Match>): Set<RDF.Quad> {
    const quads = this.#match(subject, predicate, object)
    if (quads.every(({ graph }) => graph.equals(quads[0].graph))) return new Set(quads)
    const triples = quads.map(each => quad(each.subject, each.predicate, each.object))
    return new Set(new Map(triples.map(triple => [termKey(triple), triple])).values())
  }

  subjects(predicate: RDF.Term, object?: RDF.Term): RDF.Term[] {
    return this.#match(null, predicate, object).map(({ subject }) => subject)
  }

  objects(subject: RDF.Term | null, predicate: RDF.Term): RDF.Term[] {
    return this.#match(subject, predicate).map(({ object }) => object)
  }

  isInstance(node: RDF.Term, type: RDF.Term): boolean {
    return this.objects(node, rdf.type).some(own => this.#superclassesOf(own).has(termKey(type)))
  }

  instancesOf(type: RDF.Term): RDF.Term[] {
    const below = repeated(types => types.flatMap(each => this.subjects(rdfs.subClassOf, each)))
    return below([type]).flatMap(each => this.subjects(rdf.type, each))
  }

  #superclassesOf(type: RDF.Term): Set<string> {
    let keys = this.#superclasses.get(termKey(type))
    if (keys === undefined) {
      const above = repeated(types => types.flatMap(each => this.objects(each, rdfs.subClassOf)))
      keys = new Set(above([type]).map(termKey))
      this.#superclasses.set(termKey(type), keys)
    }
    return keys
  }
}
