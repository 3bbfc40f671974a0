import type { IncomingMessage } from 'node:http'
import type { ForRequest } from '../lib/http/access/options.js'
import { serverOptions, SITE_OPTIONS, type SiteOptions } from '../lib/site/options.js'
import { type Published, Site } from '../lib/site/site.js'
import { type Middleware, nodeMiddleware } from './adapters/node/adapter.js'
import { checkOptionNames } from './adapters/option-names.js'

export type { Published, SiteOptions }

export interface SiteMiddleware extends Middleware {
  /** What is published now, for a start-up message. It reads every graph, whatever `graphAccess` says. */
  published(): Promise<Published>
}

/**
 * Publishes a store as a read-only site, with a page for each IRI, a search and an overview. Each
 * page is also data. Any other request goes to the next middleware.
 *
 * @example
 * app.use(site({ store, baseIRI: 'https://data.example/terms/' }))
 */
export function site(options: ForRequest<SiteOptions, IncomingMessage>): SiteMiddleware {
  checkOptionNames('site()', options, SITE_OPTIONS)
  const pages = new Site(options)
  const middleware = nodeMiddleware(pages.protocol, serverOptions(options))
  return Object.assign(middleware, { published: () => pages.published() })
}
