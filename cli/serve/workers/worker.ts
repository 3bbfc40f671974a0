import cluster from 'node:cluster'
import { openStore } from '../../input/open-store.js'
import { describeFailure } from '../../output/messages.js'
import { App } from '../app.js'
import { checkedStore } from '../data.js'
import { isLoopback } from '../hosts.js'
import type { Samples } from '../metrics.js'
import { close, listen, stopSignal } from '../server.js'
import type { Settings } from '../settings.js'
import { type ToPrimary, type ToWorker, WORKER_PORT } from './messages.js'

/** Serves the store that the primary process has loaded, until it or a signal says to stop. */
export async function runWorker(settings: Settings): Promise<void> {
  const { values, host } = settings
  try {
    const purpose = { isTrusted: false, mayCreate: false, onlyReads: !values.write }
    const { store } = await openStore([], { ...values, replace: false }, purpose)
    try {
      const waiting: ((samples: Samples) => void)[] = []
      const allSamples = (): Promise<Samples> =>
        new Promise(resolve => {
          waiting.push(resolve)
          tell({ type: 'total' })
        })
      const checked = await checkedStore(store, settings, { reports: false })
      const app = new App({ store, checked, settings, allSamples })
      const toldToStop = new Promise<void>(stop => {
        process.on('message', (message: ToWorker) => {
          if (message.type === 'totals') waiting.shift()?.(message.samples)
          else if (message.type === 'sample')
            tell({ type: 'samples', samples: app.metrics.samples() })
          else if (message.type === 'stop') stop()
          else app.refresh().catch((error: unknown) => console.error(describeFailure(error)))
        })
      })
      await app.refresh()
      const { server, address } = await listen(Number(process.env[WORKER_PORT]), host)
      server.on('request', app.listener({ isLocal: isLoopback(address.address) }))
      await Promise.race([toldToStop, stopSignal()])
      await close(server)
    } finally {
      await store.close()
    }
  } finally {
    cluster.worker!.disconnect()
  }
}

function tell(message: ToPrimary): void {
  // With a callback, a closed channel is no error. The worker ends with it anyway.
  process.send!(message, () => {})
}
