import type { IncomingMessage, ServerResponse } from 'node:http'
import type { ForRequest } from '../lib/http/access/options.js'
import { WORKBENCH_OPTIONS, type WorkbenchOptions } from '../lib/workbench/options.js'
import { workbenchProtocol } from '../lib/workbench/protocol.js'
import { type FetchHandler, fetchHandler } from './adapters/fetch/adapter.js'
import { type Middleware, nodeMiddleware } from './adapters/node/adapter.js'
import { checkOptionNames } from './adapters/option-names.js'

export type { WorkbenchOptions }

/**
 * Serves a page for running SPARQL queries, and for checking and converting RDF. The page can do no
 * more at the endpoint than any other client. The result is both a middleware and a Fetch handler,
 * which needs `mountPath` if it is not served at the root.
 *
 * @example
 * ```js
 * import express from 'express'
 * import { MemoryStore, sparqlEndpoint } from 'rdfware'
 * import { workbench } from 'rdfware/workbench'
 *
 * const app = express()
 * app.use('/sparql', sparqlEndpoint({ store: new MemoryStore(), explain: true }))
 * app.use('/workbench', workbench({ endpoint: '/sparql' }))
 * app.listen(3000)
 * ```
 */
export function workbench(
  options?: ForRequest<WorkbenchOptions, IncomingMessage>,
): Middleware & FetchHandler
/** The workbench as a Fetch handler, whose `authorize` gets a `Request`. */
export function workbench(options: ForRequest<WorkbenchOptions, Request>): FetchHandler
export function workbench(options: WorkbenchOptions = {}): Middleware & FetchHandler {
  checkOptionNames('workbench()', options, WORKBENCH_OPTIONS)
  const protocol = workbenchProtocol(options)
  const forNode = nodeMiddleware(protocol, options)
  const forFetch = fetchHandler(protocol, options)
  const handle = (...exchange: unknown[]): unknown => {
    // Node's middleware is the one that gets a response.
    const isNode = typeof (exchange[1] as ServerResponse | undefined)?.setHeader === 'function'
    return Reflect.apply(isNode ? forNode : forFetch, undefined, exchange)
  }
  return Object.assign(handle, forNode) as Middleware & FetchHandler
}
