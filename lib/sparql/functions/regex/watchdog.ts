import { type Context, createContext, Script } from 'node:vm'
import { quoted, RdfError } from '../../../model/errors.js'
import type { FunctionContext } from '../call.js'

export type Deadline = Pick<FunctionContext, 'checkDeadline' | 'timeLeft'>

/** A match cannot pause for other requests, so one that holds the event loop this long is ended. */
export const MATCH_TIME_LIMIT = 1000

let runner: { script: Script; scope: Context } | undefined

/** The timeout of `node:vm` is the one way to stop synchronous code. Nothing else of it is used. */
export function watched<Result>(pattern: string, deadline: Deadline, match: () => Result): Result {
  deadline.checkDeadline()
  // Timers round down, and this one must not fire before the deadline.
  const timeout = Math.min(Math.ceil(Math.max(deadline.timeLeft(), 0)) + 2, MATCH_TIME_LIMIT)
  runner ??= { script: new Script('match()'), scope: createContext() }
  runner.scope.match = match
  try {
    return runner.script.runInContext(runner.scope, { timeout }) as Result
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw cause
    deadline.checkDeadline()
    throw new RdfError(
      'TIMEOUT',
      `The regular expression ${quoted(pattern)} took more than ${timeout} ms on one text`,
      { cause },
    )
  } finally {
    runner.scope.match = undefined
  }
}
