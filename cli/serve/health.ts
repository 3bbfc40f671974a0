import { access } from 'node:fs/promises'
import { join } from 'node:path'
import type { Store } from '../../middleware/index.js'
import { describeFailure } from '../output/messages.js'

/** In ms. */
const TIME_LIMIT = 3000

/** Reports a look at the store that failed. No flag sets its time limit. */
export function reportProbe(outcome: string, error: unknown): void {
  console.error(`${describeFailure(error).replace(/, set by --timeout MS$/, '')} (${outcome})`)
}

/** Tells whether the store can be read. The reason why not goes to the operator alone. */
export class Health {
  readonly #store: Store
  readonly #directory?: string
  #running?: Promise<boolean>
  #wasWell = true

  constructor(store: Store, directory?: string) {
    this.#store = store
    this.#directory = directory
  }

  /** Probes that come together share one look at the store. */
  check(): Promise<boolean> {
    return (this.#running ??= this.#probe().finally(() => (this.#running = undefined)))
  }

  async #probe(): Promise<boolean> {
    try {
      // A deleted file can still be read, but what is written to it is lost.
      if (this.#directory !== undefined) await access(join(this.#directory, 'data.mdb'))
      await this.#store.ask('ASK { ?s ?p ?o }', { timeout: TIME_LIMIT })
      this.#wasWell = true
    } catch (error) {
      if (this.#wasWell) reportProbe('the health check fails', error)
      this.#wasWell = false
    }
    return this.#wasWell
  }
}
