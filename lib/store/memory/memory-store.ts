import type { QuadOrInstance } from '../../model/quad-owners.js'
import { RdfError } from '../../support/errors.js'
import { checkSpelling } from '../../support/option-spelling.js'
import { prefixesOf } from '../../model/prefixes.js'
import { MemoryStorage } from '../../storage/memory-storage.js'
import { QuadAdder } from '../local/add-quads.js'
import { LocalStore, STORE_OPTIONS, type StoreOptions } from '../local/local-store.js'
import { MemoryBlobs } from './blobs.js'

/**
 * A store in memory, with named graphs, transactions, SPARQL and text search. It is also an RDF/JS
 * store. Its data is gone when the process ends.
 *
 * @example
 * ```js
 * import { MemoryStore, parse } from 'rdfware'
 *
 * const store = new MemoryStore([], { prefixes: { schema: 'https://schema.org/' } })
 * await store.load(parse('<https://example.org/ann> <https://schema.org/name> "Ann" .'))
 *
 * const rows = await store.select('SELECT ?person { ?person schema:name ?name }', {
 *   bindings: { name: 'Ann' },
 * })
 * for await (const { person } of rows) console.log(person?.value)
 * ```
 */
export class MemoryStore extends LocalStore {
  /** Starts with these quads. For files, streams and large amounts, use `load`. */
  constructor(quads?: Iterable<QuadOrInstance> | null, options: StoreOptions = {}) {
    checkSpelling('MemoryStore', options, STORE_OPTIONS)
    super(storageWith(quads ?? []), new MemoryBlobs(), options)
  }
}

function storageWith(quads: Iterable<QuadOrInstance>): MemoryStorage {
  if (typeof quads !== 'object' || !(Symbol.iterator in quads)) {
    throw new RdfError(
      'INVALID_ARGUMENT',
      'new MemoryStore() takes an iterable of quads, then options. Give a file or a stream to load()',
    )
  }
  const storage = new MemoryStorage()
  storage.fill(draft => {
    const adder = new QuadAdder(draft)
    for (const quad of quads) adder.add(quad)
    draft.addPrefixes(prefixesOf(quads))
  })
  return storage
}
