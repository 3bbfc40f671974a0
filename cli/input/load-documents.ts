import type { LocalStore } from '../../lib/store/local/local-store.js'
import { blame } from '../output/messages.js'
import { progress } from '../output/progress.js'
import { isFolder } from './folders.js'
import { type InputValues, printWarning, readOptionsOf } from './input.js'

/**
 * Loads the files that the store has not seen, in one commit. `sources` are the arguments that
 * they were listed from. Resolves to the number of statements read.
 */
export async function loadDocuments(
  store: LocalStore,
  files: readonly string[],
  sources: readonly string[],
  values: InputValues & { replace?: boolean },
): Promise<number> {
  let current: string | undefined
  try {
    progress.start(sources.join(', '))
    return await store.loadDocuments(files, {
      ...readOptionsOf(values),
      replace: values.replace,
      folders: sources.filter(isFolder),
      onSource: location => (current = location),
      onProgress: total => progress.reach(total),
      onWarning: warning => printWarning(current ?? 'rdfware', warning),
    })
  } catch (error) {
    throw current === undefined ? error : blame(error, current)
  } finally {
    progress.clear()
  }
}
