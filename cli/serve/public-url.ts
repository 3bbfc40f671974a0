import type { IncomingMessage } from 'node:http'
import { UsageError } from '../command.js'
import type { ServeValues } from './flags.js'

/** Where clients reach the server's root. */
export interface PublicUrl {
  /** With no slash at its end, like `path`. */
  readonly href: string
  readonly origin: string
  readonly hostname: string
  readonly path: string
}

export function publicUrlOf(values: ServeValues): PublicUrl | undefined {
  const { 'public-url': whole, 'public-origin': origin } = values
  if (whole !== undefined && origin !== undefined) {
    throw new UsageError('Use --public-url or --public-origin, not both')
  }
  const text = whole ?? origin
  if (text === undefined) return undefined
  const url = URL.parse(text)
  const path = whole === undefined ? '/' : url?.pathname
  if (!url || !/^https?:$/.test(url.protocol) || url.href !== url.origin + path) {
    throw new UsageError(
      whole === undefined
        ? '--public-origin needs an origin, such as https://data.example. --public-url takes a path'
        : '--public-url needs a URL with no query or password, such as https://example.org/data/',
    )
  }
  const trimmed = url.pathname.replace(/\/+$/, '')
  return { href: url.origin + trimmed, origin: url.origin, hostname: url.hostname, path: trimmed }
}

/**
 * The request's target below the public path, whether or not the proxy has cut that off. It does
 * not start with a slash if the request is for the public path itself.
 */
export function targetBelow(path: string, { url = '/', headers }: IncomingMessage): string {
  // Only this header tells a term that is named like the path from the path itself.
  const isCutOff = String(headers['x-forwarded-prefix']).replace(/\/$/, '') === path
  const hasPath = url.startsWith(path) && /^(?:$|[/?])/.test(url.slice(path.length))
  return hasPath && !isCutOff ? url.slice(path.length) : url
}
