import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import type { Search, Template } from './regex.js'
import { OutOfTime } from './watchdog.js'

/** How long an idle thread is kept for the next match, in ms. */
const IDLE_TIME = 5000

let spare: { thread: Worker; timer: NodeJS.Timeout } | undefined

/** One search on a thread of its own. Its methods throw `OutOfTime` once the allowance is spent. */
export class MatchWorker {
  readonly #thread: Worker
  readonly #signal: AbortSignal
  #timeLeft: number

  private constructor(thread: Worker, allowance: number, signal: AbortSignal) {
    this.#thread = thread
    this.#timeLeft = allowance
    this.#signal = signal
  }

  /** Gives nothing if no thread can start, as under a bundler that has left its file behind. */
  static async run<Result>(
    allowance: number,
    signal: AbortSignal,
    work: (worker: MatchWorker) => Promise<Result>,
  ): Promise<Result | undefined> {
    const thread = takeSpare() ?? (await startThread().catch(() => undefined))
    if (thread === undefined) return undefined
    try {
      const result = await work(new MatchWorker(thread, allowance, signal))
      keepSpare(thread)
      return result
    } catch (error) {
      void thread.terminate()
      throw error
    }
  }

  hasMatch(search: Search): Promise<boolean> {
    return this.#ask({ search })
  }

  /** The text in pages, with the template's parts in the place of each match. */
  async *replaced(search: Search, template: Template): AsyncGenerator<string> {
    let page = await this.#ask<string | undefined>({ search, template })
    for (; page !== undefined; page = await this.#ask({})) yield page
  }

  async #ask<Answer>(message: object): Promise<Answer> {
    this.#signal.throwIfAborted()
    const started = performance.now()
    const stop = new AbortController()
    const leave = (): void => stop.abort(this.#signal.reason)
    const timer = setTimeout(() => stop.abort(new OutOfTime()), Math.max(this.#timeLeft, 0))
    this.#signal.addEventListener('abort', leave)
    try {
      this.#thread.postMessage(message)
      const [answer] = (await once(this.#thread, 'message', { signal: stop.signal })) as [Answer]
      return answer
    } catch (error) {
      stop.signal.throwIfAborted()
      throw error
    } finally {
      clearTimeout(timer)
      this.#signal.removeEventListener('abort', leave)
      this.#timeLeft -= performance.now() - started
    }
  }
}

async function startThread(): Promise<Worker> {
  const thread = new Worker(new URL('./match-thread.js', import.meta.url), { execArgv: [] })
  // A thread may still fail after its search was given up, which would end the process.
  thread.on('error', () => {})
  await once(thread, 'message')
  return thread
}

function takeSpare(): Worker | undefined {
  if (spare === undefined) return undefined
  const { thread, timer } = spare
  spare = undefined
  clearTimeout(timer)
  thread.ref()
  return thread
}

function keepSpare(thread: Worker): void {
  const endSpare = (): void => void takeSpare()?.terminate()
  endSpare()
  thread.unref()
  spare = { thread, timer: setTimeout(endSpare, IDLE_TIME).unref() }
}
