import type { ReadOptions } from '../formats/reading/read-options.js'
import type { RemoteOptions } from './outbound/options.js'

/** How `open` fetches and reads a document. */
export interface OpenOptions extends ReadOptions {
  /**
   * Limits on fetching, and the origins from which a document may load its JSON-LD contexts. If
   * `allow` is set, a redirect to another origin needs it too.
   * @defaultValue no context is fetched
   */
  remote?: RemoteOptions
  /**
   * Request headers, such as `Authorization`. They go to the URL's own origin, and never to
   * another.
   */
  headers?: Readonly<Record<string, string>>
  /**
   * Whether to cache fetched documents of up to 4 MiB, and 16 MiB in all. The cache honours
   * `max-age` and `no-store`, and makes conditional requests.
   * @defaultValue `true`
   */
  cache?: boolean
}
