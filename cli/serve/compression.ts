// The `compression` package would give two encodings one strong ETag, compress ranges, answer HEAD
// unlike GET, and hold back the rows of a slow query.
import { gzipSync } from 'node:zlib'
import type { PlainRequest, Protocol, Reply } from '../../lib/http/exchange.js'
import { acceptsGzip } from '../../lib/http/negotiation/encodings.js'
import { derivedRequest } from '../../lib/http/request/derived-request.js'
import { discardBody, extendHeaders, isStreamed } from '../../lib/http/response/reply-parts.js'
import { gzipped } from '../../lib/support/compression/gzip.js'

const MIN_BYTES = 1024
/** Up to this size, compressing takes less time than handing the work to another thread and back. */
const MAX_SYNC_BYTES = 128 * 1024
/** RDF repeats itself so much that higher levels gain little for their time. */
const LEVEL = 3
const TEXT_TYPE = /^text\/|^application\/(?:n-|trig|trix)|[/+](?:json|xml)\b/
/** Ends the ETag of a compressed answer. */
const TAG_END = '+gzip"'

/**
 * Compresses a protocol's answers with gzip. The protocol sees preconditions with its own tags.
 * Those are all strong, so behind a proxy a weak one in If-Match is one that the proxy compressed.
 */
export function compressing(protocol: Protocol, { hasProxy }: { hasProxy: boolean }): Protocol {
  return async request => {
    const reply = await protocol(withPlainTags(request, hasProxy))
    if (reply === undefined || !mayCompress(reply)) return reply
    const headers = extendHeaders(reply.headers, { vary: 'Accept-Encoding' })
    const codedTag = headers.etag?.replace(/"$/, TAG_END)
    if (reply.status === 304) {
      if (codedTag && request.header('if-none-match')?.includes(codedTag)) headers.etag = codedTag
      return { ...reply, headers }
    }
    if (isSmall(reply) || !acceptsGzip(request)) return { ...reply, headers }
    delete headers['content-length']
    headers['content-encoding'] = 'gzip'
    if (codedTag) headers.etag = codedTag
    return { ...reply, headers, body: compressedBody(reply) }
  }
}

function withPlainTags(request: PlainRequest, hasProxy: boolean): PlainRequest {
  if ((request.header('if-match') ?? request.header('if-none-match')) === undefined) return request
  return derivedRequest(request, {
    header(name) {
      const value = request.header(name)
      if (name !== 'if-match' && name !== 'if-none-match') return value
      const plain = value?.replaceAll(TAG_END, '"')
      return hasProxy ? plain?.replaceAll('W/"', '"') : plain
    },
  })
}

/** What can be asked for by range stays as it is, so that a download can be resumed. */
function mayCompress({ status, headers }: Reply): boolean {
  if (headers['content-encoding'] ?? headers['accept-ranges'] ?? headers['content-range'])
    return false
  return status === 304 || TEXT_TYPE.test(headers['content-type'] ?? '')
}

function isSmall({ body, headers }: Reply): boolean {
  const length = body === undefined || isStreamed(body) ? headers['content-length'] : body.length
  return Number(length) < MIN_BYTES
}

function compressedBody(reply: Reply): Reply['body'] {
  const { body } = reply
  if (body === undefined) return undefined
  if (!isStreamed(body) && body.length <= MAX_SYNC_BYTES) return gzipSync(body, { level: LEVEL })
  const chunks = gzipped(isStreamed(body) ? body : [body], LEVEL)
  let hasStarted = false
  return {
    [Symbol.asyncIterator]: () => ({
      next() {
        hasStarted = true
        return chunks.next()
      },
      async return() {
        // A generator that has not started would leave its source open.
        if (!hasStarted) await discardBody(reply)
        return chunks.return(undefined)
      },
    }),
  }
}
