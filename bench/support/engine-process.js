import { fork } from 'node:child_process'
import { once } from 'node:events'
import { totalmem } from 'node:os'

const WORKER = new URL('query-worker.js', import.meta.url)
/** Half of the machine's memory, so that an engine which wants more fails alone. In MiB. */
const HEAP_LIMIT = Math.floor(totalmem() / 2 ** 21)

/**
 * An engine in a process of its own. A peer can then be stopped in the middle of a query, and no
 * engine's pauses to collect garbage count against another.
 */
export class EngineProcess {
  #child = fork(WORKER, {
    execArgv: ['--expose-gc', `--max-old-space-size=${HEAP_LIMIT}`],
    stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
  })
  #closed = once(this.#child, 'close')
  #errorText = ''

  constructor() {
    this.#child.stderr.on('data', text => (this.#errorText += text))
  }

  /** Gives `{ output }`, or else `{ failure }` with the reason, after which the process is gone. */
  async call(call, input, seconds) {
    let timer
    this.#child.send({ call, input }, () => {})
    const { output, error } = await Promise.race([
      once(this.#child, 'message').then(([message]) => message),
      this.#closed.then(([code, signal]) => ({ error: this.#causeOfEnd(signal ?? code) })),
      new Promise(resolve => {
        timer = setTimeout(resolve, seconds * 1000, { error: `over ${seconds} s` })
      }),
    ])
    clearTimeout(timer)
    if (error === undefined) return { output }
    await this.stop()
    return { failure: error }
  }

  async stop() {
    this.#child.kill('SIGKILL')
    await this.#closed
  }

  #causeOfEnd(status) {
    if (/out of memory/i.test(this.#errorText)) return 'out of memory'
    process.stderr.write(this.#errorText)
    return `ended with ${status}`
  }
}
