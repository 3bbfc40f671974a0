import cluster from 'node:cluster'
import type { AddressInfo } from 'node:net'
import type { LocalStore } from '../../lib/store/local/local-store.js'
import { defineCommand } from '../command.js'
import { announce, publishedBy } from '../serve/announce.js'
import { App } from '../serve/app.js'
import { checkedStore, openData } from '../serve/data.js'
import { SERVE_FLAGS } from '../serve/flags.js'
import { isLoopback } from '../serve/hosts.js'
import { close, listen, outliveOutput, stopSignal } from '../serve/server.js'
import { type Settings, settingsOf } from '../serve/settings.js'
import { Watcher } from '../serve/watch.js'
import { WORKER_PORT } from '../serve/workers/messages.js'
import { Pool } from '../serve/workers/pool.js'
import { runWorker } from '../serve/workers/worker.js'

/** What answers requests: this process, or its workers. */
interface Serving {
  readonly address: AddressInfo
  readonly refresh: () => unknown
  readonly stop: () => Promise<void>
}

export default defineCommand({
  usage: 'serve [FILE|FOLDER|URL...] [OPTIONS]',
  description:
    'Publishes files, a disk store or a service: a page for each term, an overview at /-/about, the\n' +
    'workbench at /, SPARQL at /sparql, the Graph Store Protocol at /graphs and the Linked Data\n' +
    'Platform at /ldp/. It never changes the files.',
  options: SERVE_FLAGS,
  examples: [
    'rdfware serve people.ttl',
    'rdfware serve vocabularies --watch',
    'rdfware serve people.ttl --db data --write --port 8080',
    'rdfware serve --db data --workers 4 --public-url https://example.org/terms/ --log',
    'rdfware serve --endpoint https://data.example/sparql',
  ],
  async run({ values, positionals }) {
    const settings = settingsOf(values, positionals)
    outliveOutput()
    // A process manager may have made this a worker of its own cluster.
    if (cluster.isWorker && process.env[WORKER_PORT]) return runWorker(settings)

    const watcher = values.watch ? new Watcher(settings) : undefined
    const store = await openData(settings)
    try {
      const checked = await checkedStore(store, settings, { reports: true })
      const app = new App({ store, checked, settings })
      // With workers too, so that a bad option is reported once.
      await app.refresh()
      const published = await publishedBy(store, settings)
      const serving = await startServing(app, settings)
      const stopping = new AbortController()
      const stopped = stopSignal()
      announce(serving.address, store, settings, published)
      const watching = watcher?.run(store as LocalStore, serving.refresh, stopping.signal)
      await stopped
      stopping.abort()
      await Promise.all([serving.stop(), watching])
    } finally {
      await store.close()
    }
  },
})

async function startServing(app: App, { port, host, workers }: Settings): Promise<Serving> {
  const { server, address } = await listen(port, host)
  if (workers === 1) {
    server.on('request', app.listener({ isLocal: isLoopback(address.address) }))
    return { address, refresh: () => app.refresh(), stop: () => close(server) }
  }
  // It has found the port, which must stay the same even if all workers die at once.
  await close(server)
  const pool = new Pool(address.port)
  await pool.start(workers)
  return { address, refresh: () => pool.refresh(), stop: () => pool.stop() }
}
