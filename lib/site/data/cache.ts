import { BoundedCache } from '../../support/bounded-cache.js'

const MOST_ENTRIES = 16
/** So a store that cannot tell its changes spends a twentieth of its time on these, at most. */
const LIFE_PER_COST = 20
const LONGEST_LIFE = 600_000

interface Entry<Value> {
  readonly value: Promise<Value>
  expires: number
}

/**
 * What takes a pass over the data, kept for each version of it. A version is that of the graphs
 * which a client may read, so clients share an entry only if they see the same data.
 */
export class VersionCache<Value> {
  readonly #entries = new BoundedCache<Entry<Value>>(MOST_ENTRIES)

  async get(version: string | undefined, compute: () => Promise<Value>): Promise<Value> {
    const key = version ?? ''
    const cached = this.#entries.get(key)
    const start = performance.now()
    // Its failure may only mean that the client who started it has left.
    if (cached && cached.expires > start)
      return cached.value.catch(() => this.get(version, compute))

    const entry: Entry<Value> = {
      expires: Infinity,
      value: compute().catch((error: unknown) => {
        entry.expires = 0
        throw error
      }),
    }
    this.#entries.set(key, entry, 1)
    const value = await entry.value
    if (version === undefined) {
      const end = performance.now()
      entry.expires = end + Math.min((end - start) * LIFE_PER_COST, LONGEST_LIFE)
    }
    return value
  }
}
