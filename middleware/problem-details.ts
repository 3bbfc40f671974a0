import type { IncomingMessage, ServerResponse } from 'node:http'
import { isRefusal } from '../lib/http/response/problem.js'
import { fail, type Next } from './adapters/node/adapter.js'
import { NodeRequest } from './adapters/node/request.js'

/**
 * Error middleware that answers rdfware's refusals, such as a 400 from `req.rdf()`, as
 * `application/problem+json`. Put it after the routes. Other errors go on to the next error
 * handler. A handler inside `respond` does not need it.
 *
 * @example
 * ```js
 * import express from 'express'
 * import { problemDetails, rdf } from 'rdfware'
 *
 * const app = express()
 * app.use(rdf())
 * app.post('/count', (req, res, next) => {
 *   req.rdf().then(data => res.json({ quads: data.size }), next)
 * })
 * app.use(problemDetails())
 * app.listen(3000)
 * ```
 */
export function problemDetails(): (
  error: unknown,
  request: IncomingMessage,
  response: ServerResponse,
  next: Next,
) => void {
  return (error, request, response, next) => {
    if (!isRefusal(error)) return next(error)
    void fail(error, new NodeRequest(request, response, {}), response, next, {})
  }
}
