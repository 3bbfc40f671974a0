import type * as RDF from '@rdfjs/types'
import { blankNode, fromTerm } from '../../../model/factory.js'
import { isOrderedByText, orderValues, rankOf } from '../../../model/term-order.js'
import { termKey } from '../../../model/terms.js'
import { FALSE, toTerm, toValue, type Value } from '../../../model/xsd/index.js'
import { compareText } from '../../../model/xsd/text.js'
import { dateTimeValue, type ValueKind } from '../../../model/xsd/value.js'
import { ANY, type Dictionary, type TermId } from '../../../storage/snapshot.js'
import { type Batch, type Slot, UNBOUND } from '../batch.js'
import { compareMagnitudes, magnitudeOf, numberOf, Shape, shapeOf } from './magnitudes.js'
import type { MemoryAccount } from '../../../support/memory-account.js'
import { ValueCache } from './value-cache.js'

/** The objects behind one term of the query's own: the term, its value and its entry in a map. */
const BYTES_PER_TERM = 200
/** Two bytes in the term and two in its key. */
const BYTES_PER_CHARACTER = 4
const MOST_COMPUTED_IDS = 1 << 14
const LONGEST_COMPUTED_KEY = 64

function weightOfText(text: string): number {
  return BYTES_PER_TERM + text.length * BYTES_PER_CHARACTER
}

/** An estimate of the memory that a term takes. */
export function weightOf(term: RDF.Term): number {
  if (term.termType !== 'Quad') return weightOfText(term.value)
  return weightOf(term.subject) + weightOf(term.predicate) + weightOf(term.object)
}

type ComputedKey = number | string | boolean

