import { isOrderedByText } from '../../../model/term-order.js'
import type { MemoryAccount } from '../../../support/memory-account.js'
import type { Work } from '../../../support/work.js'
import { type Column, rowNumbers } from '../../runtime/batch.js'
import type { Clock } from '../../runtime/clock.js'
import type { Execution } from '../../runtime/execution.js'
import type { TermTable } from '../../runtime/terms/term-table.js'
import { mergeSort } from './merge-sort.js'
import {
  ANY_TEXT,
  ASCII,
  compareCells,
  type Direction,
  magnitudeKey,
  sharedStart,
  textKey,
} from './sort-keys.js'

/** One key of ORDER BY, with its value in each row. */
export interface SortColumn extends Direction {
  readonly cells: Column
}

/** The places from `offset` up to `end` of a sorted list. */
export interface Page {
  readonly offset: number
  readonly end: number
}

/** What is looked at to tell rows apart: a term's kind, its size or more of its text, or all of it. */
type Aspect = 'rank' | 'value' | 'term'

interface Level {
  readonly column: number
  readonly aspect: Aspect
  /** The number of UTF-16 units that the texts are known to share. */
  readonly depth: number
}

/** Places whose rows are to be sorted from `level` on, and before that by their keys if `hasKeys`. */
interface Range {
  readonly from: number
  readonly to: number
  readonly level: Level
  readonly hasKeys: boolean
}

/** So many rows are sorted by comparing them. */
const FEW_ROWS = 12
const MOST_BUCKETS = 1 << 12
const ROWS_PER_PASS = 1 << 14
/** A number and a key, and a copy of each. */
const BYTES_PER_ROW = 24

/**
 * A stable bucket sort, most significant part first. Each row gets a double as its key, the rows
 * are dealt into buckets by that, and those that tie get keys from the next aspect or column. So
 * terms are hardly ever compared, and buckets that lie outside the wanted page are left unsorted.
 */
export class RowSorter {
  readonly #columns: readonly SortColumn[]
  readonly #page: Page
  readonly #terms: TermTable
  readonly #clock: Clock
  readonly #memory: MemoryAccount
  /** By place. */
  readonly #rows: Uint32Array
  readonly #keys: Float64Array
  readonly #spareRows: Uint32Array
  readonly #spareKeys: Float64Array
  readonly #pending: Range[] = []

  constructor(
    columns: readonly SortColumn[],
    page: Page,
    { terms, clock }: Execution,
    memory: MemoryAccount,
  ) {
    const count = columns[0].cells.length
    memory.charge(count * BYTES_PER_ROW)
    this.#columns = columns
    this.#page = page
    this.#terms = terms
    this.#clock = clock
    this.#memory = memory
    this.#rows = rowNumbers(count)
    this.#keys = new Float64Array(count)
    this.#spareRows = new Uint32Array(count)
    this.#spareKeys = new Float64Array(count)
  }

