import type { Dictionary } from '../../../storage/snapshot.js'
import { MIB } from '../../../support/limits.js'
import { processBudget } from '../../../support/process-budget.js'
import type { Adjacency } from './adjacency.js'

const MOST_BYTES = 64 * MIB
/** Caches lower the capacity as they fill, so those of many stores hold one another back. */
const SHARE_OF_CAPACITY = 1 / 8
/** A small query may be the one that has to build a table, which must not hold it up for long. */
const MOST_BYTES_IN_ONE = 8 * MIB
const MOST_ENTRIES = 4096

/** What is known of the seeks that one table would serve. */
export interface TableEntry {
  /** By all queries. */
  seeks: number
  /** The triples that the table would hold. */
  count?: number
  table?: Adjacency
}

const caches = new WeakMap<object, AdjacencyCache>()

/** The tables that queries have built on one version of a store. Any write makes a new version. */
export class AdjacencyCache {
  readonly #version?: string
  readonly #entries = new Map<string, TableEntry>()
  #bytes = 0

  private constructor(version?: string) {
    this.#version = version
  }

  /** Data without a version, or with hidden graphs, gets a cache that no other query sees. */
  static of({ identity, view }: Dictionary, version: string | undefined): AdjacencyCache {
    if (version === undefined || view !== undefined) return new AdjacencyCache()
    const known = caches.get(identity)
    if (known !== undefined && known.#version === version) return known
    const cache = new AdjacencyCache(version)
    caches.set(identity, cache)
    return cache
  }

  entry(name: string): TableEntry {
    let entry = this.#entries.get(name)
    if (entry === undefined) {
      if (this.#entries.size === MOST_ENTRIES) this.#clear()
      this.#entries.set(name, (entry = { seeks: 0, count: undefined, table: undefined }))
    }
    return entry
  }

  takes(bytes: number): boolean {
    return this.#version !== undefined && bytes <= Math.min(MOST_BYTES_IN_ONE, budget())
  }

  add(name: string, table: Adjacency): void {
    const bytes = table.starts.byteLength + table.others.byteLength
    if (!this.takes(bytes)) return
    // The seeks are forgotten too, so each table has to earn its place again.
    if (this.#bytes + bytes > budget()) this.#clear()
    this.#bytes += bytes
    this.entry(name).table = table
  }

  #clear(): void {
    this.#entries.clear()
    this.#bytes = 0
  }
}

function budget(): number {
  return Math.min(MOST_BYTES, processBudget().capacity * SHARE_OF_CAPACITY)
}
