import { type Context, createContext, Script } from 'node:vm'

/** The work was stopped halfway. */
export class OutOfTime extends Error {}

let runner: { script: Script; scope: Context } | undefined

/** The timeout of `node:vm` is the one way to stop synchronous code. Nothing else of it is used. */
export function watched<Result>(timeout: number, match: () => Result): Result {
  runner ??= { script: new Script('match()'), scope: createContext() }
  runner.scope.match = match
  try {
    return runner.script.runInContext(runner.scope, { timeout }) as Result
  } catch (error) {
    const isLate = (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT'
    throw isLate ? new OutOfTime() : error
  } finally {
    runner.scope.match = undefined
  }
}
