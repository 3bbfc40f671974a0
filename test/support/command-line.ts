import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url))

/** Runs the built command to its end, with `input` on its standard input. */
export function rdfware(args, { input = '', ...options } = {}) {
  return new Promise(resolve => {
    const child = execFile(process.execPath, [CLI, ...args], options, (_, stdout, stderr) =>
      resolve({ code: child.exitCode, stdout, stderr }),
    )
    // A command may end without reading its input.
    child.stdin.on('error', () => {}).end(input)
  })
}
