import type { IncomingMessage, ServerResponse } from 'node:http'
import {
  ALL_KINDS,
  checkHandler,
  type HandlerSetup,
  RDF_OPTIONS,
  type RdfOptions,
  type RequestHelpers,
  runHandler,
  setUpHandlers,
} from '../lib/http/handler.js'
import { nothingHere } from '../lib/http/response/problem.js'
import type { DefaultRequest, DefaultResponse } from './adapters/node/express-types.js'
import { fail, type Next } from './adapters/node/adapter.js'
import {
  addHelpers,
  hasPresetStatus,
  type ResponseHelpers,
  setupOf,
} from './adapters/node/helpers.js'
import { checkOptionNames } from './adapters/option-names.js'
import { checkNodeRequest } from './adapters/wrong-server.js'

/**
 * A route handler, `(req, res, next) => value`, whose `req` and `res` have the {@link
 * RequestHelpers} and {@link ResponseHelpers}. It returns a {@link Sendable} or an `rdfResponse`.
 */
export type NodeHandler<Request = IncomingMessage, Response = ServerResponse> = (
  request: Request & RequestHelpers,
  response: Response & ResponseHelpers,
  next: Next,
) => unknown

/**
 * Wraps a route handler, and sends what it returns in the best format that the client accepts. If
 * it returns nothing and has sent nothing, that is a 404. It needs no `rdf()`, but takes on the
 * options of an earlier one. On its own, it is a request listener for `node:http`.
 *
 * @example
 * ```js
 * import express from 'express'
 * import { respond } from 'rdfware'
 *
 * const context = { '@vocab': 'https://schema.org/', url: '@id' }
 * const books = new Map([['1', { url: '/books/1', name: 'Frankenstein' }]])
 *
 * const app = express()
 * app.get(
 *   '/books/:id',
 *   respond(req => books.get(req.params.id), { context }),
 * )
 * app.listen(3000)
 * ```
 */
export function respond<
  Request extends IncomingMessage = DefaultRequest,
  Response extends ServerResponse = DefaultResponse,
>(
  handler: NodeHandler<Request, Response>,
  options: RdfOptions = {},
): (request: IncomingMessage, response: ServerResponse, next?: Next) => Promise<void> {
  checkOptionNames('respond()', options, RDF_OPTIONS)
  checkHandler(handler)
  const setupFor = inheritingSetup(options)

  return async (request, response, next) => {
    checkNodeRequest(request, response)
    const setup = setupFor(setupOf(response))
    // Cleared now, so that a 404 which the handler sets can be told from it.
    const wasPreset = hasPresetStatus(response)
    if (wasPreset) response.statusCode = 200
    const exchange = addHelpers(setup, request, response, next)
    let hasPassedOn = false
    const passOn: Next = error => {
      hasPassedOn = true
      if (wasPreset) response.statusCode = 404
      if (next) next(error)
      else void fail(error ?? nothingHere(), exchange.request, response, next, setup.options)
    }
    try {
      const value = await runHandler(setup, exchange.request, () =>
        handler(
          request as Request & RequestHelpers,
          response as Response & ResponseHelpers,
          passOn,
        ),
      )
      // A handler that ends with `return stream.pipe(res)` has sent nothing yet, but will.
      const hasAnswered = hasPassedOn || response.headersSent || value === response
      if (hasAnswered || exchange.sending) return await exchange.sending
      if (value == null) throw nothingHere()
      await exchange.send(value)
    } catch (error) {
      await exchange.sending
      await fail(error, exchange.request, response, next, setup.options)
    }
  }
}

/** Lays the options over those of an earlier middleware, once for each such middleware. */
function inheritingSetup(options: RdfOptions): (earlier?: HandlerSetup) => HandlerSetup {
  const own = setUpHandlers(options, ALL_KINDS)
  const inherited = new WeakMap<HandlerSetup, HandlerSetup>()
  return earlier => {
    if (earlier === undefined) return own
    if (!inherited.has(earlier))
      inherited.set(earlier, setUpHandlers(own.options, ALL_KINDS, earlier))
    return inherited.get(earlier)!
  }
}
