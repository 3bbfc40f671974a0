import type { IncomingMessage } from 'node:http'
import type { ForRequest } from '../lib/http/access/options.js'
import { serverOptions, SITE_OPTIONS, type SiteOptions } from '../lib/site/options.js'
import { type Published, Site } from '../lib/site/site.js'
import { type Middleware, nodeMiddleware } from './adapters/node/adapter.js'
import { checkOptionNames } from './adapters/option-names.js'

export type { Published, SiteOptions }

/** What `site` returns: a middleware with one more method. */
export interface SiteMiddleware extends Middleware {
  /** What is published now, for a start-up message. It reads every graph, whatever `graphAccess` says. */
  published(): Promise<Published>
}

/**
 * Publishes a store as a read-only site, with a page for each IRI, a search and an overview. Each
 * page is also data, by Accept or `?format=`. Other requests go to the next middleware.
 *
 * @example
 * ```js
 * import express from 'express'
 * import { MemoryStore } from 'rdfware'
 * import { site } from 'rdfware/site'
 *
 * const store = new MemoryStore()
 * await store.update('INSERT DATA { <https://data.example/Cat> <https://schema.org/name> "Cat" }')
 *
 * const app = express()
 * app.use(site({ store, baseIRI: 'https://data.example/', title: 'Our terms' }))
 * app.listen(3000)
 * ```
 */
export function site(options: ForRequest<SiteOptions, IncomingMessage>): SiteMiddleware {
  checkOptionNames('site()', options, SITE_OPTIONS)
  const pages = new Site(options)
  const middleware = nodeMiddleware(pages.protocol, serverOptions(options))
  return Object.assign(middleware, { published: () => pages.published() })
}
