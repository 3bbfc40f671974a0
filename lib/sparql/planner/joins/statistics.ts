import { shapeOf } from '../../../storage/paged/snapshot.js'
import { ANY, type Position, type TermId } from '../../../storage/snapshot.js'
import type { Execution } from '../../runtime/execution.js'
import {
  type Constants,
  constantsOf,
  cursorColumn,
  type IdPattern,
} from '../../runtime/id-pattern.js'

/** What a sample of a predicate's triples says about one of their positions. */
export interface Spread {
  /** The number of triples when the sample was taken. */
  readonly count: number
  readonly distinct: number
  readonly sample: Uint32Array
}

const SAMPLE_SIZE = 64
/** A sample cannot pause, and may have to read its pages from disk. */
const MOST_PAGES = 1024
/** A sample is taken again once the count has changed by this factor. */
const STALE_FACTOR = 1.25
const MOST_SPREADS = 10_000

const spreadsByDictionary = new WeakMap<object, Map<string, Spread>>()

/** Exact counts from the indexes, and numbers of distinct values from samples. */
export class Statistics {
  readonly #execution: Execution
  readonly #spreads: Map<string, Spread>

  constructor(execution: Execution) {
    const { dictionary } = execution.dataset
    const identity = dictionary.view ?? dictionary.identity
    this.#execution = execution
    this.#spreads = spreadsByDictionary.get(identity) ?? new Map<string, Spread>()
    spreadsByDictionary.set(identity, this.#spreads)
  }

  /** The matches of the pattern's constants. */
  count(pattern: IdPattern): number {
    const { subject, predicate, object, graph } = constantsOf(pattern)
    if (Math.max(subject, predicate, object, graph) >= this.#execution.terms.firstOwnId) return 0
    return this.#execution.dataset.count(subject, predicate, object, graph)
  }

  /** Nothing if the subject or object is a constant: most of the other values are then distinct. */
  spread(pattern: IdPattern, position: Position, count: number): Spread | undefined {
    const constants = constantsOf(pattern)
    if (constants.subject !== ANY || constants.object !== ANY || count === 0) return undefined
    const { arrangement } = this.#execution.dataset
    const key = `${constants.predicate} ${constants.graph} ${position} ${arrangement}`
    const known = this.#spreads.get(key)
    if (known && count < known.count * STALE_FACTOR && known.count < count * STALE_FACTOR) {
      return known
    }
    const sample = this.#sample(constants, position, count)
    const spread = { count, sample, distinct: count * this.#meanShare(constants, position, sample) }
    if (this.#spreads.size >= MOST_SPREADS) this.#spreads.clear()
    this.#spreads.set(key, spread)
    return spread
  }

  /** The values at `position` of evenly spaced matches. */
  #sample(constants: Constants, position: Position, count: number): Uint32Array {
    const { predicate, graph } = constants
    const cursor = this.#execution.dataset.cursor(shapeOf(ANY, predicate, ANY, graph))
    const gap = Math.max(count / SAMPLE_SIZE, 1)
    const sample: TermId[] = []
    let next = 0
    let lastColumn: Uint32Array | undefined
    let lastEnd = 0
    cursor.seek(ANY, predicate, ANY, graph)
    for (let pages = 0; pages < MOST_PAGES && cursor.next();) {
      const length = cursor.end - cursor.start
      const column = cursorColumn(cursor, position)
      // A view cuts a page into many runs where it leaves out rows.
      const isSamePage = length > 0 && column === lastColumn && cursor.start >= lastEnd
      if (!isSamePage) pages++
      lastColumn = column
      lastEnd = cursor.end
      for (; next < length; next += gap) sample.push(column[cursor.start + Math.floor(next)])
      next -= length
    }
    return Uint32Array.from(sample)
  }

  /** A value in n triples is n times as likely to be sampled, so it counts as 1/n of a value. */
  #meanShare(constants: Constants, position: Position, sample: Uint32Array): number {
    const fixed = { ...constants }
    let shares = 0
    for (const id of sample) {
      fixed[position] = id
      const { subject, predicate, object, graph } = fixed
      shares += 1 / Math.max(this.#execution.dataset.count(subject, predicate, object, graph), 1)
    }
    return shares / Math.max(sample.length, 1)
  }
}
