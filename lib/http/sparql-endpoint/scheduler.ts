import { RdfError, throwIfAborted } from '../../model/errors.js'
import { DEFAULT_LIMITS } from '../../model/limits.js'
import { limitOption } from '../../model/options.js'

export interface ConcurrencyLimits {
  /** How many queries compute at once. Updates have as many places of their own. Default: 16. */
  maxConcurrent?: number
  /** How many wait behind them; the next gets 503. May be 0. Default: 256. */
  maxQueued?: number
}

const RETRY_AFTER_SECONDS = '1'

/**
 * Limits how much work computes at once. A streamed answer gives up its slot between chunks, so
 * clients that read slowly keep nobody out.
 */
export class Scheduler {
  readonly #maxConcurrent: number
  readonly #maxQueued: number
  readonly #newcomers = new Set<() => void>()
  readonly #resuming = new Set<() => void>()
  #computing = 0

  constructor({ maxConcurrent, maxQueued }: ConcurrencyLimits) {
    this.#maxConcurrent = limitOption('maxConcurrent', maxConcurrent, DEFAULT_LIMITS.maxConcurrent)
    this.#maxQueued =
      maxQueued === 0 ? 0 : limitOption('maxQueued', maxQueued, DEFAULT_LIMITS.maxQueued)
  }

  /** Starts new work when a slot is free, or refuses it if the queue is full. */
  async start<Result>(work: () => Promise<Result>, signal: AbortSignal): Promise<Result> {
    if (this.#isFull && this.#newcomers.size >= this.#maxQueued) {
      throw new RdfError(
        'BUSY',
        `The service is busy: ${this.#maxConcurrent} requests are computing (the option ` +
          `"maxConcurrent") and ${this.#maxQueued} are waiting (the option "maxQueued")`,
        { headers: { 'retry-after': RETRY_AFTER_SECONDS } },
      )
    }
    return this.#run(work, this.#newcomers, signal)
  }

  /** Continues work that has begun. It holds memory, so it goes first and is never refused. */
  resume<Result>(work: () => Promise<Result>, signal: AbortSignal): Promise<Result> {
    return this.#run(work, this.#resuming, signal)
  }

  get #isFull(): boolean {
    return this.#computing >= this.#maxConcurrent
  }

  async #run<Result>(
    work: () => Promise<Result>,
    queue: Set<() => void>,
    signal: AbortSignal,
  ): Promise<Result> {
    throwIfAborted(signal)
    if (!this.#isFull) this.#computing++
    else if (!(await waitForSlot(queue, signal))) throwIfAborted(signal)
    try {
      return await work()
    } finally {
      this.#handOver()
    }
  }

  #handOver(): void {
    const [next] = this.#resuming.size > 0 ? this.#resuming : this.#newcomers
    if (next) next()
    else this.#computing--
  }
}

/** Resolves to false if the client leaves first. */
function waitForSlot(queue: Set<() => void>, signal: AbortSignal): Promise<boolean> {
  return new Promise(resolve => {
    const leaveQueue = (hasSlot: boolean): void => {
      queue.delete(onSlot)
      signal.removeEventListener('abort', onAbort)
      resolve(hasSlot)
    }
    const onSlot = (): void => leaveQueue(true)
    const onAbort = (): void => leaveQueue(false)
    queue.add(onSlot)
    signal.addEventListener('abort', onAbort)
  })
}
