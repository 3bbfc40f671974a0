import type { IncomingMessage, RequestListener } from 'node:http'
import accepts from 'accepts'
import { FOLDER } from '../../lib/workbench/contract.js'
import { nodeMiddleware, SERVED, type Served } from '../../middleware/adapters/node/adapter.js'
import {
  formats,
  graphStore,
  ldp,
  type Middleware,
  sparqlEndpoint,
  type Store,
} from '../../middleware/index.js'
import { site, type SiteMiddleware } from '../../middleware/site.js'
import { workbench } from '../../middleware/workbench.js'
import { integerFlag } from '../command.js'
import { readOptionsOf } from '../input/input.js'
import { storedPrefixes } from '../input/open-store.js'
import { compressing } from './compression.js'
import { namingFlags } from './flag-messages.js'
import { plainAnswer } from './plain-answer.js'
import type { Settings } from './settings.js'
import { tokenGuard } from './write-token.js'

const STYLESHEET = '/-/custom.css'
/** HTTP libraries ask for these by default, which shows no wish for RDF. */
const GENERAL_TYPE = /\/(?:plain|json|xml)$/

/** By whole path, or else by first segment. All else is the site's. */
const ROUTE_BY_PATH = new Map<string, Route>([
  ['/', 'workbench'],
  [`/${FOLDER}`, 'workbench'],
  ['/sparql', 'sparql'],
  ['/graphs', 'graphs'],
  ['/ldp', 'ldp'],
  ['/-/health', 'health'],
  ['/-/metrics', 'metrics'],
])

export type DataRoute = 'workbench' | 'sparql' | 'graphs' | 'ldp' | 'site'
export type Route = DataRoute | 'health' | 'metrics'

export function routeOf(target: string): Route {
  const [path] = target.split('?', 1)
  const [segment] = /^\/[^/]+/.exec(path) ?? ['']
  return ROUTE_BY_PATH.get(path) ?? ROUTE_BY_PATH.get(segment) ?? 'site'
}

export function siteOf(
  store: Store,
  settings: Settings,
  prefixes?: Record<string, string>,
): SiteMiddleware {
  const { values, limits, publicUrl, css } = settings
  return site({
    store,
    prefixes,
    mountPath: '/',
    baseIRI: values.publish,
    publicUrl: publicUrl?.href,
    reserved: [...ROUTE_BY_PATH.keys()].filter(path => /^\/\w/.test(path)),
    workbench: './',
    endpoint: 'sparql',
    title: values.title,
    stylesheet: css === undefined ? values.stylesheet : `.${STYLESHEET}`,
    footer: values.footer,
    cors: values.cors,
    timeout: limits.timeout,
    maxMemory: limits.maxMemory,
    idleTimeout: limits.idleTimeout,
  })
}

/** `checked` is the store as writes must see it. */
export async function dataRoutes(
  store: Store,
  checked: Store,
  settings: Settings,
): Promise<Record<DataRoute, RequestListener>> {
  const { values, publicUrl, token, css } = settings
  const { remote, ...limits } = settings.limits
  const prefixes = store.guarantees.attachments ? await storedPrefixes(store) : {}
  const common = { prefixes, contexts: readOptionsOf(values).contexts, ...limits }
  const origins = {
    anyOrigin: values.cors?.includes('*') ?? false,
    publicOrigin: publicUrl?.origin,
  }
  const shared = {
    ...common,
    store: checked,
    remote,
    writable: values.write,
    authorize: values.write && token ? tokenGuard(token, origins) : undefined,
    cors: values.cors,
    formatParameter: true,
  }
  const at = (mountPath: string): { mountPath: string; baseIRI?: string } => ({
    mountPath,
    baseIRI: publicUrl && publicUrl.href + mountPath,
  })
  const served = (middleware: Middleware): RequestListener => {
    const { protocol, options } = (middleware as Middleware & { [SERVED]: Served })[SERVED]
    const hasProxy = publicUrl !== undefined
    return nodeMiddleware(compressing(namingFlags(protocol), { hasProxy }), options)
  }

  const ldpOptions = {
    pageSize: integerFlag('page-size', values['page-size']),
    requireIfMatch: !values['no-require-if-match'],
    recreateDeleted: values['recreate-deleted'],
    createContainers: values['create-containers'],
  }
  const noLdp: RequestListener = (_, response) =>
    plainAnswer(response, 501, 'The Linked Data Platform needs files or --db, not --endpoint')
  const queries = served(sparqlEndpoint({ ...shared, ...at('/sparql'), explain: true }))
  const graphs = served(graphStore({ ...shared, ...at('/sparql') }))
  const pages = served(siteOf(store, settings, prefixes))
  const endpoint = `${publicUrl?.path ?? ''}/sparql`
  const tools = workbench({ ...common, ...at('/'), endpoint, site: './' }) as Middleware
  const editor = served(tools)
  return {
    sparql: (request, response) => (namesGraph(request) ? graphs : queries)(request, response),
    graphs: served(graphStore({ ...shared, ...at('/graphs') })),
    ldp: store.guarantees.attachments
      ? served(ldp({ ...shared, ...at('/ldp'), ...ldpOptions }))
      : noLdp,
    workbench: (request, response) => (wantsRootData(request) ? pages : editor)(request, response),
    site(request, response) {
      if (css === undefined || request.url !== STYLESHEET) return pages(request, response)
      plainAnswer(response, 200, css, 'text/css; charset=utf-8')
    },
  }
}

/** The root is also the namespace's own IRI, or the document of its hash IRIs. */
function wantsRootData(request: IncomingMessage): boolean {
  if (!/^\/(?:\?|$)/.test(request.url ?? '')) return false
  // The workbench has no preflights to answer.
  if (request.method === 'OPTIONS') return true
  const dataTypes = formats.all
    .flatMap(format => (format.presentation || !format.writeQuads ? [] : format.mediaTypes))
    .filter(type => !GENERAL_TYPE.test(type))
  return dataTypes.includes(accepts(request).types('text/html', ...dataTypes) as string)
}

/** Jena's `RDFConnection.connect` sends Graph Store requests to the URL of the SPARQL endpoint. */
function namesGraph({ url = '', method, headers }: IncomingMessage): boolean {
  // Most requests are queries, whose long URLs need not be parsed twice.
  if (/^[^?]*\?query=/.test(url)) return false
  const parameters = new URLSearchParams(/\?.*/.exec(url)?.[0])
  const has = (names: string[]): boolean => names.some(name => parameters.has(name))
  const hasSparqlBody =
    method !== 'PATCH' &&
    /^application\/(?:sparql-|x-www-form-)/i.test(headers['content-type'] ?? '')
  return has(['default', 'graph']) && !has(['query', 'update']) && !hasSparqlBody
}
