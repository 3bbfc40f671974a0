import type { IncomingMessage } from 'node:http'
import { isIP } from 'node:net'

export function isLoopback(address: string): boolean {
  return address === '::1' || (isIP(address) !== 0 && /^(?:::ffff:)?127\./.test(address))
}

/**
 * Any web page can point a name of its own at 127.0.0.1, and is then of the same origin as a local
 * server (DNS rebinding). Only its Host header gives it away.
 */
export function hasOwnHost({ headers }: IncomingMessage, ownNames: readonly string[]): boolean {
  const host = (headers.host ?? 'localhost').toLowerCase().replace(/:\d*$/, '')
  const name = host.replace(/^\[(.*)\]$/, '$1')
  const isLocal = name === 'localhost' || name.endsWith('.localhost') || isLoopback(name)
  return isLocal || ownNames.includes(name) || ownNames.includes(host)
}
