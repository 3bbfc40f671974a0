import { NO_LINKS, type Page } from '../pages.js'
import {
  compareRow,
  firstRowFrom,
  LEAF_CAPACITY,
  type RowLeaf,
  type RowPatch,
} from './row-pages.js'
import type { Row } from './rows.js'

const MAX_PATCHES = 32
const NO_PATCHES: readonly RowPatch[] = []

/**
 * A leaf and a few changes to it: the write delta. Copying a leaf is most of what a small write
 * costs, and the next query reads few of the indexes that it touched. So the copy waits for the
 * first reader, and takes in all the changes made until then.
 */
export class PatchedLeaf implements Page {
  readonly links = NO_LINKS
  readonly count: number

  #base: RowLeaf
  /** In the order of their rows. None deletes the last row of the base. */
  #patches: readonly RowPatch[]

  private constructor(base: RowLeaf, patches: readonly RowPatch[], count: number) {
    this.#base = base
    this.#patches = patches
    this.count = count
  }

  /** Gives `leaf` itself if nothing changes, and undefined if one like it cannot hold the result. */
  static edit(
    leaf: RowLeaf | PatchedLeaf,
    row: Row,
    isAdded: boolean,
  ): RowLeaf | PatchedLeaf | undefined {
    const base = leaf instanceof PatchedLeaf ? leaf.#base : leaf
    const earlier = leaf instanceof PatchedLeaf ? leaf.#patches : NO_PATCHES
    const place = firstRowFrom(base.columns, row, 0, base.count)
    const isInBase = place < base.count && compareRow(base.columns, place, row, row.length) === 0
    let at = 0
    while (at < earlier.length && compareRows(earlier[at].row, row) < 0) at++
    const isPatched = at < earlier.length && compareRows(earlier[at].row, row) === 0
    const exists = isPatched ? earlier[at].isAdded : isInBase
    if (exists === isAdded) return leaf

    const count = leaf.count + (isAdded ? 1 : -1)
    if (count === 0 || count > LEAF_CAPACITY || !base.admits(row)) return undefined
    const patches = isPatched
      ? earlier.toSpliced(at, 1)
      : earlier.toSpliced(at, 0, { row, place, isAdded })
    const losesLastRow = isInBase && place === base.count - 1
    if (losesLastRow || patches.length > MAX_PATCHES) return base.patched(patches, count)
    return new PatchedLeaf(base, patches, count)
  }

  /** The same rows as a plain leaf, which is made once. */
  merged(): RowLeaf {
    if (this.#patches.length > 0) {
      this.#base = this.#base.patched(this.#patches, this.count)
      this.#patches = NO_PATCHES
    }
    return this.#base
  }

  lastValue(column: number): number {
    const last = this.#patches.at(-1)
    return last?.place === this.#base.count ? last.row[column] : this.#base.lastValue(column)
  }

  encode(): Uint8Array {
    return this.merged().encode()
  }
}

function compareRows(first: Row, second: Row): number {
  for (let column = 0; column < first.length; column++) {
    if (first[column] !== second[column]) return first[column] - second[column]
  }
  return 0
}
