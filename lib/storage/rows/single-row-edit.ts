import type { Link, PageEditor } from '../pages.js'
import { PatchedLeaf } from './patched-leaf.js'
import { RowEdit } from './row-edit.js'
import { RowBranch } from './row-pages.js'
import { type TreePage, unmergedPage } from './row-tree.js'
import type { Row } from './rows.js'

/**
 * Adds or deletes one row, and gives the new root, which is the old one if nothing changes. Most
 * writes are this small, and most alter no more than one leaf and the counts above it.
 */
export function editRow(root: Link, row: Row, isAdded: boolean, pages: PageEditor): Link {
  const edited = editPath(root, row, isAdded, pages)
  if (edited !== undefined) return edited
  const columns = row.map(value => Uint32Array.of(value))
  const deleted = isAdded ? undefined : Uint32Array.of(1)
  return new RowEdit({ count: 1, columns, deleted }, pages).step(root)
}

/** Undefined if the leaf would have to split, vanish or change its layout. */
function editPath(link: Link, row: Row, isAdded: boolean, pages: PageEditor): Link | undefined {
  const page = unmergedPage(link, pages)
  let edited: TreePage | undefined
  if (page instanceof RowBranch) {
    const child = page.childFor(row, row.length, false)
    const newChild = editPath(page.links[child], row, isAdded, pages)
    if (newChild === undefined) return undefined
    if (newChild === page.links[child]) return link
    edited = page.withChild(child, unmergedPage(newChild, pages))
  } else {
    edited = PatchedLeaf.edit(page, row, isAdded)
    if (edited === page) return link
  }
  if (edited !== undefined) pages.discard(link)
  return edited
}
