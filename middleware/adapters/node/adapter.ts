import type { IncomingMessage, ServerResponse } from 'node:http'
import vary from 'vary'
import type { PlainRequest, Protocol, Reply, ServerOptions } from '../../../lib/http/exchange.js'
import {
  isClientGone,
  isRefusal,
  nothingHere,
  problemReply,
  reportError,
} from '../../../lib/http/response/problem.js'
import { checkServerOptions } from '../../../lib/http/request/public-url.js'
import { discardBody, extendedHeader, isStreamed } from '../../../lib/http/response/reply-parts.js'
import { isRdfError } from '../../../lib/support/errors.js'
import { NodeRequest } from './request.js'
import { cut, isClosed, PIECE_SIZE, skipBodyBeforeClose, streamBody } from './stream.js'

/** Goes on to the next middleware or, with an error, to the error handler. */
export type Next = (error?: unknown) => void

/** For Express and Connect. With no `next`, it is a request listener for `node:http`. */
export type Middleware = (request: IncomingMessage, response: ServerResponse, next?: Next) => void

/** Headers that a handler may have set for the answer that an error now replaces. */
export const REPRESENTATION_HEADERS = [
  'cache-control',
  'content-disposition',
  'content-encoding',
  'content-language',
  'content-location',
  'etag',
  'expires',
  'last-modified',
]

/** Where a middleware keeps what it serves, for another server's adapter. */
export const SERVED = Symbol.for('rdfware.served')

export interface Served {
  readonly protocol: Protocol
  readonly options: ServerOptions
}

export function nodeMiddleware(protocol: Protocol, options: ServerOptions = {}): Middleware {
  checkServerOptions(options)
  const middleware: Middleware = (request, response, next) => {
    void answer(protocol, new NodeRequest(request, response, options), response, next, options)
  }
  return Object.assign(middleware, { [SERVED]: { protocol, options } satisfies Served })
}

/** Runs a protocol and sends its reply, or deals with its failure. It never rejects. */
export async function answer(
  protocol: Protocol,
  request: NodeRequest,
  response: ServerResponse,
  next: Next | undefined,
  options: ServerOptions,
): Promise<void> {
  try {
    const reply = await protocol(request)
    if (reply) return await sendReply(request, response, reply, options)
    if (!next) throw nothingHere()
    // Another client might have got our answer, so a cache must not give it the next one's.
    if (request.hasReadAccept) vary(response, 'Accept')
    next()
  } catch (error) {
    await fail(error, request, response, next, options)
  }
}

export async function fail(
  error: unknown,
  request: PlainRequest,
  response: ServerResponse,
  next: Next | undefined,
  options: ServerOptions,
): Promise<void> {
  if (isClientGone(error) && isClosed(response)) return
  if (response.headersSent && !response.writableEnded) cut(response)
  if (!response.headersSent) {
    for (const name of REPRESENTATION_HEADERS) response.removeHeader(name)
  }
  if (response.headersSent || !isRefusal(error)) {
    // A callback with no parameter cannot take an error, and would carry on as if all were well.
    if (!options.onError && next && next.length > 0) {
      if (!response.headersSent) response.removeHeader('content-type')
      return next(asError(error))
    }
    reportError(error, request, options)
  }
  if (response.headersSent) return
  if (isRdfError(error) && error.status === 503) await skipBodyBeforeClose(response, options)
  await sendReply(request, response, problemReply(request, error), options).catch(failure => {
    response.destroy()
    reportError(failure, request, options)
  })
}

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown })
}

/** Sends a reply. If its body fails midway, the connection is cut and the failure thrown. */
async function sendReply(
  request: PlainRequest,
  response: ServerResponse,
  reply: Reply,
  options: ServerOptions,
): Promise<void> {
  const { body } = reply
  try {
    setHead(response, reply)
  } catch (error) {
    await discardBody(reply)
    throw error
  }
  if (request.method === 'HEAD') {
    response.end()
    return discardBody(reply)
  }
  if (isStreamed(body)) return streamBody({ ...reply, body }, response, request.memory, options)
  if (body !== undefined && body.length > PIECE_SIZE)
    return streamBody({ body: [Buffer.from(body)] }, response, request.memory, options)
  response.end(body)
}

function setHead(response: ServerResponse, { status, headers, body }: Reply): void {
  response.statusCode = status
  if (headers['content-length'] === undefined) {
    if (body === undefined || isStreamed(body)) {
      if (response.hasHeader('content-length')) response.removeHeader('content-length')
    } else response.setHeader('Content-Length', Buffer.byteLength(body))
  }
  // HTTP forbids the two together.
  if (!isStreamed(body) && response.hasHeader('transfer-encoding')) {
    response.removeHeader('transfer-encoding')
  }
  for (const name in headers) {
    const existing = response.getHeader(name)?.toString()
    response.setHeader(titleCase(name), extendedHeader(name, existing, headers[name]))
  }
}

const TITLES = new Map([['etag', 'ETag']])
const MAX_CACHED_TITLES = 64

/** Header names ignore case, but people read them in curl's output. */
function titleCase(name: string): string {
  let title = TITLES.get(name)
  if (title === undefined) {
    title = name.replace(/\b[a-z]/g, letter => letter.toUpperCase())
    if (TITLES.size < MAX_CACHED_TITLES) TITLES.set(name, title)
  }
  return title
}
