import { execFile } from 'node:child_process'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))

/** Runs a command to its end, and gives all that it printed. */
export async function run(cwd, command, ...args) {
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1' }
  try {
    const { stdout, stderr } = await promisify(execFile)(command, args, { cwd, env })
    return stdout + stderr
  } catch (cause) {
    throw new Error(`${command} ${args.join(' ')} failed:\n${cause.stdout}${cause.stderr}`, {
      cause,
    })
  }
}

/** A folder outside the checkout that holds the packed package, as it is built now. */
export async function folderWithTarball() {
  const folder = await mkdtemp(join(tmpdir(), 'rdfware-'))
  const output = await run(
    ROOT,
    'npm',
    'pack',
    '--silent',
    '--ignore-scripts',
    '--pack-destination',
    folder,
  )
  return {
    folder,
    tarball: join(folder, /\S+\.tgz/.exec(output)[0]),
    remove: () => rm(folder, { recursive: true, force: true }),
  }
}
