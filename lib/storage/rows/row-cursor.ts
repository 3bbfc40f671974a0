import type { Link, PageReader } from '../pages.js'
import { compareRow, RowLeaf, type RowPage } from './row-pages.js'
import { rowPage } from './row-tree.js'

const NO_LEAF = RowLeaf.empty(0)

/** Walks the rows that start with a key, as one run of rows a leaf. */
export class RowCursor {
  /** Its first `keyLength` values are to be set before `find`. */
  readonly key = new Uint32Array(4)
  leaf = NO_LEAF
  start = 0
  end = 0

  readonly #root: RowPage
  readonly #pages: PageReader
  readonly #keyLength: number
  #rowsBeforeLeaf = 0
  #atFirstRun = false

  constructor(root: Link, pages: PageReader, keyLength: number) {
    this.#root = rowPage(root, pages)
    this.#pages = pages
    this.#keyLength = keyLength
  }

  /** Starts over, with the key as it is now. */
  find(): void {
    if (!this.#leafHoldsFirstRun()) this.#descend(false)
    this.#narrow()
    this.#atFirstRun = true
  }

  next(): boolean {
    if (this.#atFirstRun) {
      this.#atFirstRun = false
    } else {
      if (!this.#mayContinue()) return false
      this.#descendToRow(this.#rowsBeforeLeaf + this.leaf.count)
      this.#narrow()
    }
    return this.start < this.end
  }

  /** How many rows start with the key. Call `find` before walking again. */
  count(): number {
    this.find()
    if (!this.#mayContinue()) return this.end - this.start
    const firstRow = this.#rowsBeforeLeaf + this.start
    this.#descend(true)
    this.#narrow()
    return this.#rowsBeforeLeaf + this.end - firstRow
  }

  #mayContinue(): boolean {
    const { start, end } = this
    return start < end && end === this.leaf.count && this.#rowsBeforeLeaf + end < this.#root.count
  }

  /** A join asks for nearby keys one after another, which then need no walk from the root. */
  #leafHoldsFirstRun(): boolean {
    const { columns, count } = this.leaf
    return (
      count > 0 &&
      compareRow(columns, 0, this.key, this.#keyLength) < 0 &&
      compareRow(columns, count - 1, this.key, this.#keyLength) >= 0
    )
  }

  #descend(pastKey: boolean): void {
    let page = this.#root
    let rowsBefore = 0
    while (!(page instanceof RowLeaf)) {
      const child = page.childFor(this.key, this.#keyLength, pastKey)
      rowsBefore += page.rowsBefore(child)
      page = rowPage(page.links[child], this.#pages)
    }
    this.leaf = page
    this.#rowsBeforeLeaf = rowsBefore
  }

  #descendToRow(row: number): void {
    let page = this.#root
    let rowsBefore = 0
    while (!(page instanceof RowLeaf)) {
      let child = 0
      while (rowsBefore + page.ends[child] <= row) child++
      rowsBefore += page.rowsBefore(child)
      page = rowPage(page.links[child], this.#pages)
    }
    this.leaf = page
    this.#rowsBeforeLeaf = rowsBefore
  }

  /** Without a match, `start` and `end` are both where the key would go. */
  #narrow(): void {
    const { columns, count } = this.leaf
    let start = 0
    let end = count
    for (let at = 0; at < this.#keyLength && start < end; at++) {
      const column = columns[at]
      const value = this.key[at]
      start = firstAtLeast(column, value, start, end)
      if (column[end - 1] > value) end = gallopUp(column, value + 1, start, end)
    }
    this.start = start
    this.end = end
  }
}

/**
 * Ids and hashes spread evenly, so a guess by proportion lands close, and galloping from there
 * touches fewer cache lines than halving does. A bad guess costs at most twice the steps.
 */
function firstAtLeast(column: Uint32Array, value: number, start: number, end: number): number {
  const lowest = column[start]
  const highest = column[end - 1]
  if (value <= lowest) return start
  if (value > highest) return end
  const guess = start + ((((value - lowest) / (highest - lowest)) * (end - 1 - start)) | 0)
  if (column[guess] < value) return gallopUp(column, value, guess + 1, end)
  let high = guess
  let step = 1
  while (high - step > start && column[high - step] >= value) {
    high -= step
    step *= 2
  }
  return halve(column, value, Math.max(start, high - step) + 1, high)
}

function gallopUp(column: Uint32Array, value: number, start: number, end: number): number {
  let low = start
  let step = 1
  while (low + step <= end && column[low + step - 1] < value) {
    low += step
    step *= 2
  }
  return halve(column, value, low, Math.min(end, low + step - 1))
}

function halve(column: Uint32Array, value: number, start: number, end: number): number {
  let low = start
  let high = end
  while (low < high) {
    const middle = (low + high) >>> 1
    if (column[middle] < value) low = middle + 1
    else high = middle
  }
  return low
}