/** What tells a short value from the others of its kind, with no term made. */
function keyOfComputed(computed: Value): ComputedKey | undefined {
  const { kind, value, term } = computed
  if (kind === 'iri' || (kind === 'string' && term === undefined)) {
    return value.length <= LONGEST_COMPUTED_KEY ? value : undefined
  }
  if (term !== undefined) return undefined
  if (kind === 'boolean') return value
  return shapeOf(computed) >= Shape.INTEGER ? magnitudeOf(computed) : undefined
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
  readonly #ids = new Map<string, TermId>()
  /** Counts, and keys such as a language or a year, repeat a lot. This saves encoding them again. */
  readonly #computedIds = new Map<ValueKind, Map<ComputedKey, TermId>>()
  /** Pairs of an index into `#ownValues` and the bytes charged for it. */
  readonly #loans: number[] = []
  readonly #kept = new Set<number>()
  readonly #freeIndexes: number[] = []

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
    if (id === undefined) this.#ids.set(key, (id = this.#addOwn(toValue(fromTerm(term)), weight)))
    return id
  }

  idOfValue(value: Value | undefined): TermId {
    if (value === undefined) return UNBOUND
    const key = keyOfComputed(value)
    if (key === undefined) return this.idOf(toTerm(value))
    let ids = this.#computedIds.get(value.kind)
    if (ids === undefined) this.#computedIds.set(value.kind, (ids = new Map<ComputedKey, TermId>()))
    let id = ids.get(key)
    if (id === undefined) {
      id = this.idOf(toTerm(value))
      if (ids.size < MOST_COMPUTED_IDS) ids.set(key, id)
    }
    return id
  }

  /**
   * An id that will not be compared with others, and lasts until `reclaim`. That saves the search
   * for an equal term, and lets a result with computed columns stream in constant memory.
   */
  lend(value: Value | undefined): TermId {
    if (value === undefined) return UNBOUND
    const text = typeof value.value === 'string' ? value.value : ''
    const weight = value.term ? weightOf(value.term) : weightOfText(text)
    this.#memory.charge(weight)
    const index = this.#freeIndexes.pop() ?? this.#ownValues.length
    this.#ownValues[index] = value
    this.#loans.push(index, weight)
    return this.firstOwnId + index
  }

  /** A mark for `reclaim`. */
  get loans(): number {
    return this.#loans.length
  }

  /** Ends the loans that were made since `mark`, but for those that have been kept. */
  reclaim(mark: number): void {
    const loans = this.#loans
    for (let at = mark; at < loans.length; at += 2) {
      if (this.#kept.has(loans[at])) continue
      this.#ownValues[loans[at]] = FALSE
      this.#freeIndexes.push(loans[at])
      this.#memory.charge(-loans[at + 1])
    }
    loans.length = mark
    if (mark === 0) this.#kept.clear()
  }

  /** Makes an id last as long as the query, in case it was lent. */
  keep(id: TermId): void {
    if (id >= this.firstOwnId && this.#loans.length > 0) this.#kept.add(id - this.firstOwnId)
  }

  /** For templates, whose new nodes no expression can name again. */
  newBlankNode(): TermId {
    return this.#addOwn(toValue(blankNode()), BYTES_PER_TERM)
  }

  term(id: TermId): RDF.Term {
    if (id < this.firstOwnId) return this.#cache.term(id, this.#dictionary)
    return toTerm(this.#ownValues[id - this.firstOwnId])
  }

  termType(id: TermId): RDF.Term['termType'] {
    if (id >= this.firstOwnId) return this.term(id).termType
    return this.#cache.termTypes.of(id, this.#dictionary)
  }

  value(id: TermId): Value | undefined {
    if (id === UNBOUND) return undefined
    if (id >= this.firstOwnId) return this.#ownValues[id - this.firstOwnId]
    return this.#cache.value(id, this.#dictionary)
  }

  /** Speeds up reading the terms in these columns, if that comes next. */
  prefetch({ columns }: Batch, slots: Iterable<Slot>): void {
    for (const slot of slots) if (columns[slot]) this.#cache.prefetch(columns[slot])
  }

  shape(id: TermId): number {
    if (id === UNBOUND) return Shape.OTHER
    if (id >= this.firstOwnId) return shapeOf(this.#ownValues[id - this.firstOwnId])
    const shape = this.#cache.magnitudes.shape(id)
    return shape === Shape.UNPARSED ? this.#cache.measure(id, this.#dictionary) : shape
  }

  /** As `rankOf`, and -1 if unbound. */
  rank(id: TermId): number {
    if (id === UNBOUND) return -1
    if (id >= this.firstOwnId) return rankOf(this.#ownValues[id - this.firstOwnId])
    const { magnitudes } = this.#cache
    if (magnitudes.rank(id) === 0) this.#cache.measure(id, this.#dictionary)
    return magnitudes.rank(id)
  }

  /** The same for stored terms that differ in nothing but their text. Not every term has one. */
  form(id: TermId): number | undefined {
    return id < this.firstOwnId ? this.#dictionary.text(id)?.form : undefined
  }

  /** Only for a stored term, or one that is ordered by its text. */
  text(id: TermId): string {
    if (id < this.firstOwnId) return this.#cache.text(id, this.#dictionary)
    return this.#ownValues[id - this.firstOwnId].value as string
  }

  /** Only after `shape` has given something other than `OTHER`. */
  magnitude(id: TermId): number {
    if (id < this.firstOwnId) return this.#cache.magnitudes.magnitude(id)
    return magnitudeOf(this.#ownValues[id - this.firstOwnId])
  }

  /** A number without its term, or nothing if it takes the term to tell. */
  number(id: TermId): Value | undefined {
    const shape = this.shape(id)
    return shape === Shape.OTHER ? undefined : numberOf(shape, this.magnitude(id))
  }

  /** A stored date or dateTime with its fields down to whole seconds, and no more. */
  moment(id: TermId): Value | undefined {
    const shape = id < this.firstOwnId ? this.shape(id) : Shape.OTHER
    if (shape < Shape.DATE_TIME || shape > Shape.ZONED_DATE) return undefined
    const { magnitudes } = this.#cache
    const fields = {
      instant: magnitudes.magnitude(id),
      fraction: '',
      offset: magnitudes.offset(id),
    }
    return dateTimeValue(shape === Shape.DATE_TIME ? 'dateTime' : 'date', fields)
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
    if (!Number.isNaN(order)) return order
    const rank = this.rank(left)
    return (
      rank - this.rank(right) ||
      (isOrderedByText(rank) && compareText(this.text(left), this.text(right))) ||
      orderValues(this.value(left), this.value(right))
    )
  }

  #addOwn(value: Value, weight: number): TermId {
    this.#memory.charge(weight)
    return this.firstOwnId + this.#ownValues.push(value) - 1
  }
}
