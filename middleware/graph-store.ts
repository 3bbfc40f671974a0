import type { IncomingMessage } from 'node:http'
import type { ForRequest } from '../lib/http/access/options.js'
import {
  GRAPH_STORE_OPTIONS,
  type GraphStoreOptions,
} from '../lib/http/protocols/graph-store/options.js'
import { graphStoreProtocol } from '../lib/http/protocols/graph-store/protocol.js'
import type { Middleware } from './adapters/node/adapter.js'
import { mountedMiddleware } from './adapters/node/mount-spelling.js'
import { checkOptionNames } from './adapters/option-names.js'

/**
 * Lets clients read and write whole graphs with GET, PUT, POST, PATCH and DELETE, by the Graph
 * Store Protocol. `?graph=IRI`, `?default` or a path below the mount point names a graph, and the
 * mount point itself is the whole dataset. It is read-only unless `writable` is set.
 *
 * @example
 * ```js
 * import express from 'express'
 * import { graphStore, MemoryStore } from 'rdfware'
 *
 * const token = process.env.WRITE_TOKEN
 * const authorize = (req, action) =>
 *   action === 'read' || (Boolean(token) && req.headers.authorization === `Bearer ${token}`)
 *
 * const app = express()
 * app.use('/graphs', graphStore({ store: new MemoryStore(), writable: true, authorize }))
 * app.listen(3000)
 * ```
 */
export function graphStore(options: ForRequest<GraphStoreOptions, IncomingMessage>): Middleware {
  checkOptionNames('graphStore()', options, GRAPH_STORE_OPTIONS)
  return mountedMiddleware(graphStoreProtocol(options), options)
}
