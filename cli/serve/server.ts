import { once } from 'node:events'
import type { IncomingMessage, RequestListener, Server, ServerResponse } from 'node:http'
import { isIP } from 'node:net'
import type { Middleware } from '../../middleware/index.js'

/** How long requests under way may take once the server is told to stop, in ms. */
const GRACE_PERIOD = 5000
const IDLE_CHECK_INTERVAL = 20

/** Hands each request to the middleware of its first path segment, or else to the one at `/`. */
export function router(mounts: ReadonlyMap<string, Middleware>): RequestListener {
  return (request, response) => {
    const [segment] = /^\/[^/?]*/.exec(request.url ?? '') ?? ['/']
    const middleware = mounts.get(segment) ?? mounts.get('/')
    middleware?.(request, response)
  }
}

export function isLoopback(address: string): boolean {
  return address === '::1' || (isIP(address) !== 0 && /^(?:::ffff:)?127\./.test(address))
}

/**
 * Any web page can point a name of its own at 127.0.0.1, and is then of the same origin as a local
 * server (DNS rebinding). Only its Host header gives it away.
 */
export function refusingForeignHosts(
  listener: RequestListener,
  ownNames: readonly string[],
): RequestListener {
  return (request, response) => {
    const name = hostNameOf(request)
    const isOwn = name === 'localhost' || name.endsWith('.localhost') || ownNames.includes(name)
    if (isOwn || isLoopback(name)) return listener(request, response)
    refuse(response, 403, 'The Host header names another server. To serve it, use --public-origin')
  }
}

function hostNameOf({ headers }: IncomingMessage): string {
  const name = (headers.host ?? 'localhost').toLowerCase().replace(/:\d*$/, '')
  return name.replace(/^\[(.*)\]$/, '$1')
}

export function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${reason}\n`)
}

/** Resolves when SIGTERM or SIGINT has closed the server. A second signal ends the process. */
export async function untilStopped(server: Server): Promise<void> {
  await new Promise<void>(resolve => {
    const stop = (): void => {
      process.off('SIGTERM', stop).off('SIGINT', stop)
      resolve()
    }
    process.on('SIGTERM', stop).on('SIGINT', stop)
  })
  // A connection that is kept alive turns idle only after its last answer.
  const idleCheck = setInterval(() => server.closeIdleConnections(), IDLE_CHECK_INTERVAL)
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_PERIOD)
  await once(server.close(), 'close')
  clearInterval(idleCheck)
  clearTimeout(deadline)
}
