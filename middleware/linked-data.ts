import type { IncomingMessage } from 'node:http'
import type { ForRequest } from '../lib/http/access/options.js'
import {
  LINKED_DATA_OPTIONS,
  type LinkedDataOptions,
} from '../lib/http/protocols/linked-data/options.js'
import { linkedDataProtocol } from '../lib/http/protocols/linked-data/protocol.js'
import { type Middleware, nodeMiddleware } from './adapters/node/adapter.js'
import { checkOptionNames } from './adapters/option-names.js'

/**
 * Answers a GET for any IRI in the store with the statements about it, in the best format that the
 * client accepts. Other requests go to the next middleware.
 *
 * @example
 * ```js
 * import express from 'express'
 * import { linkedData, MemoryStore } from 'rdfware'
 *
 * const store = new MemoryStore()
 * await store.update('INSERT DATA { <https://data.example/ann> <https://schema.org/name> "Ann" }')
 *
 * const app = express()
 * app.use(linkedData({ store, baseIRI: 'https://data.example' })) // answers GET /ann
 * app.listen(3000)
 * ```
 */
export function linkedData(options: ForRequest<LinkedDataOptions, IncomingMessage>): Middleware {
  checkOptionNames('linkedData()', options, LINKED_DATA_OPTIONS)
  return nodeMiddleware(linkedDataProtocol(options), options)
}
