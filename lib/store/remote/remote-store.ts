import type { EventEmitter } from 'node:events'
import type * as RDF from '@rdfjs/types'
import type { QuadOrInstance } from '../../model/quad-owners.js'
import { type Items, watchItems } from '../../support/batches.js'
import { checkOptionType } from '../../support/options.js'
import { Quad } from '../../model/terms.js'
import type { QueryOptions, QueryResult } from '../../sparql/options.js'
import { storeClosed } from '../../storage/storage.js'
import { untilAborted } from '../../support/until-aborted.js'
import {
  checkCallOptions,
  checkGraphName,
  checkQuad,
  checkTransactionArguments,
} from '../checks.js'
import { forEachQuad } from '../for-each-quad.js'
import { isLocation } from '../load-source.js'
import type { Guarantees, LoadOptions, Store, Transaction, TransactionOptions } from '../store.js'
import { withDefaults } from '../queries.js'
import * as rdfjs from '../rdfjs-writes.js'
import { ChangeLog } from './change-log.js'
import { type RemoteSettings, remoteSettings, type RemoteStoreOptions } from './options.js'
import type { Question } from './quad-match.js'
import { RemoteReader } from './remote-reader.js'
import { type RemoteContext, RemoteTransaction } from './remote-transaction.js'
import type { Service } from './service.js'

/**
 * A store whose data is in any SPARQL 1.1 service. Queries are checked and sent on whole, so they
 * must be standard SPARQL. A transaction's changes are sent as one update request.
 *
 * @example
 * ```js
 * import { RemoteStore, sparqlEndpoint } from 'rdfware'
 *
 * const store = new RemoteStore('https://data.example/query', {
 *   credentials: { username: 'app', password: process.env.SPARQL_PASSWORD ?? '' },
 * })
 * export const endpoint = sparqlEndpoint({ store })
 * ```
 */
export class RemoteStore extends RemoteReader implements Store, RDF.Store {
  /** Only `durable` is true. The protocol promises none of the others. */
  readonly guarantees: Guarantees = Object.freeze({
    isolation: false,
    versions: false,
    stableBlankNodes: false,
    exactLiterals: false,
    emptyGraphs: false,
    attachments: false,
    durable: true,
  })

  readonly #settings: RemoteSettings
  readonly #writes = new Set<Promise<unknown>>()
  #service?: Promise<Service>
  #closed = false

  /**
   * Takes the URL of the query endpoint, first or as the option `endpoint`. It makes no request.
   */
  constructor(endpoint: string | URL, options?: RemoteStoreOptions)
  /**
   * Takes the URL of the query endpoint, first or as the option `endpoint`. It makes no request.
   */
  constructor(options: RemoteStoreOptions & { endpoint: string | URL })
  constructor(
    first: string | URL | (RemoteStoreOptions & { endpoint: string | URL }),
    second: RemoteStoreOptions = {},
  ) {
    super({ isScoped: false })
    checkOptionType('options', second, 'object')
    const isOptions = typeof first === 'object' && first !== null && !(first instanceof URL)
    this.#settings = isOptions
      ? remoteSettings(first.endpoint, first)
      : remoteSettings(first, second)
  }

  /**
   * Adds a file, a URL or quads. They are held in memory and sent as one request, so use the
   * service's own loader for a large file.
   */
  async load(
    source: string | URL | Items<QuadOrInstance>,
    options: LoadOptions = {},
  ): Promise<number> {
    watchItems(source)
    checkCallOptions(options)
    const { graph, onProgress, ...readOptions } = options
    const { signal } = options
    checkOptionType('onProgress', onProgress, 'function')
    if (graph !== undefined) checkGraphName(graph)
    return this.#write(
      async (changes: ChangeLog) => {
        const quads = isLocation(source)
          ? (await import('../../client/open.js')).open(source, {
              onWarning: this.#settings.defaults.onWarning,
              ...readOptions,
            })
          : source
        let count = 0
        const add = (quad: RDF.Quad): void => {
          checkQuad(quad)
          const isMoved = graph && quad.graph.termType === 'DefaultGraph'
          changes.add(isMoved ? new Quad(quad.subject, quad.predicate, quad.object, graph) : quad)
          count++
        }
        await forEachQuad(quads, add, signal, () => onProgress?.(count))
        return count
      },
      { signal },
    )
  }

  async update(text: string, options?: QueryOptions): Promise<void> {
    await this.#write(async (changes, service) => {
      changes.append(await service.prepare(text, this.withDefaults(options)))
    }, options)
  }

  /** For RDF/JS libraries: adds quads in one request. The result emits `end` or `error`. */
  import(quads: Items<RDF.Quad>): EventEmitter {
    return rdfjs.importQuads(this, quads)
  }

  /** For RDF/JS libraries: deletes quads in one request. The result emits `end` or `error`. */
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

  /**
   * Collects the callback's writes, and sends them as one request when it returns. Reads see the
   * service as it is now, and fail after the first write.
   */
  async transaction<Result>(
    callback: (transaction: Transaction) => Result | Promise<Result>,
    options: TransactionOptions = {},
  ): Promise<Result> {
    checkTransactionArguments(callback, options)
    const { writable, graph, signal } = options

    const run = async (changes: ChangeLog | undefined, service: Service): Promise<Result> => {
      const context: RemoteContext = {
        service,
        changes,
        signal,
        running: [],
        withDefaults: given => this.withDefaults(given),
        ended: false,
      }
      try {
        const result = await untilAborted(callback(new RemoteTransaction(context, graph)), signal)
        for (const write of context.running) await untilAborted(write, signal)
        return result
      } finally {
        context.ended = true
      }
    }
    return writable ? this.#write(run, { signal }) : run(undefined, await this.#open())
  }

  /** Lets the writes that were already asked for finish, and refuses anything further. */
  async close(): Promise<void> {
    this.#closed = true
    await Promise.allSettled(this.#writes)
  }

  /** @internal */
  withDefaults(options?: QueryOptions): QueryOptions {
    return withDefaults(this.#settings.defaults, options)
  }

  /** @internal */
  protected async send(query: Question, options?: QueryOptions): Promise<QueryResult> {
    return (await this.#open()).query(query, this.withDefaults(options))
  }

  async #open(): Promise<Service> {
    if (this.#closed) throw storeClosed()
    this.#service ??= import('./service.js').then(({ Service }) => new Service(this.#settings))
    return this.#service
  }

  #write<Result>(
    collect: (changes: ChangeLog, service: Service) => Promise<Result>,
    options?: QueryOptions,
  ): Promise<Result> {
    const write = this.#open().then(async service => {
      const changes = new ChangeLog()
      const result = await collect(changes, service)
      await service.commit(changes, this.withDefaults(options))
      return result
    })
    this.#writes.add(write)
    return write.finally(() => this.#writes.delete(write))
  }
}