  /** The numbers of the rows up to the page's end. Those before the page come in any order. */
  *sort(): Work<Uint32Array> {
    this.#addRange(0, this.#rows.length, startOf(0), false)
    for (let range; (range = this.#pending.pop());) {
      yield* range.hasKeys ? this.#distribute(range) : this.#findKeys(range)
      if (this.#clock.due) yield this.#clock.pause()
    }
    return this.#rows.subarray(0, this.#page.end)
  }

  #addRange(from: number, to: number, level: Level, hasKeys: boolean): void {
    if (to - from < 2 || to <= this.#page.offset || from >= this.#page.end) return
    if (to - from <= FEW_ROWS) this.#insertionSort(from, to, level.column)
    else if (hasKeys || level.column < this.#columns.length) {
      this.#pending.push({ from, to, level, hasKeys })
    }
  }

  *#findKeys(range: Range): Work {
    const { from, to, level } = range
    const { cells, isNumbering } = this.#columns[level.column]
    const terms = this.#terms
    const first = cells[this.#rows[from]]
    let next = startOf(level.column + 1)
    const differs = (cell: number): boolean =>
      level.aspect === 'term' ? terms.order(cell, first) !== 0 : cell !== first
    if (!(yield* this.#some(range, differs))) return this.#addRange(from, to, next, false)

    if (isNumbering) {
      yield* this.#setKeys(range, number => number)
    } else if (level.aspect === 'rank') {
      yield* this.#setKeys(range, id => terms.rank(id))
      next = { ...level, aspect: 'value' }
    } else if (level.aspect === 'term') {
      yield* this.#setKeysByComparing(range)
    } else if (isOrderedByText(terms.rank(first))) {
      next = yield* this.#setKeysByText(range, terms.text(first))
    } else {
      yield* this.#setKeys(range, id => magnitudeKey(terms, id))
      next = { ...level, aspect: 'term' }
    }
    this.#addRange(from, to, next, true)
  }

  /** Takes the first few units after those that all texts share, such as a namespace. */
  *#setKeysByText(range: Range, firstText: string): Work<Level> {
    const { level } = range
    const terms = this.#terms
    let stem = firstText.slice(level.depth)
    yield* this.#some(range, id => (stem = sharedStart(stem, terms.text(id), level.depth)) === '')
    const start = level.depth + stem.length
    let packing = ASCII
    let longest = 0
    const keyOf = (id: number): number => {
      const text = terms.text(id)
      longest = Math.max(longest, text.length)
      return textKey(text, start, packing)
    }
    if (!(yield* this.#setKeys(range, keyOf))) {
      packing = ANY_TEXT
      yield* this.#setKeys(range, keyOf)
    }
    const depth = start + packing.units
    return { ...level, aspect: depth < longest ? 'value' : 'term', depth }
  }

  *#setKeysByComparing({ from, to, level }: Range): Work {
    const { cells, descending } = this.#columns[level.column]
    const rows = this.#rows.subarray(from, to)
    const compare = (left: number, right: number): number =>
      this.#terms.order(cells[rows[left]], cells[rows[right]])
    const memory = this.#memory.part()
    const sorted = yield* mergeSort(rows.length, compare, this.#clock, memory)
    let key = 0
    yield* this.#clock.spread(sorted.length, (start, end) => {
      for (let at = start; at < end; at++) {
        if (at > 0 && compare(sorted[at - 1], sorted[at]) !== 0) key += descending ? -1 : 1
        this.#keys[from + sorted[at]] = key
      }
    })
    memory.release()
  }

  /** Stops at a key that is NaN, and then gives false. */
  *#setKeys(range: Range, keyOf: (cell: number) => number): Work<boolean> {
    const keys = this.#keys
    const sign = this.#columns[range.level.column].descending ? -1 : 1
    return !(yield* this.#some(range, (cell, at) => Number.isNaN((keys[at] = sign * keyOf(cell)))))
  }

  *#some(range: Range, test: (cell: number, place: number) => boolean): Work<boolean> {
    const { from, to, level } = range
    const { cells } = this.#columns[level.column]
    const rows = this.#rows
    let found = false
    yield* this.#clock.spread(to - from, (start, end) => {
      for (let at = from + start; at < from + end && !found; at++) found = test(cells[rows[at]], at)
      return found ? to - from : end
    })
    return found
  }

  /** Deals rows into buckets that divide the span of their keys evenly. */
  *#distribute({ from, to, level }: Range): Work {
    const keys = this.#keys.subarray(from, to)
    const rows = this.#rows.subarray(from, to)
    const span = { least: keys[0], greatest: keys[0] }
    yield* this.#inPasses(keys.length, (start, end) => widen(span, keys, start, end))
    if (span.least === span.greatest) return this.#addRange(from, to, level, false)

    const spareKeys = this.#spareKeys
    const spareRows = this.#spareRows
    const last = Math.min(keys.length, MOST_BUCKETS) - 1
    const { least } = span
    const width = span.greatest - least
    const bucketOf = (key: number): number => (((key - least) / width) * last) | 0
    // Each bucket's size goes in at the next one, so that the sums are where they start.
    const places = new Uint32Array(last + 2)
    yield* this.#inPasses(keys.length, (start, end) => {
      for (let at = start; at < end; at++) {
        places[bucketOf((spareKeys[at] = keys[at])) + 1]++
        spareRows[at] = rows[at]
      }
    })
    for (let bucket = 0; bucket < last; bucket++) places[bucket + 1] += places[bucket]
    yield* this.#inPasses(keys.length, (start, end) => {
      for (let at = start; at < end; at++) {
        const place = places[bucketOf(spareKeys[at])]++
        keys[place] = spareKeys[at]
        rows[place] = spareRows[at]
      }
    })
    yield* this.#clock.spread(last + 1, (start, end) => {
      for (let bucket = start; bucket < end; bucket++) {
        const bucketStart = bucket === 0 ? 0 : places[bucket - 1]
        this.#addRange(from + bucketStart, from + places[bucket], level, true)
      }
    })
  }

  /** `Clock.spread` for work that is known to be quick for each row. */
  *#inPasses(count: number, work: (from: number, to: number) => void): Work {
    for (let from = 0; from < count; from += ROWS_PER_PASS) {
      if (from > 0 && this.#clock.due) yield this.#clock.pause()
      work(from, Math.min(from + ROWS_PER_PASS, count))
    }
  }

  #insertionSort(from: number, to: number, column: number): void {
    const keys = this.#keys
    const rows = this.#rows
    for (let next = from + 1; next < to; next++) {
      const key = keys[next]
      const row = rows[next]
      let at = next
      for (; at > from; at--) {
        if ((keys[at - 1] - key || this.#compare(rows[at - 1], row, column)) <= 0) break
        keys[at] = keys[at - 1]
        rows[at] = rows[at - 1]
      }
      keys[at] = key
      rows[at] = row
    }
  }

  #compare(left: number, right: number, firstColumn: number): number {
    for (let at = firstColumn; at < this.#columns.length; at++) {
      const column = this.#columns[at]
      const order = compareCells(column, column.cells[left], column.cells[right], this.#terms)
      if (order !== 0) return order
    }
    return 0
  }
}

function startOf(column: number): Level {
  return { column, aspect: 'rank', depth: 0 }
}

function widen(
  span: { least: number; greatest: number },
  keys: Float64Array,
  from: number,
  to: number,
): void {
  for (let at = from; at < to; at++) {
    if (keys[at] < span.least) span.least = keys[at]
    if (keys[at] > span.greatest) span.greatest = keys[at]
  }
}
