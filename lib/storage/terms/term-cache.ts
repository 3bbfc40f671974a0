import type * as RDF from '@rdfjs/types'
import type { TermId } from '../snapshot.js'

const MIN_SLOTS = 16
const MAX_SLOTS = 1 << 17

/**
 * Recently decoded terms. Each id has one possible slot, so a look-up is two array reads. The
 * cache grows with the ids that it sees, and so costs a small store little.
 */
export class TermCache {
  #ids = new Int32Array(MIN_SLOTS)
  #terms = new Array<RDF.Term | undefined>(MIN_SLOTS)
  readonly #firstId: TermId

  constructor(firstId: TermId = 0) {
    this.#firstId = firstId
  }

  get(id: TermId): RDF.Term | undefined {
    const slot = id & (this.#ids.length - 1)
    return this.#ids[slot] === id ? this.#terms[slot] : undefined
  }

  set(id: TermId, term: RDF.Term): void {
    const needed = Math.min(id - this.#firstId + 1, MAX_SLOTS)
    if (needed > this.#ids.length) {
      const slots = 2 ** Math.ceil(Math.log2(needed))
      this.#ids = new Int32Array(slots)
      this.#terms = new Array<RDF.Term | undefined>(slots)
    }
    const slot = id & (this.#ids.length - 1)
    this.#ids[slot] = id
    this.#terms[slot] = term
  }
}
