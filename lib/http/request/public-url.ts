import { quoted, RdfError } from '../../support/errors.js'
import { DEFAULT_LIMITS } from '../../support/limits.js'
import { checkOptionType, invalidOption, limitOption } from '../../support/options.js'
import type { PlainRequest, ServerOptions } from '../exchange.js'
import { parseParameter, splitOutsideQuotes } from '../../support/header-lists.js'

/** Where a request arrived, as the server itself sees it. */
export interface LocalAddress {
  readonly protocol: string
  readonly host: string | undefined
  /** The path and query. */
  readonly target: string
  /** The path of the mount point if the server tells it, otherwise empty. */
  readonly mountPath: string
  readonly trustsProxy: boolean
  header(name: string): string | undefined
}

export type PublicAddress = Pick<PlainRequest, 'url' | 'mountUrl' | 'path'>

/** What a trusted proxy tells of the URL that the client used. */
type Forwarded = Partial<Record<'protocol' | 'host' | 'port' | 'prefix', string>>

/** Segments that a URL leaves as they are: none is empty, or made of dots. */
const PREFIX = /^(?:\/(?!(?:\.|%2e){1,2}(?:\/|$))[\w.~%!$&'()*+;=:@-]+)*$/i
const HOST = /^(?:[\w.~%-]+|\[[\da-f:.]+\])(?::\d*)?$/i

/** Nearly every request has the origin of the one before it. */
let lastValidOrigin: string | undefined

export function publicAddress(local: LocalAddress, options: ServerOptions): PublicAddress {
  const base = options.baseIRI === undefined ? undefined : new URL(options.baseIRI)
  const forwarded = !base && (options.trustProxy ?? local.trustsProxy) ? forwardedBy(local) : {}
  const origin = base?.origin ?? originOf(local, forwarded)
  // Joined, not resolved: a target such as `//other.example/` must stay a path.
  const url = new URL(origin + (local.target.startsWith('/') ? local.target : '/'))
  const basePath = trimSlash(base?.pathname ?? '')

  const told = options.mountPath ?? (local.mountPath || undefined)
  const assumed = isWithin(url.pathname, basePath) ? basePath : ''
  const localMount = told === undefined ? assumed : trimSlash(new URL(origin + told).pathname)
  if (!isWithin(url.pathname, localMount)) {
    throw new RdfError('NOT_FOUND', `There is nothing at ${quoted(url.pathname)}`)
  }

  const below = url.pathname.slice(localMount.length)
  const mount = prefixOf(forwarded) + (isWithin(localMount, basePath) ? localMount : basePath)
  if (mount !== localMount) url.pathname = mount + below
  return { url, mountUrl: url.origin + mount, path: below || '/' }
}

function originOf(local: LocalAddress, forwarded: Forwarded): string {
  const protocol = (forwarded.protocol ?? local.protocol).toLowerCase()
  let host = forwarded.host ?? local.host ?? 'localhost'
  const port = portOf(forwarded, protocol)
  if (port !== undefined) host = `${host.replace(/:\d*$/, '')}:${port}`
  const origin = `${protocol}://${host}`
  if (origin === lastValidOrigin) return origin
  if (/^https?$/.test(protocol) && HOST.test(host) && URL.canParse(origin)) {
    return (lastValidOrigin = origin)
  }
  throw new RdfError('BAD_REQUEST', `The request's origin, ${quoted(origin)}, is not valid`)
}

/** Many proxies send the port that they listen on, which behind another hop is not the client's. */
function portOf({ host = '', port }: Forwarded, protocol: string): string | undefined {
  const isInner = /:\d+$/.test(host) || port === (protocol === 'https' ? '80' : '443')
  return isInner ? undefined : port
}

/** The path that a proxy has cut off the front of the URL. */
function prefixOf({ prefix }: Forwarded): string {
  if (prefix === undefined) return ''
  const path = trimSlash(prefix.startsWith('/') ? prefix : `/${prefix}`)
  if (PREFIX.test(path)) return path
  throw new RdfError('BAD_REQUEST', `The X-Forwarded-Prefix ${quoted(prefix)} is not a plain path`)
}

/**
 * The first entry is the one that the client used (RFC 7239 §4). A proxy that sets one family of
 * headers passes on whatever the client wrote in the other, so only one family counts.
 */
function forwardedBy(local: LocalAddress): Forwarded {
  const first = (name: string): string | undefined =>
    splitOutsideQuotes(local.header(name) ?? '', ',').at(0)
  const common = {
    protocol: first('x-forwarded-proto'),
    host: first('x-forwarded-host'),
    port: first('x-forwarded-port'),
    prefix: first('x-forwarded-prefix'),
  }
  if (Object.values(common).some(value => value !== undefined)) return common
  const standard = new Map(splitOutsideQuotes(first('forwarded') ?? '', ';').map(parseParameter))
  return { protocol: standard.get('proto'), host: standard.get('host') }
}

function trimSlash(path: string): string {
  return path.endsWith('/') ? path.slice(0, -1) : path
}

function isWithin(path: string, mount: string): boolean {
  return path === mount || path.startsWith(`${mount}/`)
}

export function checkServerOptions(options: ServerOptions): void {
  checkOptionType('options', options, 'object')
  const { baseIRI, mountPath } = options
  const isHttpUrl =
    typeof baseIRI === 'string' && /^https?:\/\//i.test(baseIRI) && URL.canParse(baseIRI)
  if (baseIRI !== undefined && !isHttpUrl) {
    throw invalidOption('baseIRI', 'must be an absolute http or https URL')
  }
  if (mountPath !== undefined && (typeof mountPath !== 'string' || !mountPath.startsWith('/'))) {
    throw invalidOption('mountPath', 'must be a path that starts with a slash')
  }
  checkOptionType('trustProxy', options.trustProxy, 'boolean')
  // eslint-disable-next-line @typescript-eslint/unbound-method -- only its type is looked at
  checkOptionType('onError', options.onError, 'function')
  limitOption('idleTimeout', options.idleTimeout, DEFAULT_LIMITS.idleTimeout)
}
