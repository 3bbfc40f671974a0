import { once } from 'node:events'
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'

/** Four times Node's own limit, as clients put whole queries in URLs. */
const MAX_HEADER_SIZE = 64 * 1024
/** How long requests under way may take once the server is told to stop, in ms. */
export const GRACE_PERIOD = 5000
const IDLE_CHECK_INTERVAL = 20

export async function listen(
  port: number,
  host: string,
): Promise<{ server: Server; address: AddressInfo }> {
  const server = createServer({ maxHeaderSize: MAX_HEADER_SIZE })
  try {
    await once(server.listen(port, host), 'listening')
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw cause
    throw new Error(`Port ${port} is in use on ${host}. Choose another with --port N`, { cause })
  }
  return { server, address: server.address() as AddressInfo }
}

/** Resolves at SIGTERM or SIGINT. A second signal ends the process. */
export function stopSignal(): Promise<void> {
  return new Promise(resolve => {
    const stop = (): void => {
      process.off('SIGTERM', stop).off('SIGINT', stop)
      resolve()
    }
    process.on('SIGTERM', stop).on('SIGINT', stop)
  })
}

/** Other commands end when their output fails. A server only loses its log and messages. */
export function outliveOutput(): void {
  process.stderr.on('error', () => {})
  process.stdout
    .removeAllListeners('error')
    .on('error', () => {})
    .once('error', ({ message }: Error) => {
      console.error(`rdfware: warning: standard output cannot be written (${message})`)
    })
}

/** Takes no more requests, and gives those under way some time. */
export async function close(server: Server): Promise<void> {
  // A connection that is kept alive turns idle only after its last answer.
  const idleCheck = setInterval(() => server.closeIdleConnections(), IDLE_CHECK_INTERVAL)
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_PERIOD)
  await once(server.close(), 'close')
  clearInterval(idleCheck)
  clearTimeout(deadline)
}
