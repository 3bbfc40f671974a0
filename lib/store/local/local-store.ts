import type { EventEmitter } from 'node:events'
import type * as RDF from '@rdfjs/types'
import type { QuadOrInstance } from '../../model/quad-owners.js'
import { type Items, watchItems } from '../../support/batches.js'
import type { OptionNames } from '../../support/option-spelling.js'
import { REMOTE_OPTIONS } from '../../client/outbound/options.js'
import { checkEngineOptions } from '../../sparql/check-options.js'
import type { EngineOptions, QueryOptions } from '../../sparql/options.js'
import type { PagedDraft } from '../../storage/paged/draft.js'
import type { GraphRule } from '../../storage/restricted/draft.js'
import type { Storage, StoreSnapshot } from '../../storage/storage.js'
import { WaitLimit } from '../../storage/wait-limit.js'
import { DEFAULT_LIMITS } from '../../support/limits.js'
import { untilAborted } from '../../support/until-aborted.js'
import { checkCallOptions, checkMaintenanceOptions, checkTransactionArguments } from '../checks.js'
import type { LoadOnceOptions } from '../documents/options.js'
import { loadEngine } from '../queries.js'
import * as rdfjs from '../rdfjs-writes.js'
import { loadSource } from '../load-source.js'
import { LocalTransaction } from './local-transaction.js'
import { RestrictedStore } from './restricted-store.js'
import { SnapshotReader } from './snapshot-reader.js'
import type {
  Blobs,
  ClientStore,
  Guarantees,
  LoadOptions,
  MaintenanceOptions,
  Store,
  Transaction,
  TransactionOptions,
} from '../store.js'
import { TransactionContext } from '../transaction-context.js'
import { StorageWriter } from './storage-writer.js'

/** Defaults for the store's queries and updates, which each call can override. */
export type StoreOptions = EngineOptions

/** @internal */
export const STORE_OPTIONS: OptionNames<EngineOptions> = {
  prefixes: true,
  functions: true,
  aggregates: true,
  onWarning: true,
  unionDefaultGraph: true,
  timeout: true,
  maxMemory: true,
  maxDepth: true,
  remote: REMOTE_OPTIONS,
}

/**
 * What `MemoryStore` and `DiskStore` have besides the methods of every {@link Store}. A read sees
 * the data as it was at the call, and its result can be read more than once.
 */
export abstract class LocalStore extends SnapshotReader implements Store, RDF.Store {
  readonly guarantees: Guarantees
  /** @internal */
  readonly blobs: Blobs
  /** @internal */
  protected readonly writer: StorageWriter

  readonly #storage: Storage
  readonly #defaults: EngineOptions

  /** @internal */
  constructor(storage: Storage, blobs: Blobs, options: StoreOptions) {
    checkCallOptions(options)
    checkEngineOptions(options)
    const defaults = { ...options }
    super(defaults)
    this.#storage = storage
    this.#defaults = defaults
    this.blobs = blobs
    this.writer = new StorageWriter(storage)
    this.guarantees = Object.freeze({
      isolation: true,
      versions: true,
      stableBlankNodes: true,
      exactLiterals: true,
      emptyGraphs: true,
      attachments: true,
      durable: storage.isDurable,
    })
  }

  async load(
    source: string | URL | Items<QuadOrInstance>,
    options: LoadOptions = {},
  ): Promise<number> {
    watchItems(source)
    checkCallOptions(options)
    return this.write(draft => loadSource(draft, source, options), options.signal)
  }

  /** @internal `loadOnce`, which the command's `--watch` needs in memory too. */
  async loadDocuments(
    sources: readonly (string | URL)[],
    options: LoadOnceOptions,
  ): Promise<number> {
    // The write is asked for at once, so that it keeps its place before a later write or `close`.
    const loading = import('../documents/load-once.js')
    const load = await this.write(
      async draft => (await loading).loadOnce(draft, this.blobs, sources, options),
      options.signal,
    )
    await load.deleteOldCopies()
    return load.count
  }

  async update(text: string, options?: QueryOptions): Promise<void> {
    const settings = this.withDefaults(options)
    await this.writer.write(
      async draft => {
        const engine = await loadEngine()
        await engine.runUpdate(draft, text, settings)
      },
      new WaitLimit(options?.signal, settings.timeout ?? DEFAULT_LIMITS.timeout),
    )
  }

  /** For RDF/JS libraries: adds quads, all or nothing. The result emits `end` or `error`. */
  import(quads: Items<RDF.Quad>): EventEmitter {
    return rdfjs.importQuads(this, quads)
  }

  /** For RDF/JS libraries: deletes quads, all or nothing. The result emits `end` or `error`. */
  remove(quads: Items<RDF.Quad>): EventEmitter {
    return rdfjs.removeQuads(this, quads)
  }

  /** For RDF/JS libraries: deletes what `match` would give. The result emits `end` or `error`. */
  removeMatches(...pattern: Parameters<Store['match']>): EventEmitter {
    return rdfjs.removeMatches(this, pattern)
  }

  /** For RDF/JS libraries: deletes a graph with its triples. The result emits `end` or `error`. */
  deleteGraph(graph: RDF.Quad_Graph | string): EventEmitter {
    return rdfjs.deleteGraph(this, graph)
  }

  async transaction<Result>(
    callback: (transaction: Transaction) => Result | Promise<Result>,
    options: TransactionOptions = {},
  ): Promise<Result> {
    checkTransactionArguments(callback, options)
    const { writable, graph, signal } = options
    const runOn = (data: PagedDraft | StoreSnapshot): Promise<Result> => {
      const context = new TransactionContext(data, this.#defaults, options)
      return context.run(() => callback(new LocalTransaction(context, graph, this.blobs)))
    }
    if (writable) return this.write(runOn, signal, options.timeout)
    const snapshot = this.takeSnapshot()
    return runOn(snapshot).finally(() => snapshot.release())
  }

  /**
   * Drops the terms that no quad uses any more, and resolves to their number. The store also does
   * this by itself. Reads and writes go on meanwhile.
   */
  async compact(options: MaintenanceOptions = {}): Promise<number> {
    checkMaintenanceOptions(options)
    return this.writer.compact({ signal: options.signal, onProgress: options.onProgress })
  }

  /** Lets a compaction and the writes that were already asked for finish, and refuses anything further. */
  close(): Promise<void> {
    return this.writer.close()
  }

  /** @internal */
  restrictedTo(rule: GraphRule): ClientStore {
    return new RestrictedStore(this, () => this.takeSnapshot(), rule)
  }

  /** @internal */
  protected takeSnapshot(): StoreSnapshot {
    this.writer.assertOpen()
    return this.#storage.snapshot()
  }

  /**
   * One write transaction, whose action may call the app's code.
   * @internal
   */
  protected write<Result>(
    action: (draft: PagedDraft) => Promise<Result>,
    signal?: AbortSignal,
    timeout?: number,
  ): Promise<Result> {
    // The app's code may never return, and an abort must still free the store for other writes.
    return this.writer.write(
      draft => this.writer.queue.callBack(() => untilAborted(action(draft), signal)),
      new WaitLimit(signal, timeout),
    )
  }
}
