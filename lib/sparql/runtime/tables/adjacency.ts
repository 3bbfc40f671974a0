import type { Cursor, Position, TermId } from '../../../storage/snapshot.js'
import type { Work } from '../../../support/work.js'
import type { Column } from '../batch.js'
import type { Clock } from '../clock.js'
import type { MemoryAccount } from '../../../support/memory-account.js'

/** A run is at most this long, as in the store, so that no reader works long on one. */
const LONGEST_RUN = 1024
/** A table that spans fewer ids stays in the processor's cache by itself. */
const CACHED_IDS = 1 << 16

/**
 * The triples of one predicate, grouped by subject or by object. Ids are dense, so an id can serve
 * as the index of its group: a seek is two array reads, where the store descends a tree.
 */
export interface Adjacency {
  readonly lowestKey: TermId
  /** The group of a key starts at `starts[key - lowestKey]`, and ends where the next one starts. */
  readonly starts: Uint32Array
  /** The other ends, in each group in the order that the source gave them. */
  readonly others: Column
}

/** Reads at most `count` rows from a cursor that has been placed, and sorts them by counting. */
export function* buildAdjacency(
  source: Cursor,
  count: number,
  { bySubject, hasOthers }: { bySubject: boolean; hasOthers: boolean },
  clock: Clock,
  memory: MemoryAccount,
): Work<Adjacency> {
  const keys = memory.allocate(count)
  const unsorted = memory.allocate(hasOthers ? count : 0)
  let length = 0
  while (source.next()) {
    const { start, end, subjects, objects } = source
    keys.set((bySubject ? subjects : objects).subarray(start, end), length)
    if (hasOthers) unsorted.set((bySubject ? objects : subjects).subarray(start, end), length)
    length += end - start
    if (clock.due) yield clock.pause()
  }

  let lowestKey = keys[0] ?? 0
  let highestKey = lowestKey
  yield* clock.spread(length, (from, to) => {
    for (let row = from; row < to; row++) {
      if (keys[row] < lowestKey) lowestKey = keys[row]
      if (keys[row] > highestKey) highestKey = keys[row]
    }
  })

  // Sizes go in two places further up. Summed, place k + 1 is where group k starts, and filling the
  // group moves that on to where it ends, which is where group k + 1 starts.
  const starts = memory.allocate(highestKey - lowestKey + 3)
  const others = memory.allocate(unsorted.length)
  const offset = 2 - lowestKey
  yield* clock.spread(length, (from, to) => {
    for (let row = from; row < to; row++) starts[keys[row] + offset]++
  })
  yield* clock.spread(starts.length - 1, (from, to) => {
    for (let at = from; at < to; at++) starts[at + 1] += starts[at]
  })
  yield* clock.spread(length, (from, to) => {
    for (let row = from; row < to; row++) {
      const place = starts[keys[row] + offset - 1]++
      if (hasOthers) others[place] = unsorted[row]
    }
  })
  memory.free(keys)
  memory.free(unsorted)
  return { lowestKey, starts, others }
}

export function sortGroups({ starts, others }: Adjacency, clock: Clock): Work {
  return clock.spread(starts.length - 2, (from, to) => {
    for (let key = from; key < to; key++) {
      let at = starts[key] + 1
      const end = starts[key + 1]
      while (at < end && others[at - 1] < others[at]) at++
      if (at < end) others.subarray(starts[key], end).sort()
    }
  })
}

/** Stands in for the store's cursor. It ignores the predicate and graph, which are the table's. */
export class AdjacencyCursor implements Cursor {
  readonly order: readonly Position[] = []
  start = 0
  end = 0
  /** After a seek, its rows are those from `end` up to here. */
  groupEnd = 0
  readonly subjects: Column
  readonly objects: Column
  readonly predicates: Column
  readonly graphs: Column

  readonly #lowestKey: TermId
  readonly #starts: Uint32Array
  readonly #bySubject: boolean
  readonly #checksObject: boolean

  /** @param checksObject Whether seeks fix both ends. The groups must then be sorted. */
  constructor({ lowestKey, starts, others }: Adjacency, bySubject: boolean, checksObject: boolean) {
    this.subjects = this.objects = this.predicates = this.graphs = others
    this.#lowestKey = lowestKey
    this.#starts = starts
    this.#bySubject = bySubject
    this.#checksObject = checksObject
  }

  seek(subject: TermId, _predicate: TermId, object: TermId): void {
    const starts = this.#starts
    const index = (this.#bySubject ? subject : object) - this.#lowestKey
    if (index < 0 || index >= starts.length - 2) {
      this.end = this.groupEnd = 0
      return
    }
    this.end = starts[index]
    this.groupEnd = starts[index + 1]
    if (this.#checksObject) this.#narrowTo(object)
  }

  next(): boolean {
    this.start = this.end
    this.end = Math.min(this.start + LONGEST_RUN, this.groupEnd)
    return this.start < this.end
  }

  /** Brings the groups that are about to be sought into the processor's cache, as `ValueCache` does. */
  prefetch(subjects: Column | undefined, objects: Column | undefined): number {
    const keys = this.#bySubject ? subjects : objects
    const starts = this.#starts
    const others = this.objects
    if (keys === undefined || starts.length < CACHED_IDS || others.length === 0) return 0
    let sum = 0
    for (let row = 0; row < keys.length; row++) {
      const index = keys[row] - this.#lowestKey
      if (index >= 0 && index < starts.length)
        sum ^= others[Math.min(starts[index], others.length - 1)]
    }
    return sum
  }

  #narrowTo(object: TermId): void {
    const { objects } = this
    let low = this.end
    let high = this.groupEnd
    while (low < high) {
      const middle = (low + high) >>> 1
      if (objects[middle] < object) low = middle + 1
      else high = middle
    }
    const found = low < this.groupEnd && objects[low] === object
    this.end = low
    this.groupEnd = found ? low + 1 : low
  }
}
