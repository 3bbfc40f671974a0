import type * as RDF from '@rdfjs/types'
import { REMOTE_OPTIONS } from '../../client/outbound/options.js'
import { isHttp, outboundPolicy } from '../../client/outbound/policy.js'
import { isWritableIri } from '../../formats/writing/terms/iris.js'
import { checkSpelling, type OptionNames } from '../../support/option-spelling.js'
import { checkOptionType, invalidOption } from '../../support/options.js'
import { isTerm, NamedNode } from '../../model/terms.js'
import { checkEngineOptions } from '../../sparql/check-options.js'
import type { EngineOptions } from '../../sparql/options.js'

const DEFAULT_RETRIES = 2

/**
 * The options of `RemoteStore`. Here `timeout` is the time spent waiting for the service in one
 * call, retries included, and fails with `REMOTE_TIMEOUT` (504). `remote.allow` lists the origins
 * that SERVICE and LOAD may name.
 */
export interface RemoteStoreOptions extends Pick<
  EngineOptions,
  'prefixes' | 'timeout' | 'maxDepth' | 'remote' | 'onWarning'
> {
  /**
   * The URL that updates go to.
   * @defaultValue the query endpoint
   */
  updateEndpoint?: string | URL
  /**
   * Headers for every request, such as `Authorization`. They are not sent after a redirect to
   * another origin.
   */
  headers?: Readonly<Record<string, string>> | Headers
  /** For HTTP Basic authentication. They may also be in the endpoint's URL. */
  credentials?: { username: string; password: string }
  /**
   * A named graph of the service that acts as the store's default graph. Set it where the service's
   * own is the union of all graphs, as on Virtuoso, GraphDB and Neptune. `defaultGraph()` turns off
   * the check for such a union.
   * @defaultValue the service's own
   */
  defaultGraph?: string | RDF.NamedNode | RDF.DefaultGraph
  /**
   * How many times a query is sent again after a broken connection, a 429, a 502 or a 503. An
   * update is never sent again.
   * @defaultValue 2
   */
  retries?: number
  /**
   * The service's own functions that queries may call, as IRIs or their beginnings. Any other is
   * refused with 403.
   * @defaultValue none
   */
  allowFunctions?: readonly string[]
  /**
   * The function that makes the requests, for a proxy or another kind of authentication.
   * @defaultValue the global `fetch`
   */
  fetch?: typeof fetch
}

const REMOTE_STORE_OPTIONS: OptionNames<RemoteStoreOptions & { endpoint: string }> = {
  endpoint: true,
  updateEndpoint: true,
  headers: true,
  credentials: true,
  defaultGraph: true,
  retries: true,
  allowFunctions: true,
  fetch: true,
  prefixes: true,
  timeout: true,
  maxDepth: true,
  onWarning: true,
  remote: REMOTE_OPTIONS,
}

export interface RemoteSettings {
  endpoint: string
  updateEndpoint: string
  headers: Headers
  defaultGraph?: RDF.NamedNode | RDF.DefaultGraph
  retries: number
  allowFunctions: readonly string[]
  fetch?: typeof fetch
  defaults: EngineOptions
}

export function remoteSettings(endpoint: unknown, options: RemoteStoreOptions): RemoteSettings {
  checkSpelling('RemoteStore', options, REMOTE_STORE_OPTIONS)
  const { prefixes, timeout, maxDepth, remote, retries = DEFAULT_RETRIES } = options
  const { allowFunctions = [], onWarning } = options
  const defaults = { prefixes, timeout, maxDepth, remote, onWarning }
  checkEngineOptions(defaults)
  outboundPolicy(remote)
  checkOptionType('fetch', options.fetch, 'function')
  if (!Number.isInteger(retries) || retries < 0) {
    throw invalidOption('retries', 'must be a whole number')
  }
  if (!Array.isArray(allowFunctions) || !allowFunctions.every(iri => typeof iri === 'string')) {
    throw invalidOption('allowFunctions', 'must be an array of IRIs')
  }
  return {
    endpoint: urlOption('endpoint', endpoint),
    updateEndpoint: urlOption('updateEndpoint', options.updateEndpoint ?? endpoint),
    headers: headersOf(options),
    defaultGraph: graphOption(options.defaultGraph),
    retries,
    allowFunctions,
    fetch: options.fetch,
    defaults,
  }
}

/** The errors here repeat no value, since any may hold a credential. */
function urlOption(name: string, value: unknown): string {
  const text = typeof value === 'string' || value instanceof URL ? String(value) : ''
  if (URL.canParse(text) && isHttp(new URL(text))) return text
  throw invalidOption(name, 'must be an HTTP or HTTPS URL')
}

function headersOf({ headers: given, credentials }: RemoteStoreOptions): Headers {
  let headers: Headers
  try {
    headers = new Headers(given)
  } catch {
    throw invalidOption('headers', 'must hold valid HTTP header names and values')
  }
  if (credentials === undefined) return headers
  const { username, password } = credentials ?? {}
  if (typeof username !== 'string' || typeof password !== 'string' || username.includes(':')) {
    throw invalidOption('credentials', 'must have a username with no colon, and a password')
  }
  headers.set('authorization', `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`)
  return headers
}

function graphOption(graph: RemoteStoreOptions['defaultGraph']): RemoteSettings['defaultGraph'] {
  if (graph === undefined) return undefined
  if (isTerm(graph) && graph.termType === 'DefaultGraph') return graph
  const iri = typeof graph === 'string' ? graph : graph?.value
  if (typeof iri === 'string' && isWritableIri(iri)) return new NamedNode(iri)
  throw invalidOption('defaultGraph', 'must be an absolute IRI')
}
