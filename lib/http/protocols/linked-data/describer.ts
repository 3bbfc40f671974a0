import type * as RDF from '@rdfjs/types'
import { isWritableIri, writableIri } from '../../../formats/writing/terms/iris.js'
import { Dataset, type TermPattern } from '../../../model/dataset.js'
import { throwIfAborted } from '../../../support/errors.js'
import { literal, namedNode } from '../../../model/factory.js'
import { termKey } from '../../../model/terms.js'
import { Pacer } from '../../../support/pacing.js'
import { fragmentIris } from '../../../storage/quads/fragment-index.js'
import type { Transaction } from '../../../store/store.js'
import { heldBatches } from '../../../formats/limits/held-batches.js'
import type { MemoryBudget } from '../../../formats/limits/memory-budget.js'
import { collect } from '../../../support/batches.js'

const FRAGMENT_QUERY = `SELECT DISTINCT ?subject {
  { ?subject ?p ?o } UNION { GRAPH ?g { ?subject ?p ?o } }
  FILTER(isIRI(?subject) && STRSTARTS(STR(?subject), ?start))
}`

export interface DescriberSettings {
  /** The most incoming statements. */
  incoming: number
  /** About the most outgoing statements. Default: no limit. */
  outgoing?: number
  /** Whether the store can be asked about a blank node that it has given. */
  stableBlankNodes: boolean
  signal: AbortSignal
  memory: MemoryBudget
}

/** Gathers what one snapshot says about the resources of a document. */
export class Describer {
  readonly #data: Transaction
  readonly #settings: DescriberSettings
  readonly #pacer = new Pacer()

  constructor(data: Transaction, settings: DescriberSettings) {
    this.#data = data
    this.#settings = settings
  }

  /** Of these document IRIs and their hash IRIs, those that there is something to say about. */
  async resourcesAt(documents: readonly string[]): Promise<RDF.NamedNode[]> {
    const resources: RDF.NamedNode[] = []
    for (const document of documents.filter(isWritableIri)) {
      for (const iri of [document].concat(await this.fragmentsOf(document))) {
        const resource = namedNode(iri)
        if (await this.#isKnown(resource)) resources.push(resource)
        await this.#pace()
      }
    }
    return resources
  }

  /** Their statements, those of the blank nodes that these lead to, and some that point at them. */
  async describe(resources: readonly RDF.Term[]): Promise<Dataset> {
    const description = new Dataset()
    for (const resource of resources) await this.#addOutgoing(description, resource)
    const limit = description.size + this.#settings.incoming
    for (const resource of resources) await this.#addIncoming(description, resource, limit)
    return description
  }

  /** The IRIs `document#…`. It may be that no quad in sight has one. */
  async fragmentsOf(document: string): Promise<string[]> {
    const { dictionary } = this.#data
    if (dictionary) return fragmentIris(dictionary, document)
    if (this.#data.subjectsStartingWith) return this.#data.subjectsStartingWith(`${document}#`)
    const bindings = { start: literal(`${document}#`) }
    const { signal } = this.#settings
    const solutions = await this.#data.select(FRAGMENT_QUERY, { bindings, signal })
    return (await solutions.toArray()).map(({ subject }) => subject!.value)
  }

  async #isKnown(resource: RDF.NamedNode): Promise<boolean> {
    if ((await this.#data.countQuads(resource)) > 0) return true
    return this.#settings.incoming > 0 && (await this.#data.countQuads(null, null, resource)) > 0
  }

  async #addOutgoing(description: Dataset, resource: RDF.Term): Promise<void> {
    const statementsOf = await this.#reader(description, resource)
    const pending: RDF.Term[] = [resource]
    const seen = new Set<string>()
    for (const node of pending) {
      if (description.size >= (this.#settings.outgoing ?? Infinity)) return
      await this.#pace()
      for (const quad of await statementsOf(node)) {
        // Blank nodes that several resources share are followed only once.
        if (description.has(quad)) continue
        description.add(quad)
        const { object } = quad
        if (object.termType === 'BlankNode' && !seen.has(object.value)) {
          seen.add(object.value)
          pending.push(object)
        }
        if (this.#pacer.due) await this.#pace()
      }
    }
  }

  /** A remote store's blank nodes mean nothing in a second request, so it follows them itself. */
  async #reader(
    description: Dataset,
    resource: RDF.Term,
  ): Promise<(subject: TermPattern) => Promise<Iterable<RDF.Quad>>> {
    const { stableBlankNodes, memory } = this.#settings
    if (stableBlankNodes) {
      return subject => {
        const quads = this.#data.match(subject)
        description.prefixes = quads.prefixes
        return collect(heldBatches(quads.batches(), memory, 2))
      }
    }
    const described = await this.#askToDescribe(resource, [])
    // Most services describe only from their default graph, which need not hold the named ones.
    const missed = new Set<string>()
    const keyOf = ({ predicate, object }: RDF.Quad): string =>
      `${predicate.value} ${object.termType === 'BlankNode' ? '' : termKey(object)}`
    const given = new Set(Array.from(described.match(resource), keyOf))
    for await (const quad of this.#data.match(resource)) {
      if (quad.graph.termType === 'NamedNode' && !given.has(keyOf(quad)))
        missed.add(quad.graph.value)
    }
    if (missed.size > 0) {
      for (const quad of await this.#askToDescribe(resource, [...missed])) described.add(quad)
    }
    return async subject => described.match(subject)
  }

  async #askToDescribe(resource: RDF.Term, graphs: readonly string[]): Promise<Dataset> {
    const from = graphs.map(graph => ` FROM <${writableIri(graph)}>`).join('')
    const query = `DESCRIBE <${writableIri(resource.value)}>${from}`
    return (await this.#data.construct(query, { signal: this.#settings.signal })).toDataset()
  }

  async #addIncoming(description: Dataset, resource: RDF.Term, limit: number): Promise<void> {
    if (description.size >= limit) return
    await this.#pace()
    for await (const quad of this.#data.match(null, null, resource)) {
      if (description.add(quad).size >= limit) return
    }
  }

  async #pace(): Promise<void> {
    if (this.#pacer.due) await this.#pacer.pause()
    throwIfAborted(this.#settings.signal)
  }
}
