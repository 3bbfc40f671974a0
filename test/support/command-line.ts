import assert from 'node:assert/strict'
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { temporaryPaths } from './directories.js'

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

/** Call within `describe`. It gives a way to make a folder of files and run the command in it. */
export function commandFolders() {
  const temporary = temporaryPaths()
  return async files => {
    const cwd = temporary('folder')
    await mkdir(cwd)
    for (const [name, content] of Object.entries(files)) await writeFile(join(cwd, name), content)
    return {
      cwd,
      run: (line, input?) => rdfware(line.split(' '), { cwd, input }),
      text: name => readFile(join(cwd, name), 'utf8'),
      names: () => readdir(cwd),
    }
  }
}

/**
 * Call within `describe`. It gives a way to start `rdfware serve`, which ends with the suite. An
 * object among the arguments holds environment variables.
 */
export function servingCommands() {
  const running = []
  after(() => running.forEach(child => child.kill('SIGKILL')))
  return async (...args) => {
    const env = { ...process.env, ...args.find(each => typeof each === 'object') }
    const flags = args.filter(each => typeof each === 'string')
    const child = spawn(process.execPath, [CLI, 'serve', '--port', '0', ...flags], { env })
    const output = { stdout: '', stderr: '' }
    for (const name in output) child[name].on('data', text => (output[name] += text))
    running.push(child)
    const exited = once(child, 'exit')
    const [announcement] = await Promise.race([once(child.stdout, 'data'), exited])
    const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(announcement) ?? assert.fail(output.stderr)
    return { url, output, child, pid: child.pid, stop: () => (child.kill('SIGTERM'), exited) }
  }
}
