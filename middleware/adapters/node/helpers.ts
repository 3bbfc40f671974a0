import type { IncomingMessage, ServerResponse } from 'node:http'
import vary from 'vary'
import type { Protocol, ReplyHeaders } from '../../../lib/http/exchange.js'
import {
  type HandlerSetup,
  optionsAfterWrite,
  type RequestHelpers,
  requestHelpers,
} from '../../../lib/http/handler.js'
import type { ResponseOptions } from '../../../lib/http/response/options.js'
import type { Sendable } from '../../../lib/http/response/rdf-response.js'
import { answer, type Next } from './adapter.js'
import { NodeRequest } from './request.js'

/** The method that rdfware adds to a response. */
export interface ResponseHelpers {
  /**
   * Sends quads, plain objects or query results in the best format that the client accepts, or
   * answers 406. The value may be a promise, or a function that is called only if the data is
   * needed. It resolves once the response is sent, and never rejects: a failure goes to `onError`
   * or `next`.
   */
  rdf(value: Sendable, options?: ResponseOptions): Promise<void>
}

/**
 * A request after `rdf()`, for Connect and `node:http`. Express's own type gains the methods by
 * itself.
 */
export type RdfRequest = IncomingMessage & RequestHelpers
/**
 * A response after `rdf()`, for Connect and `node:http`. Express's own type gains the method by
 * itself.
 */
export type RdfServerResponse = ServerResponse & ResponseHelpers

/** One request in the hands of an app's handler. */
interface Exchange {
  readonly request: NodeRequest
  /** The answer that `res.rdf` has begun, if it has. */
  sending?: Promise<void>
  send(value: unknown, options?: ResponseOptions): Promise<void>
}

const SETUP = Symbol('rdfware.setup')

/** The headers that a handler may set to steer the answer. */
const STEERING_HEADERS = ['content-type', 'etag', 'last-modified']

/** Gives a request `rdf`, `rdfStream` and `acceptedTypes`, and its response `rdf`. */
export function addHelpers(
  setup: HandlerSetup,
  original: IncomingMessage,
  response: ServerResponse,
  ownNext: Next | undefined,
): Exchange {
  const request = new NodeRequest(original, response, setup.options)
  const hadPresetStatus = hasPresetStatus(response)
  const firstRoutersNext = routersNext(original)

  function send(value: unknown, options?: ResponseOptions): Promise<void> {
    // Our own `next` knows the rest of our route, but not a router that the request entered since.
    const next = routersNext(original) === firstRoutersNext ? ownNext : routersNext(original)
    if (hadPresetStatus && hasPresetStatus(response)) response.statusCode = 200
    const reply: Protocol = () =>
      setup.responder.reply(request, value, optionsAfterWrite(request), setOn(response), options)
    exchange.sending = answer(reply, request, response, next, setup.options)
    return exchange.sending
  }

  const exchange: Exchange = { request, send }
  Object.assign(
    original,
    requestHelpers(setup, request, () => vary(response, 'Accept')),
  )
  Object.assign(response, { rdf: send, [SETUP]: setup })
  return exchange
}

/** The set-up of the middleware that last gave this response its helper. */
export function setupOf(response: ServerResponse): HandlerSetup | undefined {
  return (response as { [SETUP]?: HandlerSetup })[SETUP]
}

/** The status and the steering headers that the handler has set on its response. */
export function setOn(
  response: Pick<ServerResponse, 'statusCode' | 'getHeader'>,
): ResponseOptions | undefined {
  const status = response.statusCode
  let headers: ReplyHeaders | undefined
  for (const name of STEERING_HEADERS) {
    const value = response.getHeader(name)
    if (value !== undefined) headers = { ...headers, [name]: String(value) }
  }
  return status === 200 && headers === undefined ? undefined : { status, headers }
}

/**
 * Koa gives every response the status 404 before any middleware runs, and then watches it with
 * `on-finished`. A 404 that the app sets through Koa has a message, and Express and Connect, which
 * preset nothing, mark their requests.
 */
export function hasPresetStatus(response: ServerResponse): boolean {
  if (response.statusCode !== 404 || !('__onFinished' in response)) return false
  const request = response.req
  return !('originalUrl' in request) && (request.httpVersionMajor > 1 || !response.statusMessage)
}

/** Express keeps the `next` of the router that the request is in. */
function routersNext(request: IncomingMessage): Next | undefined {
  return (request as { next?: Next }).next
}
