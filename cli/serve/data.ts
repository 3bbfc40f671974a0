import type { MemoryStore, Store } from '../../middleware/index.js'
import { filesOf } from '../input/folders.js'
import { readOptionsOf } from '../input/input.js'
import { loadDocuments } from '../input/load-documents.js'
import { openStore } from '../input/open-store.js'
import type { Settings } from './settings.js'

/** The store, with the files loaded. */
export async function openData({ sources, values }: Settings): Promise<Store> {
  const purpose = { isTrusted: false, mayCreate: true, onlyReads: !values.write }
  if (!values.watch || values.endpoint !== undefined) {
    return (await openStore(sources, values, purpose)).store
  }
  if (values.db !== undefined) {
    return (await openStore(sources, { ...values, replace: true }, purpose)).store
  }
  const { store } = await openStore([], { ...values, replace: false }, purpose)
  // A reload must know which statements each file gave.
  await loadDocuments(store as MemoryStore, filesOf(sources), sources, values)
  return store
}

/** The store as writes must see it. With `reports`, what is amiss already is printed. */
export async function checkedStore(
  store: Store,
  { values }: Settings,
  { reports }: { reports: boolean },
): Promise<Store> {
  if (values.shapes === undefined) return store
  const { ShapeGuard } = await import('../shapes/guard.js')
  const guard = await ShapeGuard.read(values.shapes, readOptionsOf(values))
  if (reports) await guard.reportOn(store)
  return guard.around(store)
}
