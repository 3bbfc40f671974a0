import type { Value } from '../../model/xsd/index.js'
import type { Dictionary, TermId } from '../../storage/snapshot.js'
import { MagnitudeCache } from './magnitudes.js'

const FEWEST_ENTRIES = 1 << 8
const MOST_ENTRIES = 1 << 18
/** Longer texts are decoded each time, so that the cache's size has a bound in bytes. */
const LONGEST_TEXT = 256
/**
 * A scan of more terms than fit would evict each before its next use, yet keep it just long enough
 * to be costly to collect. So a taken place changes hands only once in this many tries.
 */
const TRIES_PER_EVICTION = 31

const caches = new WeakMap<object, ValueCache>()

/**
 * Parsed terms by id, shared by all queries on one dictionary. Each id has one possible place:
 * no bookkeeping, and dense ids seldom collide.
 */
export class ValueCache {
  readonly magnitudes = new MagnitudeCache()
  #ids = new Uint32Array(0)
  #values: (Value | undefined)[] = []
  #mask = 0
  #collisions = 0

  static of(dictionary: Dictionary): ValueCache {
    let cache = caches.get(dictionary.identity)
    if (cache === undefined) caches.set(dictionary.identity, (cache = new ValueCache()))
    return cache
  }

  get(id: TermId): Value | undefined {
    const place = id & this.#mask
    return this.#ids[place] === id ? this.#values[place] : undefined
  }

  set(id: TermId, value: Value): void {
    if (value.kind === 'triple' || (value.term?.value.length ?? 0) > LONGEST_TEXT) return
    if (id >= this.#ids.length && this.#ids.length < MOST_ENTRIES) this.#resize(id)
    const place = id & this.#mask
    if (this.#ids[place] !== 0) {
      this.#collisions = (this.#collisions + 1) % TRIES_PER_EVICTION
      if (this.#collisions !== 0) return
    }
    this.#ids[place] = id
    this.#values[place] = value
  }

  #resize(id: TermId): void {
    let entries = FEWEST_ENTRIES
    while (entries <= id && entries < MOST_ENTRIES) entries *= 4
    this.#ids = new Uint32Array(entries)
    this.#values = new Array<Value | undefined>(entries).fill(undefined)
    this.#mask = entries - 1
  }
}
