import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http'
import { onClose } from '../../middleware/adapters/node/stream.js'
import type { Store } from '../../middleware/index.js'
import { logLine, type Outcome } from './access-log.js'
import { Health } from './health.js'
import { hasOwnHost } from './hosts.js'
import { Metrics, METRICS_TYPE, metricsText, type Samples, STATEMENTS } from './metrics.js'
import { plainAnswer } from './plain-answer.js'
import { targetBelow } from './public-url.js'
import { type DataRoute, dataRoutes, type Route, routeOf } from './routes.js'
import type { Settings } from './settings.js'

const CLIENT_LEFT = 499

export interface AppParts {
  readonly store: Store
  /** The store as writes must see it. */
  readonly checked: Store
  readonly settings: Settings
  /** The samples of all the processes that serve. Default: this one's. */
  readonly allSamples?: () => Promise<Samples>
}

/** What one process does with each request. Await `refresh` before the first. */
export class App {
  readonly metrics = new Metrics()
  readonly #parts: AppParts
  readonly #health: Health
  #routes!: Record<DataRoute, RequestListener>

  constructor(parts: AppParts) {
    this.#parts = parts
    this.#health = new Health(parts.store, parts.settings.values.db)
  }

  /** Takes up the store's prefixes and namespace as they are now. */
  async refresh(): Promise<void> {
    const { store, checked, settings } = this.#parts
    this.#routes = await dataRoutes(store, checked, settings)
  }

  listener({ isLocal }: { isLocal: boolean }): RequestListener {
    const { host, publicUrl } = this.#parts.settings
    const ownNames = [host.toLowerCase(), ...(publicUrl ? [publicUrl.hostname] : [])]
    const path = publicUrl?.path ?? ''
    return (request, response) => {
      const below = targetBelow(path, request)
      // A public path such as /sparql must not hide the route of that name.
      const target =
        below.startsWith('/') || routeOf(request.url!) === 'site' ? below : request.url!
      const route = routeOf(target)
      this.#observe(request, response, route)
      // A container's probe sends whatever Host it likes, and learns nothing of the data.
      if (isLocal && route !== 'health' && !hasOwnHost(request, ownNames)) {
        const reason = 'The Host header names another server. To serve it, use --public-url'
        return plainAnswer(response, 403, reason)
      }
      if (/^(?:\?|$)/.test(target)) {
        return void response.writeHead(308, { Location: `${publicUrl?.href}/${target}` }).end()
      }
      request.url = target
      if (route === 'health' || route === 'metrics') void this.#report(route, request, response)
      else this.#routes[route](request, response)
    }
  }

  #observe(request: IncomingMessage, response: ServerResponse, route: Route): void {
    const { values, token } = this.#parts.settings
    const { socket } = request
    const start = performance.now()
    const count = this.metrics.begin(route, request.method)
    const line = values.log ? logLine(request, token) : undefined
    const sentBefore = socket.bytesWritten
    onClose(response, () => {
      const outcome: Outcome = {
        status: response.headersSent ? response.statusCode : CLIENT_LEFT,
        bytes: socket.bytesWritten - sentBefore,
        seconds: (performance.now() - start) / 1000,
        isWhole: response.writableFinished,
      }
      count(outcome)
      if (line) process.stdout.write(`${line(outcome)}\n`)
    })
  }

  async #report(
    route: Route,
    { method }: IncomingMessage,
    response: ServerResponse,
  ): Promise<void> {
    if (method !== 'GET' && method !== 'HEAD') {
      return plainAnswer(response.setHeader('Allow', 'GET, HEAD'), 405, 'Use GET or HEAD')
    }
    if (route === 'metrics')
      return plainAnswer(response, 200, await this.#metricsText(), METRICS_TYPE)
    if (await this.#health.check()) plainAnswer(response, 200, 'ok')
    else plainAnswer(response, 503, 'The store cannot be used')
  }

  async #metricsText(): Promise<string> {
    const { store, allSamples } = this.#parts
    const samples = (await allSamples?.()) ?? this.metrics.samples()
    // A service may take long to count, and a failing store must not silence the rest.
    const count = store.guarantees.versions ? await store.countQuads().catch(() => {}) : undefined
    return metricsText(count === undefined ? samples : { ...samples, [STATEMENTS]: count })
  }
}
