import type * as RDF from '@rdfjs/types'
import { blankNode, fromTerm } from '../../model/factory.js'
import { orderValues } from '../../model/term-order.js'
import { termKey } from '../../model/terms.js'
import { toTerm, toValue, type Value } from '../../model/xsd/index.js'
import { ANY, type Dictionary, type TermId } from '../../storage/snapshot.js'
import { UNBOUND } from './batch.js'
import { compareMagnitudes, magnitudeOf, Shape, shapeOf } from './magnitudes.js'
import type { MemoryAccount } from './memory.js'
import { ValueCache } from './value-cache.js'

/** The objects behind one term of the query's own: the term, its value and its entry in a map. */
const BYTES_PER_TERM = 200
/** Two bytes in the term and two in its key. */
const BYTES_PER_CHARACTER = 4

/** An estimate of the memory that holding a term takes. */
export function weightOf(term: RDF.Term): number {
  if (term.termType !== 'Quad') return BYTES_PER_TERM + term.value.length * BYTES_PER_CHARACTER
  return weightOf(term.subject) + weightOf(term.predicate) + weightOf(term.object)
}

/**
 * The ids of one query: the store's, and above those its own, for terms that only the query made.
 * Those never reach the dictionary, and go when the query does.
 */
export class TermTable {
  /** The first id of the query's own. No quad holds such an id. */
  readonly firstOwnId: TermId
  readonly #dictionary: Dictionary
  readonly #cache: ValueCache
  readonly #memory: MemoryAccount
  readonly #ownValues: Value[] = []
  /** By term key, or for a computed integer by its value, which saves making its text. */
  readonly #ids = new Map<string | number, TermId>()

  constructor(dictionary: Dictionary, memory: MemoryAccount) {
    this.firstOwnId = dictionary.size
    this.#dictionary = dictionary
    this.#cache = ValueCache.of(dictionary)
    this.#memory = memory
  }

  /** Equal terms get equal ids. */
  idOf(term: RDF.Term): TermId {
    const weight = weightOf(term)
    this.#memory.ensureRoom(weight)
    const stored = this.#dictionary.idOf(term)
    // A writer may have added the term since this query began, under an id that is taken here.
    if (stored !== ANY && stored < this.firstOwnId) return stored
    const key = termKey(term)
    let id = this.#ids.get(key)
    if (id === undefined) this.#ids.set(key, (id = this.#addOwn(fromTerm(term), weight)))
    return id
  }

  idOfValue(value: Value | undefined): TermId {
    if (value === undefined) return UNBOUND
    if (value.term !== undefined) return this.idOf(value.term)
    if (value.kind !== 'integer' || typeof value.value !== 'number') return this.idOf(toTerm(value))
    let id = this.#ids.get(value.value)
    if (id === undefined) this.#ids.set(value.value, (id = this.idOf(toTerm(value))))
    return id
  }

  /** For templates, whose new nodes no expression can name again. */
  newBlankNode(): TermId {
    return this.#addOwn(blankNode(), BYTES_PER_TERM)
  }

  term(id: TermId): RDF.Term {
    if (id < this.firstOwnId) return this.#dictionary.term(id)
    return toTerm(this.#ownValues[id - this.firstOwnId])
  }

  termType(id: TermId): RDF.Term['termType'] {
    return id < this.firstOwnId ? this.#dictionary.termType(id) : this.term(id).termType
  }

  value(id: TermId): Value | undefined {
    if (id === UNBOUND) return undefined
    if (id >= this.firstOwnId) return this.#ownValues[id - this.firstOwnId]
    let value = this.#cache.get(id)
    if (value === undefined) this.#cache.set(id, (value = toValue(this.#dictionary.term(id))))
    return value
  }

  shape(id: TermId): number {
    if (id === UNBOUND) return Shape.OTHER
    if (id >= this.firstOwnId) return shapeOf(this.#ownValues[id - this.firstOwnId])
    const shape = this.#cache.magnitudes.shape(id)
    if (shape !== Shape.UNPARSED) return shape
    const value = this.#cache.get(id) ?? toValue(this.#dictionary.term(id))
    return this.#cache.magnitudes.remember(id, value)
  }

  /** Only after `shape` has given something other than `OTHER`. */
  magnitude(id: TermId): number {
    if (id < this.firstOwnId) return this.#cache.magnitudes.magnitude(id)
    return magnitudeOf(this.#ownValues[id - this.firstOwnId])
  }

  /** As `compareMagnitudes`: NaN if it takes the values to tell. */
  compareQuickly(left: TermId, right: TermId): number {
    const leftShape = this.shape(left)
    if (leftShape === Shape.OTHER) return NaN
    const rightShape = this.shape(right)
    if (rightShape === Shape.OTHER) return NaN
    return compareMagnitudes(leftShape, this.magnitude(left), rightShape, this.magnitude(right))
  }

  /** The order of ORDER BY. */
  order(left: TermId, right: TermId): number {
    if (left === right) return 0
    const order = this.compareQuickly(left, right)
    return Number.isNaN(order) ? orderValues(this.value(left), this.value(right)) : order
  }

  #addOwn(term: RDF.Term, weight: number): TermId {
    this.#memory.charge(weight)
    return this.firstOwnId + this.#ownValues.push(toValue(term)) - 1
  }
}
