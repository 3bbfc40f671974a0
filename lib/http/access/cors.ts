import { isRdfError, quoted, RdfError } from '../../support/errors.js'
import { checkOptionType, invalidOption } from '../../support/options.js'
import type { PlainRequest, Reply, ReplyHeaders } from '../exchange.js'
import { withHeaders } from '../response/problem.js'
import { extendHeaders } from '../response/reply-parts.js'

/** `true` or `'*'` for every origin, or one or more origins such as `https://app.example`. */
export type CorsOrigins = boolean | string | readonly string[]

/** The long form of the option `cors`. */
export interface CorsOptions {
  /** The origins whose pages may make requests. */
  origin: CorsOrigins
  /**
   * Whether those pages may send cookies. The origins must then be listed.
   * @defaultValue `false`
   */
  credentials?: boolean
}

/** How long a browser may keep a preflight's answer, in seconds. */
const PREFLIGHT_MAX_AGE = '600'

/** The headers of these protocols that a script cannot read unless it is told that it may. */
const EXPOSED_HEADERS =
  'Accept-Patch, Accept-Post, Accept-Query, Accept-Ranges, Allow, Content-Location, ' +
  'Content-Range, ETag, Link, Location, Preference-Applied, Retry-After, SPARQL-Warning, ' +
  'WWW-Authenticate'

export function isPreflight(request: PlainRequest): boolean {
  return (
    request.method === 'OPTIONS' &&
    request.header('origin') !== undefined &&
    request.header('access-control-request-method') !== undefined
  )
}

/** Which other origins' pages may read and write, by the CORS protocol of the Fetch standard. */
export class Cors {
  readonly #anyOrigin: boolean
  readonly #origins: ReadonlySet<string>
  readonly #credentials: boolean

  constructor(option: CorsOrigins | CorsOptions = false) {
    const { origin, credentials = false } = isOptionsObject(option) ? option : { origin: option }
    checkOptionType('cors.credentials', credentials, 'boolean')
    const listed = typeof origin === 'boolean' ? [] : [origin].flat()
    this.#anyOrigin = origin === true || listed.includes('*')
    this.#origins = new Set(listed.filter(item => item !== '*').map(originOption))
    this.#credentials = credentials
    if (this.#anyOrigin && credentials) {
      throw invalidOption('cors.credentials', 'needs a list of origins, not every origin')
    }
  }

  get enabled(): boolean {
    return this.#anyOrigin || this.#origins.size > 0
  }

  /** A form on any page can POST with no preflight, so the server has to refuse it itself. */
  assertMayWrite(request: PlainRequest): void {
    const origin = request.header('origin')
    if (!isCrossSite(request) || (origin !== undefined && this.#origins.has(origin))) return
    // CORS gives `*` no credentials, so a request with cookies is a form that rides on a session.
    if (this.#anyOrigin && request.header('cookie') === undefined) return
    const site = origin === undefined ? 'another site' : quoted(origin)
    throw new RdfError(
      'CROSS_SITE_WRITE',
      `A page on ${site} may not write here unless the option "cors" lists its origin`,
    )
  }

  preflight(request: PlainRequest, methods: readonly string[]): Reply {
    const headers = this.#headers(request)
    headers.vary = 'Origin, Access-Control-Request-Headers'
    if ('access-control-allow-origin' in headers) {
      const requested = request.header('access-control-request-headers')
      if (requested) headers['access-control-allow-headers'] = requested
      headers['access-control-allow-methods'] = methods.join(', ')
      headers['access-control-max-age'] = PREFLIGHT_MAX_AGE
    }
    return { status: 204, headers }
  }

  shareReply(request: PlainRequest, reply: Reply): Reply {
    return { ...reply, headers: extendHeaders(reply.headers, this.#headers(request)) }
  }

  /** Lets the page read why it was refused. */
  shareError(request: PlainRequest, error: unknown): unknown {
    return isRdfError(error) ? withHeaders(error, this.#headers(request)) : error
  }

  #headers(request: PlainRequest): ReplyHeaders {
    const exposed = { 'access-control-expose-headers': EXPOSED_HEADERS }
    if (this.#anyOrigin) return { 'access-control-allow-origin': '*', ...exposed }
    const origin = request.header('origin')
    if (origin === undefined || !this.#origins.has(origin)) return { vary: 'Origin' }
    return {
      vary: 'Origin',
      'access-control-allow-origin': origin,
      ...(this.#credentials && { 'access-control-allow-credentials': 'true' }),
      ...exposed,
    }
  }
}

function isOptionsObject(option: CorsOrigins | CorsOptions): option is CorsOptions {
  return typeof option === 'object' && option !== null && !Array.isArray(option)
}

function originOption(value: unknown): string {
  const url = typeof value === 'string' ? URL.parse(value) : null
  if (!url?.host || !['', '/'].includes(url.pathname + url.search + url.hash)) {
    throw invalidOption('cors', "must be true, or origins such as 'https://app.example'")
  }
  // Not `url.origin`, which is "null" for the schemes of browser extensions and app shells.
  return `${url.protocol}//${url.host}`
}

/** Clients other than browsers send neither header, and are not cross-site. */
function isCrossSite(request: PlainRequest): boolean {
  const site = request.header('sec-fetch-site')
  if (site !== undefined) return site !== 'same-origin' && site !== 'none'
  const origin = request.header('origin')
  if (origin === undefined) return false
  // Hosts are compared without the scheme, which a proxy that ends TLS hides.
  const host = URL.parse(origin)?.host
  return host === undefined || (host !== request.url.host && host !== request.header('host'))
}
