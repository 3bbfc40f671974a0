import type { Link, PageEditor } from '../pages.js'
import { RowEdit } from './row-edit.js'
import { compareRow, firstRowFrom, RowLeaf, type RowPage, rowPage } from './row-pages.js'

/**
 * Adds or deletes one row, and gives the new root, which is the old one if nothing changes. Most
 * writes are this small, and most alter no more than one leaf and the counts above it.
 */
export function editRow(root: Link, row: Uint32Array, isAdded: boolean, pages: PageEditor): Link {
  const edited = editInPlace(root, row, isAdded, pages)
  if (edited !== undefined) return edited
  const columns = Array.from(row, value => Uint32Array.of(value))
  const deleted = isAdded ? undefined : Uint32Array.of(1)
  return new RowEdit({ count: 1, columns, deleted }, pages).step(root)
}

/** Undefined if the leaf would have to split, vanish or change its layout. */
function editInPlace(
  link: Link,
  row: Uint32Array,
  isAdded: boolean,
  pages: PageEditor,
): Link | undefined {
  const page = rowPage(link, pages)
  let edited: RowPage | undefined
  if (page instanceof RowLeaf) {
    const place = firstRowFrom(page.columns, row, 0, page.count)
    const exists = place < page.count && compareRow(page.columns, place, row, row.length) === 0
    if (exists === isAdded) return link
    edited = isAdded ? page.withRow(place, row) : page.withoutRow(place)
  } else {
    const child = page.childFor(row, row.length, false)
    const newChild = editInPlace(page.links[child], row, isAdded, pages)
    if (newChild === page.links[child]) return link
    edited = newChild === undefined ? undefined : page.withChild(child, rowPage(newChild, pages))
  }
  if (edited !== undefined) pages.discard(link)
  return edited
}
