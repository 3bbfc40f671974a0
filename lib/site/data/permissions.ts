import type * as RDF from '@rdfjs/types'
import type { AccessDetails } from '../../http/access/options.js'
import type { Batches } from '../../support/batches.js'
import { isRdfError } from '../../support/errors.js'

/** A hook may look each IRI up in a database. */
const QUESTIONS_AT_ONCE = 16

/** What `authorize` says of each IRI, for one request. */
export class Permissions {
  readonly #assertRead: (details: AccessDetails) => Promise<void>
  readonly #answers = new Map<string, Promise<void>>()
  #allowsAll = false

  /** `assertRead` asks the app's hook, and rejects if that refuses. */
  constructor(assertRead: (details: AccessDetails) => Promise<void>) {
    this.#assertRead = assertRead
  }

  /** Rejects with the hook's refusal. A rule may name a term, or its document as for `linkedData`. */
  async assert(iri: string): Promise<void> {
    for (const each of [iri.split('#', 1)[0], iri]) {
      if (!this.#answers.has(each)) this.#answers.set(each, this.#ask(each))
      await this.#answers.get(each)
    }
  }

  /** Rejects if one of the subjects or graphs is refused. */
  async assertAll(batches: Batches<RDF.Quad>): Promise<void> {
    const graphs = new Set<string>()
    for await (const batch of batches) {
      for (const { subject, graph } of batch) {
        if (graph.termType === 'NamedNode' && !graphs.has(graph.value)) {
          graphs.add(graph.value)
          await this.#assertRead({ iri: graph.value, graph })
        }
        if (subject.termType === 'NamedNode' && !this.#allowsAll) await this.assert(subject.value)
      }
      // There may be millions.
      this.#answers.clear()
    }
  }

  /** Leaves out the items whose node is a refused IRI. */
  async filter<Item>(
    items: readonly Item[],
    nodeOf: (item: Item) => RDF.Term | undefined | Promise<RDF.Term | undefined>,
  ): Promise<Item[]> {
    const kept: Item[] = []
    let start = 0
    while (start < items.length && !this.#allowsAll) {
      // The first answer may make the other questions needless.
      const some = items.slice(start, start + (this.#answers.size > 0 ? QUESTIONS_AT_ONCE : 1))
      const answers = await Promise.all(some.map(async item => this.#allows(await nodeOf(item))))
      kept.push(...some.filter((_, at) => answers[at]))
      start += some.length
    }
    return kept.concat(items.slice(start))
  }

  async #allows(node: RDF.Term | undefined): Promise<boolean> {
    try {
      if (node?.termType === 'NamedNode') await this.assert(node.value)
      return true
    } catch (error) {
      if (isRdfError(error) && error.status < 500) return false
      throw error
    }
  }

  /** A hook that agrees without reading the IRI, such as a password check, need not be asked again. */
  async #ask(iri: string): Promise<void> {
    if (this.#allowsAll) return
    let isRead = false
    await this.#assertRead({
      get iri() {
        isRead = true
        return iri
      },
    })
    if (!isRead) this.#allowsAll = true
  }
}
