import type { LongCall, LongWork } from '../functions/call.js'
import type { Task } from './batch.js'
import { awaited, type Clock } from './clock.js'

/** Unwinds an expression, which cannot wait, as far as the loop over its rows, which can. */
class Interruption extends Error {
  readonly site: LongCall
  readonly work: LongWork<unknown>
  readonly wasAttempted: boolean

  constructor(site: LongCall, work: LongWork<unknown>, wasAttempted: boolean) {
    super()
    this.site = site
    this.work = work
    this.wasAttempted = wasAttempted
  }
}

/**
 * Lets a function take longer than a turn of the event loop. The call interrupts its row, its work
 * is awaited, and the row is evaluated again. A row passes each call at most once, so the result is
 * kept under the call's place in the query.
 */
export class LongCalls {
  readonly #clock: Clock
  readonly #results = new Map<LongCall, unknown>()
  #hasSites = false
  #mayInterrupt = false

  constructor(clock: Clock) {
    this.#clock = clock
  }

  /** For one place where the query calls such a function. */
  site(): LongCall {
    this.#hasSites = true
    const site = <Result>(work: LongWork<Result>): Result => {
      if (this.#results.has(site)) return this.#results.get(site) as Result
      this.#clock.check()
      if (!this.#mayInterrupt) return work.block()
      const isDue = this.#clock.overdue
      const result = isDue ? undefined : work.attempt()
      if (result === undefined) throw new Interruption(site, work, !isDue)
      this.#results.set(site, result)
      return result
    }
    return site
  }

  /** For planning, which can do without a result that would take long. */
  ifQuick<Result>(evaluate: () => Result): { result: Result } | undefined {
    try {
      return { result: this.#interruptible(evaluate) }
    } catch (error) {
      if (error instanceof Interruption) return undefined
      throw error
    } finally {
      this.#forgetResults()
    }
  }

  /** `Clock.spread` for work that evaluates expressions. It must be safe to start a row again. */
  spread(count: number, work: (from: number, to: number) => number | void): Task {
    return this.#hasSites ? this.#rowByRow(count, work) : this.#clock.spread(count, work)
  }

  *#rowByRow(count: number, work: (from: number, to: number) => void): Task {
    const clock = this.#clock
    let row = 0
    const advance = (end: number): void => {
      for (; row < end && !clock.overdue; row++) {
        work(row, row + 1)
        this.#forgetResults()
      }
    }
    while (row < count) {
      const first = row
      try {
        yield* clock.spread(count - first, (_, to) => {
          this.#interruptible(() => advance(first + to))
          return row - first
        })
      } catch (error) {
        if (!(error instanceof Interruption)) throw error
        this.#results.set(error.site, yield* awaited(this.#resultOf(error)))
      }
    }
  }

  async #resultOf({ work, wasAttempted }: Interruption): Promise<unknown> {
    await this.#clock.pause()
    const result = wasAttempted ? undefined : work.attempt()
    return result ?? this.#clock.within(signal => work.finish(signal))
  }

  #interruptible<Result>(evaluate: () => Result): Result {
    this.#mayInterrupt = true
    try {
      return evaluate()
    } finally {
      this.#mayInterrupt = false
    }
  }

  #forgetResults(): void {
    if (this.#results.size > 0) this.#results.clear()
  }
}
