import { setImmediate } from 'node:timers/promises'

/** How long work may hold the event loop before other requests get a turn, in ms. */
const TURN_LENGTH = 8

/**
 * Shares the event loop during long work. Awaiting a settled promise does not do that.
 *
 * @example
 * if (pacer.due) await pacer.pause()
 */
export class Pacer {
  #turnEnd = performance.now() + TURN_LENGTH

  get due(): boolean {
    return performance.now() >= this.#turnEnd
  }

  async pause(): Promise<void> {
    await setImmediate()
    this.#turnEnd = performance.now() + TURN_LENGTH
  }
}
