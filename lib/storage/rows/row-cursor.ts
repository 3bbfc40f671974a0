import type { Link, PageReader } from '../paged/pages.js'
import { PatchedLeaf } from './patched-leaf.js'
import { compareRow, RowBranch, type RowLeaf } from './row-pages.js'
import { type TreePage, unmergedPage } from './row-tree.js'
import type { Row } from './rows.js'

const NO_COLUMNS: readonly Uint32Array[] = []
/** In rows. For a longer run, merging the whole leaf costs little more, and lasts. */
const LONGEST_PATCHED_RUN = 128

/** Walks the rows that start with a key, as one run of rows a leaf. */
export class RowCursor {
  /** Its first `keyLength` values are to be set before `find`. */
  readonly key = [0, 0, 0, 0]
  /** The current run is their rows from `start` up to `end`. */
  columns = NO_COLUMNS
  start = 0
  end = 0

  readonly #root: TreePage
  readonly #pages: PageReader
  readonly #keyLength: number
  #rowsBeforeLeaf = 0
  /** 0 unless the columns are those of a whole leaf. */
  #rowsInLeaf = 0
  #atFirstRun = false

  constructor(root: Link, pages: PageReader, keyLength: number) {
    this.#root = unmergedPage(root, pages)
    this.#pages = pages
    this.#keyLength = keyLength
  }

  /** Starts over, with the key as it is now. */
  find(): void {
    this.#atFirstRun = true
    if (this.#leafHoldsFirstRun()) return this.#narrow(this.#rowsInLeaf)
    const leaf = this.#descend(false)
    if (!(leaf instanceof PatchedLeaf && this.#readAroundPatches(leaf))) this.#read(leaf)
  }

  next(): boolean {
    if (this.#atFirstRun) {
      this.#atFirstRun = false
    } else {
      if (!this.#mayContinue()) return false
      this.#read(this.#descendToRow(this.#rowsBeforeLeaf + this.#rowsInLeaf))
    }
    return this.start < this.end
  }

  /** How many rows start with the key. Call `find` before walking again. */
  count(): number {
    this.find()
    if (!this.#mayContinue()) return this.end - this.start
    const firstRow = this.#rowsBeforeLeaf + this.start
    this.#read(this.#descend(true))
    return this.#rowsBeforeLeaf + this.end - firstRow
  }

  /** Passes over the later rows that share `depth` more columns with this run's last, and counts them. */
  skip(depth: number): number {
    if (!this.#mayContinue()) return 0
    const length = this.#keyLength + depth
    for (let at = this.#keyLength; at < length; at++) this.key[at] = this.columns[at][this.end - 1]
    const firstRow = this.#rowsBeforeLeaf + this.end
    this.#read(this.#descend(true, length))
    const { end } = this
    this.#narrow(this.#rowsInLeaf, length)
    this.start = this.end
    this.end = end
    this.#atFirstRun = true
    return this.#rowsBeforeLeaf + this.start - firstRow
  }

  #mayContinue(): boolean {
    const { start, end } = this
    return start < end && end === this.#rowsInLeaf && this.#rowsBeforeLeaf + end < this.#root.count
  }

  /** A join asks for nearby keys one after another, which then need no walk from the root. */
  #leafHoldsFirstRun(): boolean {
    const count = this.#rowsInLeaf
    return (
      count > 0 &&
      compareRow(this.columns, 0, this.key, this.#keyLength) < 0 &&
      compareRow(this.columns, count - 1, this.key, this.#keyLength) >= 0
    )
  }

  #descend(pastKey: boolean, keyLength = this.#keyLength): RowLeaf | PatchedLeaf {
    let page = this.#root
    let rowsBefore = 0
    while (page instanceof RowBranch) {
      const child = page.childFor(this.key, keyLength, pastKey)
      rowsBefore += page.rowsBefore(child)
      page = unmergedPage(page.links[child], this.#pages)
    }
    this.#rowsBeforeLeaf = rowsBefore
    return page
  }

  #descendToRow(row: number): RowLeaf | PatchedLeaf {
    let page = this.#root
    let rowsBefore = 0
    while (page instanceof RowBranch) {
      let child = 0
      while (rowsBefore + page.ends[child] <= row) child++
      rowsBefore += page.rowsBefore(child)
      page = unmergedPage(page.links[child], this.#pages)
    }
    this.#rowsBeforeLeaf = rowsBefore
    return page
  }

  #read(leaf: RowLeaf | PatchedLeaf): void {
    const { columns, count } = leaf instanceof PatchedLeaf ? leaf.merged() : leaf
    this.columns = columns
    this.#rowsInLeaf = count
    this.#narrow(count)
  }

  /** Finds a short run that ends within a leaf, without merging that. False if it is not to be had. */
  #readAroundPatches(leaf: PatchedLeaf): boolean {
    if (leaf.isWorthMerging()) return false
    const { base } = leaf
    this.columns = base.columns
    this.#rowsInLeaf = 0
    this.#narrow(base.count)
    const { start, end } = this
    const isFollowedInLeaf = base.count - end > leaf.patchCount
    if (!isFollowedInLeaf && this.#rowsBeforeLeaf + leaf.count < this.#root.count) return false

    const from = leaf.firstPatch(this.key, this.#keyLength, false)
    const to = leaf.firstPatch(this.key, this.#keyLength, true)
    if (from === to) return true
    if (end - start > LONGEST_PATCHED_RUN) return false
    const columns: Uint32Array[] = []
    while (columns.length < base.width) columns.push(new Uint32Array(end - start + to - from))
    this.columns = columns
    this.start = 0
    this.end = leaf.copyTo(columns, start, end, from, to)
    return true
  }

  /** Without a match, `start` and `end` are both where the key would go. */
  #narrow(count: number, keyLength = this.#keyLength): void {
    const { columns } = this
    let start = 0
    let end = count
    for (let at = 0; at < keyLength && start < end; at++) {
      const column = columns[at]
      const value = this.key[at]
      start = firstAtLeast(column, value, start, end)
      if (column[end - 1] > value) end = gallopUp(column, value + 1, start, end)
    }
    this.start = start
    this.end = end
  }
}

/** Whether any row of a tree starts with these values. */
export function hasRow(root: Link, values: Row, pages: PageReader): boolean {
  const cursor = new RowCursor(root, pages, values.length)
  for (let at = 0; at < values.length; at++) cursor.key[at] = values[at]
  cursor.find()
  return cursor.next()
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
