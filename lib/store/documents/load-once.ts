import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import { messageOf, RdfError, throwIfAborted } from '../../support/errors.js'
import { termKey } from '../../model/terms.js'
import type { PagedDraft } from '../../storage/paged/draft.js'
import { loadSource } from '../load-source.js'
import type { LoadOptions } from '../store.js'

const RECORD_PREFIX = 'rdfware:loaded:'

/** Loads the documents that no earlier call did. Resolves to the number of quads read. */
export async function loadUnseen(
  draft: PagedDraft,
  locations: readonly (string | URL)[],
  options: LoadOptions,
): Promise<number> {
  let total = 0
  const onProgress = (count: number): void => options.onProgress?.(total + count)
  // Noted at the end: files of one call may be alike, yet differ by their relative IRIs.
  const loaded = new Map<string, string>()
  for (const location of new Set(locations)) {
    const key = RECORD_PREFIX + (await fingerprint(location, options))
    if (draft.records.get(key) !== undefined) continue
    total += await loadSource(draft, location, { ...options, onProgress })
    loaded.set(key, String(location))
  }
  for (const [key, location] of loaded) draft.setRecord(key, location)
  return total
}

/** A file goes by its content, so that moving it changes nothing; a URL goes by its text. */
async function fingerprint(location: string | URL, options: LoadOptions): Promise<string> {
  const { graph, baseIRI = '', signal } = options
  const hash = createHash('sha256').update(JSON.stringify([graph ? termKey(graph) : '', baseIRI]))
  const text = String(location)
  if (/^https?:\/\//i.test(text)) return hash.update(text).digest('hex')
  try {
    const path = /^file:\/\//i.test(text) ? new URL(text) : text
    if (!(await stat(path)).isFile()) throw new Error('it is not a regular file, to be read twice')
    for await (const chunk of createReadStream(path, { signal })) hash.update(chunk as Buffer)
  } catch (cause) {
    throwIfAborted(signal)
    throw new RdfError('FILE_ERROR', `Could not read ${text}: ${messageOf(cause)}`, { cause })
  }
  return hash.digest('hex')
}
