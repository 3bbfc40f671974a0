import type { IncomingMessage } from 'node:http'
import type { ForRequest } from '../lib/http/access/options.js'
import {
  STATIC_RDF_OPTIONS,
  type StaticRdfOptions,
} from '../lib/http/protocols/static-rdf/options.js'
import { staticRdfProtocol } from '../lib/http/protocols/static-rdf/protocol.js'
import type { Middleware } from './adapters/node/adapter.js'
import { mountedMiddleware } from './adapters/node/mount-spelling.js'
import { checkOptionNames } from './adapters/option-names.js'

export type { StaticRdfOptions }

/**
 * Publishes a folder of RDF files in every format. `terms.ttl` answers at `/terms` in the format
 * that the client accepts, and at `/terms.jsonld` as JSON-LD. A `terms.html` beside it serves
 * browsers. The folder must exist. Other requests go to the next middleware.
 *
 * @example
 * ```js
 * import express from 'express'
 * import { staticRdf } from 'rdfware'
 *
 * const app = express()
 * app.use('/ns', staticRdf('vocabularies', { cors: true }))
 * app.listen(3000)
 * ```
 */
export function staticRdf(
  directory: string | URL,
  options: ForRequest<StaticRdfOptions, IncomingMessage> = {},
): Middleware {
  checkOptionNames('staticRdf()', options, STATIC_RDF_OPTIONS)
  return mountedMiddleware(staticRdfProtocol(directory, options), options)
}
