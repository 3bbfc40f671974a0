import { unshared } from '../../../lib/formats/writing/chunks.js'
import type { Protocol, Reply, ServerOptions } from '../../../lib/http/exchange.js'
import { IdleTimer } from '../../../lib/http/response/idle-timer.js'
import {
  isClientGone,
  isRefusal,
  nothingHere,
  problemReply,
  reportError,
} from '../../../lib/http/response/problem.js'
import { checkServerOptions } from '../../../lib/http/request/public-url.js'
import { discardBody, isStreamed } from '../../../lib/http/response/reply-parts.js'
import { RdfError } from '../../../lib/support/errors.js'
import { FetchRequest } from './request.js'

/**
 * A handler for any Fetch server. It has no next middleware, so a request that is not its own gets
 * 404.
 */
export type FetchHandler = (request: Request) => Promise<Response>

export function fetchHandler(protocol: Protocol, options: ServerOptions = {}): FetchHandler {
  checkServerOptions(options)

  async function answer(request: FetchRequest): Promise<Response> {
    try {
      const reply = await protocol(request)
      if (reply === undefined) throw nothingHere()
      return await toResponse(request, reply, options)
    } catch (error) {
      return errorResponse(request, error, options)
    }
  }

  return async (original, ...rest: unknown[]) => {
    const request = new FetchRequest(original, options, rest)
    return request.answerWith(answer(request))
  }
}

export function errorResponse(
  request: FetchRequest,
  error: unknown,
  options: ServerOptions,
): Promise<Response> {
  if (!isRefusal(error)) report(error, request, options)
  return toResponse(request, problemReply(request, error), options)
}

export async function toResponse(
  request: FetchRequest,
  reply: Reply,
  options: ServerOptions,
): Promise<Response> {
  const { status, body } = reply
  let isSending = false
  try {
    const headers = new Headers(reply.headers)
    if (body === undefined) return new Response(null, { status, headers })
    if (!isStreamed(body)) headers.set('content-length', String(Buffer.byteLength(body)))
    const length = Number(headers.get('content-length') ?? Infinity)
    if (request.method === 'HEAD' || length === 0) return new Response(null, { status, headers })
    isSending = true
    // As bytes, since a Response labels a string as text/plain if it has no type.
    const content = isStreamed(body)
      ? toWebStream({ ...reply, body }, length, request, options)
      : Buffer.from(body)
    return new Response(content, { status, headers })
  } finally {
    if (!isSending) await discardBody(reply)
  }
}

function toWebStream(
  { body, holdsSnapshot }: Reply & { body: AsyncIterable<Uint8Array> },
  length: number,
  request: FetchRequest,
  options: ServerOptions,
): ReadableStream<Uint8Array> {
  const chunks = body[Symbol.asyncIterator]()
  let left = length
  let isOpen = true
  let cutOff: (error: unknown) => void
  const idleTimer = new IdleTimer(options, error => cutOff(error), holdsSnapshot)
  const unread = request.memory.part()
  request.isStreaming = true

  async function stop(): Promise<void> {
    isOpen = false
    idleTimer.stop()
    request.memory.close()
    await chunks.return?.()
  }

  return new ReadableStream<Uint8Array>(
    {
      start(controller) {
        cutOff = error => {
          if (!isOpen) return
          controller.error(error)
          stop().catch(failure => report(failure, request, options))
        }
        idleTimer.start(0)
        request.signal.addEventListener('abort', () => cutOff(request.signal.reason))
        if (request.signal.aborted) cutOff(request.signal.reason)
      },
      async pull(controller) {
        idleTimer.stop()
        unread.release()
        try {
          const next = await request.keepAlive(chunks.next())
          left -= next.done ? 0 : next.value.length
          // Deno reads no further than Content-Length, and then aborts the request, so the end must
          // come with the last bytes.
          const last = !next.done && left === 0 ? new Uint8Array(next.value) : undefined
          if (last && !(await request.keepAlive(chunks.next())).done) throw tooLong()
          if (!isOpen) return
          if (next.done || last) {
            if (last) controller.enqueue(last)
            isOpen = false
            request.memory.close()
            return controller.close()
          }
          unread.charge(next.value.length)
          idleTimer.start(next.value.length)
          if (isOpen) controller.enqueue(unshared(next.value))
        } catch (cause) {
          if (isOpen) report(cause, request, options)
          cutOff(new RdfError('INTERNAL_ERROR', 'The response failed midway', { cause }))
        }
      },
      async cancel() {
        const stopping = stop()
        request.abort()
        await stopping
      },
    },
    // Nothing is made before the client asks for it.
    { highWaterMark: 0 },
  )
}

function tooLong(): RdfError {
  return new RdfError('INTERNAL_ERROR', 'The body is longer than its Content-Length')
}

function report(error: unknown, request: FetchRequest, options: ServerOptions): void {
  if (!(isClientGone(error) && request.signal.aborted)) reportError(error, request, options)
}
