import type { IncomingMessage } from 'node:http'
import type { ForRequest } from '../lib/http/access/options.js'
import {
  SPARQL_ENDPOINT_OPTIONS,
  type SparqlEndpointOptions,
} from '../lib/http/protocols/sparql-endpoint/options.js'
import { sparqlProtocol } from '../lib/http/protocols/sparql-endpoint/protocol.js'
import { type Middleware, nodeMiddleware } from './adapters/node/adapter.js'
import { checkOptionNames } from './adapters/option-names.js'

/**
 * A SPARQL endpoint: clients send queries to it by GET or POST. It is read-only unless `writable`
 * is set, and fetches nothing that `remote.allow` does not list. A GET with no query gives its
 * service description.
 *
 * @example
 * ```js
 * import express from 'express'
 * import { MemoryStore, sparqlEndpoint } from 'rdfware'
 *
 * const store = new MemoryStore()
 * await store.update('INSERT DATA { <https://example.org/ann> <https://schema.org/name> "Ann" }')
 *
 * const app = express()
 * app.use('/sparql', sparqlEndpoint({ store, timeout: 5000, cors: true }))
 * app.listen(3000)
 * ```
 */
export function sparqlEndpoint(
  options: ForRequest<SparqlEndpointOptions, IncomingMessage>,
): Middleware {
  checkOptionNames('sparqlEndpoint()', options, SPARQL_ENDPOINT_OPTIONS)
  return nodeMiddleware(sparqlProtocol(options), options)
}
