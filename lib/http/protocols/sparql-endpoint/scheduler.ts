import { RdfError, throwIfAborted } from '../../../support/errors.js'
import { DEFAULT_LIMITS, LONGEST_DELAY } from '../../../support/limits.js'
import { limitOption } from '../../../support/options.js'
import { WaitingRoom } from '../../../support/wait-for-turn.js'

/** How much work a middleware takes on at once, in each process. */
export interface ConcurrencyLimits {
  /**
   * The most queries that run at once. Further ones wait. Updates are counted separately, with the
   * same limit.
   * @defaultValue 16
   */
  maxConcurrent?: number
  /**
   * The most queries that wait, which may be 0. The next gets 503 with Retry-After. So does one
   * that has waited for 30 s, or for `timeout` if that is longer.
   * @defaultValue 256
   */
  maxQueued?: number
}

const RETRY_AFTER_SECONDS = '1'
/** Work gives way to work that has had less than this share of its own time. */
const GIVE_WAY_RATIO = 0.5

/** One request's work, which may take a slot many times. */
export class Job {
  readonly signal: AbortSignal
  /** In ms: how long it has had a slot, until it last left one. */
  used = 0
  /** In ms: how long it has waited before its answer began. */
  waited = 0
  /** Once its answer has begun, it is never refused. */
  isAnswering = false

  constructor(signal: AbortSignal) {
    this.signal = signal
  }
}

/**
 * Limits how much work computes at once. A streamed answer gives up its slot between chunks, so
 * clients that read slowly keep nobody out, and long work gives way to work that has had less time.
 */
export class Scheduler {
  readonly #maxConcurrent: number
  readonly #maxQueued: number
  readonly #longestWait: number
  readonly #waiting = new WaitingRoom<Job>()
  /** With the time when each got its slot, earliest first. */
  readonly #computing = new Map<Job, number>()
  #queued = 0
  #handOvers = 0

  constructor({ maxConcurrent, maxQueued, timeout = 0 }: ConcurrencyLimits & { timeout?: number }) {
    this.#maxConcurrent = limitOption('maxConcurrent', maxConcurrent, DEFAULT_LIMITS.maxConcurrent)
    this.#maxQueued =
      maxQueued === 0 ? 0 : limitOption('maxQueued', maxQueued, DEFAULT_LIMITS.maxQueued)
    // A short time limit empties the queue quickly, and is no reason to turn its requests away.
    this.#longestWait = Math.min(Math.max(timeout, DEFAULT_LIMITS.timeout), LONGEST_DELAY)
  }

  /** Starts new work when a slot is free, or refuses it if the queue is full or too slow. */
  async start<Result>(job: Job, work: () => Promise<Result>): Promise<Result> {
    if (this.#isFull && this.#queued >= this.#maxQueued) {
      throw this.#busy(`${this.#maxQueued} are waiting (the option "maxQueued")`)
    }
    return this.#run(job, work)
  }

  /** Computes more of an answer that has begun. */
  resume<Result>(job: Job, work: () => Promise<Result>): Promise<Result> {
    job.isAnswering = true
    return this.#run(job, work)
  }

  /**
   * For work to call when it pauses. If it loses its slot, the promise resolves when it has one
   * again. The earlier half of the slots never give way, so that some long work always ends.
   */
  giveWay(job: Job): Promise<void> | undefined {
    const since = this.#computing.get(job)
    const next = this.#waiting.lowest(leastUsed)
    if (since === undefined || next === undefined) return undefined
    // A full queue empties soonest if what has begun is finished.
    if (this.#queued >= this.#maxQueued) return undefined
    if (next.waiter.used >= (job.used + performance.now() - since) * GIVE_WAY_RATIO)
      return undefined
    if ([...this.#computing.keys()].indexOf(job) + 1 <= this.#maxConcurrent / 2) return undefined
    this.#leave(job, leastUsed)
    return this.#wait(job)
  }

  get #isFull(): boolean {
    return this.#computing.size >= this.#maxConcurrent
  }

  async #run<Result>(job: Job, work: () => Promise<Result>): Promise<Result> {
    throwIfAborted(job.signal)
    if (this.#isFull) await this.#wait(job)
    else this.#computing.set(job, performance.now())
    try {
      return await work()
    } finally {
      // An answer may give its chunk while its query, a step ahead, has given way.
      if (!this.#computing.has(job)) this.#waiting.dismiss(job)
      // Every other slot goes to the work that has waited longest, so none of it starves.
      this.#leave(job, this.#handOvers++ % 2 === 0 ? leastUsed : () => 0)
    }
  }

  async #wait(job: Job): Promise<void> {
    const isQueued = !job.isAnswering
    const longestWait = isQueued ? Math.max(this.#longestWait - job.waited, 0) : LONGEST_DELAY
    const start = performance.now()
    this.#queued += Number(isQueued)
    const hasSlot = await this.#waiting.wait(job, job.signal, longestWait)
    this.#queued -= Number(isQueued)
    job.waited += performance.now() - start
    if (hasSlot) return
    throwIfAborted(job.signal)
    throw this.#busy(`this one has waited for ${this.#longestWait} ms`)
  }

  #leave(job: Job, rank: (job: Job) => number): void {
    const since = this.#computing.get(job)
    if (since === undefined) return
    const now = performance.now()
    job.used += now - since
    this.#computing.delete(job)
    const next = this.#waiting.lowest(rank)
    if (next === undefined) return
    this.#computing.set(next.waiter, now)
    next.start()
  }

  #busy(queueState: string): RdfError {
    const computing = `${this.#maxConcurrent} requests are computing (the option "maxConcurrent")`
    return new RdfError('BUSY', `The service is busy: ${computing} and ${queueState}`, {
      headers: { 'retry-after': RETRY_AFTER_SECONDS },
    })
  }
}

function leastUsed(job: Job): number {
  return job.used
}
