import type { IncomingMessage } from 'node:http'
import type { ForRequest } from '../lib/http/access/options.js'
import { LDP_OPTIONS, type LdpOptions } from '../lib/http/protocols/ldp/options.js'
import { ldpProtocol } from '../lib/http/protocols/ldp/protocol.js'
import type { LdpImportOptions, LdpSummary } from '../lib/http/protocols/ldp/transfer/archive.js'
import type { Store } from '../lib/store/store.js'
import type { Middleware } from './adapters/node/adapter.js'
import { mountedMiddleware } from './adapters/node/mount-spelling.js'
import { checkOptionNames } from './adapters/option-names.js'

export type { LdpImportOptions, LdpSummary }

/**
 * A Linked Data Platform server: documents and files in containers, which clients manage with plain
 * HTTP methods. The root container is at the mount point. It is read-only unless `writable` is set.
 * Mount it before any body parser.
 *
 * @example
 * ```js
 * import express from 'express'
 * import { ldp, MemoryStore } from 'rdfware'
 *
 * const token = process.env.WRITE_TOKEN
 * const authorize = (req, action) =>
 *   action === 'read' || (Boolean(token) && req.headers.authorization === `Bearer ${token}`)
 *
 * const app = express()
 * app.use('/ldp', ldp({ store: new MemoryStore(), writable: true, authorize }))
 * app.listen(3000)
 * ```
 */
export function ldp(options: ForRequest<LdpOptions, IncomingMessage>): Middleware {
  checkOptionNames('ldp()', options, LDP_OPTIONS)
  return mountedMiddleware(ldpProtocol(options), options)
}

/**
 * Writes a snapshot of a store into a new or empty directory, as plain files: all of its graphs,
 * and its LDP resources, containers and binaries. `options.signal` stops it.
 */
export async function exportLdp(
  store: Store,
  directory: string | URL,
  options: {
    /** Stops the export. */
    signal?: AbortSignal
  } = {},
): Promise<LdpSummary> {
  const transfer = await import('../lib/http/protocols/ldp/transfer/export.js')
  return transfer.exportLdp(store, directory, options)
}

/**
 * Adds what `exportLdp` has written to a store, all or nothing. It replaces no resource. With
 * `baseIRI`, it moves the resources to a new address.
 */
export async function importLdp(
  store: Store,
  directory: string | URL,
  options: LdpImportOptions = {},
): Promise<LdpSummary> {
  const transfer = await import('../lib/http/protocols/ldp/transfer/import.js')
  return transfer.importLdp(store, directory, options)
}
