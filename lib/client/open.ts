import { fileURLToPath } from 'node:url'
import { readQuads } from '../formats/reading/read-source.js'
import type { Source } from '../formats/reading/source.js'
import { quoted, RdfError } from '../support/errors.js'
import { checkOptionType } from '../support/options.js'
import type { QuadStream } from '../model/quad-stream.js'
import { fileSource } from './file-source.js'
import { HttpCache } from './outbound/http-cache.js'
import type { OpenOptions } from './open-options.js'
import { isHttp, type OutboundPolicy, outboundPolicy, trustedPolicy } from './outbound/policy.js'

export type { OpenOptions } from './open-options.js'

/** One for each `fetch`, since a replaced one may add credentials or answer for another network. */
const caches = new WeakMap<typeof fetch, HttpCache>()

/**
 * Reads quads from a file or an HTTP URL, in any format, and unpacks gzip, bzip2 and zstd. It
 * trusts its argument, so never pass it a path or a URL from a client.
 *
 * @example
 * ```js
 * import { open } from 'rdfware'
 *
 * export async function printSubjects(pathOrUrl) {
 *   for await (const quad of open(pathOrUrl)) console.log(quad.subject.value)
 * }
 * ```
 */
export function open(pathOrUrl: string | URL, options: OpenOptions = {}): QuadStream {
  const target = targetOf(pathOrUrl)
  if (typeof target === 'string') {
    const fragment = /^file:/i.test(String(pathOrUrl)) ? fragmentOf(pathOrUrl) : undefined
    return openSource(options, () => ({ fragment, ...fileSource(target) }))
  }
  return openUrl(target, trustedPolicy(target, options.remote), options)
}

/** As `open`, for a URL that a request names: never a file, and only what `remote.allow` lists. */
export function openAllowed(url: string | URL, options: OpenOptions = {}): QuadStream {
  return openUrl(url, outboundPolicy(options.remote), { lenient: false, ...options })
}

/** As `open`, for the command's standard input, whose JSON-LD contexts may be fetched too. */
export function openStream(input: AsyncIterable<Uint8Array>, options: OpenOptions): QuadStream {
  return openSource(options, () => ({ input }))
}

function openUrl(url: string | URL, policy: OutboundPolicy, options: OpenOptions): QuadStream {
  return openSource(options, async fetching => {
    const { urlSource } = await import('./url-source.js')
    return { ...(await urlSource(url, policy, fetching, options)), fragment: fragmentOf(url) }
  })
}

function openSource(
  options: OpenOptions,
  start: (fetching: { signal?: AbortSignal; cache?: HttpCache }) => Source | Promise<Source>,
): QuadStream {
  checkOptionType('headers', options.headers, 'object')
  checkOptionType('cache', options.cache, 'boolean')
  const policy = outboundPolicy(options.remote)
  return readQuads(async signal => {
    const cache = options.cache === false ? undefined : cacheFor(policy.fetch ?? fetch)
    return {
      ...(await start({ signal, cache })),
      async fetchContext(url) {
        const { fetchContext } = await import('./fetch-context.js')
        return fetchContext(url, { signal, cache }, policy)
      },
    }
  }, options)
}

function fragmentOf(url: string | URL): string {
  return new URL(url).hash.slice(1)
}

function cacheFor(fetcher: typeof fetch): HttpCache {
  const cache = caches.get(fetcher) ?? new HttpCache()
  caches.set(fetcher, cache)
  return cache
}

/** A path, or an HTTP URL. */
function targetOf(pathOrUrl: string | URL): string | URL {
  if (typeof pathOrUrl !== 'string' && !(pathOrUrl instanceof URL)) {
    throw new RdfError('INVALID_ARGUMENT', 'open needs a path or a URL; parse reads streams')
  }
  const text = String(pathOrUrl)
  if (typeof pathOrUrl === 'string' && !/^[a-z][a-z0-9+.-]+:\/\//i.test(text)) return text
  try {
    const url = new URL(text)
    return isHttp(url) ? url : fileURLToPath(url)
  } catch (cause) {
    throw new RdfError('INVALID_ARGUMENT', `${quoted(text)} is not an HTTP, HTTPS or file URL`, {
      cause,
    })
  }
}
