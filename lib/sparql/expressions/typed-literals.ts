import type * as RDF from '@rdfjs/types'
import { XSD_STRING } from '../../model/well-known.js'
import { toValue, type Value } from '../../model/xsd/index.js'
import { findDatatype } from '../../model/xsd/parse.js'
import { isLiteral } from '../../model/xsd/value.js'
import type { Dictionary, TermId } from '../../storage/snapshot.js'
import type { Work } from '../../support/work.js'
import type { Execution } from '../runtime/execution.js'
import { coarseHash } from './equal-values.js'

/** Between two looks at the clock. */
const TERMS_PER_STEP = 256
/** So much text takes about as long to parse as one more term. */
const CHARACTERS_PER_TERM = 64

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
  /** Those of strings and of unknown datatypes, which so need not be decoded. */
  readonly #skippedForms = new Set<number | undefined>()

  static of({ identity }: Dictionary): TypedLiterals {
    let literals = byDictionary.get(identity)
    if (literals === undefined) byDictionary.set(identity, (literals = new TypedLiterals()))
    return literals
  }

  /** Unknown datatypes are left out, since such literals are often long, as geometries are. */
  static canFind(value: Value): boolean {
    return isLiteral(value) && value.kind !== 'unknown'
  }

  /** Those that equal any of the values, and perhaps a few more. */
  *equalTo(values: readonly Value[], { dataset, terms, clock }: Execution): Work<TermId[]> {
    while (this.#nextId < terms.firstOwnId) {
      for (let work = 0; work < TERMS_PER_STEP && this.#nextId < terms.firstOwnId; this.#nextId++) {
        work += 1 + this.#add(this.#nextId, dataset.dictionary) / CHARACTERS_PER_TERM
      }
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

  /** Gives the length of the text that it has decoded. */
  #add(id: TermId, dictionary: Dictionary): number {
    if (dictionary.termType(id) !== 'Literal') return 0
    const form = dictionary.text(id)?.form
    if (this.#skippedForms.has(form)) return 0
    const term = dictionary.decode(id) as RDF.Literal
    const isString = term.language !== '' || XSD_STRING.equals(term.datatype)
    if (!isString && findDatatype(term.datatype.value)) this.#push(id, coarseHash(toValue(term)))
    else if (form !== undefined) this.#skippedForms.add(form)
    return term.value.length
  }

  #push(id: TermId, hash: number): void {
    if (this.#length === this.#entries.length) {
      const full = this.#entries
      this.#entries = new Uint32Array(full.length * 2)
      this.#entries.set(full)
    }
    this.#entries[this.#length++] = id
    this.#entries[this.#length++] = hash
  }
}
