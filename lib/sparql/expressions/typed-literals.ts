import { XSD_STRING } from '../../model/well-known.js'
import { toValue, type Value } from '../../model/xsd/index.js'
import type { Dictionary, TermId } from '../../storage/snapshot.js'
import type { Work } from '../../support/work.js'
import type { Execution } from '../runtime/execution.js'
import { coarseHash } from './equal-values.js'

/** Between two looks at the clock. */
const TERMS_PER_STEP = 256

const byDictionary = new WeakMap<object, TypedLiterals>()

/**
 * A dictionary's typed literals with the hashes of their values, by which `1` finds `01` and `1.0`.
 * All queries share it, and each adds the terms that are new.
 */
export class TypedLiterals {
  /** Pairs of an id and a hash, in the order of the ids. */
  #entries = new Uint32Array(2)
  #length = 0
  #nextId = 0
  /** Those of strings, with or without a language, which so need not be decoded. */
  readonly #textForms = new Set<number | undefined>()

  static of({ identity }: Dictionary): TypedLiterals {
    let literals = byDictionary.get(identity)
    if (literals === undefined) byDictionary.set(identity, (literals = new TypedLiterals()))
    return literals
  }

  /** Those that equal any of the values, and perhaps a few more. */
  *equalTo(values: readonly Value[], { dataset, terms, clock }: Execution): Work<TermId[]> {
    while (this.#nextId < terms.firstOwnId) {
      const end = Math.min(this.#nextId + TERMS_PER_STEP, terms.firstOwnId)
      for (; this.#nextId < end; this.#nextId++) this.#add(this.#nextId, dataset.dictionary)
      if (clock.due) yield clock.pause()
    }
    const hashes = new Set(values.map(coarseHash))
    const entries = this.#entries
    const ids: TermId[] = []
    yield* clock.spread(this.#length / 2, (from, to) => {
      for (let at = from * 2; at < to * 2; at += 2) {
        if (hashes.has(entries[at + 1]) && entries[at] < terms.firstOwnId) ids.push(entries[at])
      }
    })
    return ids
  }

  #add(id: TermId, dictionary: Dictionary): void {
    if (dictionary.termType(id) !== 'Literal') return
    const form = dictionary.text(id)?.form
    if (this.#textForms.has(form)) return
    const term = dictionary.decode(id)
    if (term.termType === 'Literal' && (term.language || XSD_STRING.equals(term.datatype))) {
      if (form !== undefined) this.#textForms.add(form)
      return
    }
    if (this.#length === this.#entries.length) {
      const full = this.#entries
      this.#entries = new Uint32Array(full.length * 2)
      this.#entries.set(full)
    }
    this.#entries[this.#length++] = id
    this.#entries[this.#length++] = coarseHash(toValue(term))
  }
}
