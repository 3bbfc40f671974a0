import type * as RDF from '@rdfjs/types'
import { RdfError } from '../support/errors.js'
import type { Store, Transaction } from '../store/store.js'
import { type PatchOptions, type PatchSettings, patchSettings } from './options.js'

/** The end of the last patch of each dataset. Patches take turns, as transactions on a store do. */
const lastPatches = new WeakMap<RDF.DatasetCore, Promise<unknown>>()

/**
 * Applies an LD Patch document to one graph of a dataset, a store or a transaction, all or nothing.
 * Bad syntax is a `SYNTAX_ERROR` (400), and a patch that does not fit the data is `PATCH_FAILED`
 * (422).
 *
 * @example
 * ```js
 * import { applyPatch, Dataset } from 'rdfware'
 *
 * const dataset = new Dataset()
 * await applyPatch(dataset, 'Add { <#me> <#age> 42 } .', { baseIRI: 'https://example.org/ann' })
 * console.log(dataset.size) // 1
 * ```
 */
export async function applyPatch(
  target: RDF.DatasetCore | Store | Transaction,
  text: string,
  options: PatchOptions = {},
): Promise<void> {
  const settings = patchSettings(options)
  if (typeof target !== 'object' || typeof target?.match !== 'function') {
    throw new RdfError('INVALID_ARGUMENT', 'A patch applies to a dataset, a store or a transaction')
  }
  if ('transaction' in target || 'inGraph' in target) return patchStore(target, text, settings)

  const turn = Promise.resolve(lastPatches.get(target)).then(async () => {
    const { parsePatch, patchDataset } = await import('./processor.js')
    await patchDataset(target, await parsePatch(text, settings), settings)
  })
  lastPatches.set(target, Promise.allSettled([turn]))
  return turn
}

async function patchStore(
  target: Store | Transaction,
  text: string,
  settings: PatchSettings,
): Promise<void> {
  const { parsePatch, patchTransaction } = await import('./processor.js')
  const patch = await parsePatch(text, settings)
  const { graph, signal } = settings
  const apply = (transaction: Transaction): Promise<void> =>
    patchTransaction(graph ? transaction.inGraph(graph) : transaction, patch, settings)
  return 'inGraph' in target ? apply(target) : target.transaction(apply, { writable: true, signal })
}

/** Checks the syntax of an LD Patch document, and gives its algebra as an S-expression. */
export async function patchToSse(
  text: string,
  options: Pick<PatchOptions, 'baseIRI' | 'maxDepth' | 'maxMemory' | 'signal'> = {},
): Promise<string> {
  const { parsePatch, printPatch } = await import('./processor.js')
  return printPatch(await parsePatch(text, patchSettings(options)))
}
