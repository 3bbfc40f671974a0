import cluster, { type Worker } from 'node:cluster'
import { once } from 'node:events'
import { type Samples, sumOf, withoutGauges } from '../metrics.js'
import { GRACE_PERIOD } from '../server.js'
import { type ToPrimary, type ToWorker, WORKER_PORT } from './messages.js'

/** In ms: the pause before another try, after a worker has died without ever listening. */
const RETRY_DELAY = 1000
/** In ms: how long the metrics wait for a busy worker, before its last samples are taken. */
const SAMPLE_WAIT = 1000

/** The workers of the primary process, which answers no request itself. */
export class Pool {
  readonly #port: number
  /** Those that are alive, each with the last samples that it sent. */
  readonly #workers = new Map<Worker, Samples>()
  /** Counters must not fall when a worker dies. */
  #ofTheDead: Samples = {}
  #totals?: Promise<Samples>
  #state: 'starting' | 'serving' | 'stopping' = 'starting'

  constructor(port: number) {
    this.#port = port
  }

  /** Resolves once all are listening. */
  async start(size: number): Promise<void> {
    const started = await Promise.all(Array.from({ length: size }, () => this.#fork()))
    if (started.includes(false) || this.#workers.size < size) {
      await this.stop()
      throw new Error('A worker could not start')
    }
    this.#state = 'serving'
  }

  refresh(): void {
    for (const worker of this.#workers.keys()) tell(worker, { type: 'refresh' })
  }

  async stop(): Promise<void> {
    this.#state = 'stopping'
    const workers = [...this.#workers.keys()]
    const exits = workers.map(worker => once(worker, 'exit'))
    for (const worker of workers) tell(worker, { type: 'stop' })
    const kill = (): void => workers.forEach(worker => worker.process.kill('SIGKILL'))
    const deadline = setTimeout(kill, 2 * GRACE_PERIOD)
    await Promise.allSettled(exits)
    clearTimeout(deadline)
  }

  /** Resolves to whether the worker came to listen. */
  #fork(): Promise<boolean> {
    const worker = cluster.fork({ [WORKER_PORT]: this.#port })
    let hasListened = false
    this.#workers.set(worker, {})
    worker.on('message', (message: ToPrimary) => void this.#receive(worker, message))
    // A message to a worker that has just died fails, and its exit is dealt with below.
    worker.on('error', () => {})
    return new Promise(resolve => {
      worker.once('listening', () => {
        hasListened = true
        // It could not hear this while it was starting.
        if (this.#state === 'stopping') tell(worker, { type: 'stop' })
        resolve(true)
      })
      worker.once('exit', (code, signal) => {
        this.#ofTheDead = sumOf([this.#ofTheDead, withoutGauges(this.#workers.get(worker)!)])
        this.#workers.delete(worker)
        resolve(false)
        this.#replace(`worker ${worker.process.pid} ended (${signal ?? code})`, hasListened)
      })
    })
  }

  #replace(event: string, hasListened: boolean): void {
    if (this.#state !== 'serving') return
    console.error(`rdfware: warning: ${event}, and is being replaced`)
    const fork = (): unknown => this.#state === 'serving' && this.#fork()
    setTimeout(fork, hasListened ? 0 : RETRY_DELAY)
  }

  async #receive(worker: Worker, message: ToPrimary): Promise<void> {
    if (message.type === 'total') {
      this.#totals ??= this.#gather().finally(() => (this.#totals = undefined))
      tell(worker, { type: 'totals', samples: await this.#totals })
    } else if (this.#workers.has(worker)) {
      this.#workers.set(worker, message.samples)
      worker.emit('sampled')
    }
  }

  async #gather(): Promise<Samples> {
    const signal = AbortSignal.timeout(SAMPLE_WAIT)
    const answers = [...this.#workers.keys()].map(worker => {
      tell(worker, { type: 'sample' })
      return once(worker, 'sampled', { signal })
    })
    await Promise.allSettled(answers)
    return sumOf([this.#ofTheDead, ...this.#workers.values()])
  }
}

function tell(worker: Worker, message: ToWorker): void {
  if (worker.isConnected()) worker.send(message)
}
