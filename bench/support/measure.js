import { execFileSync } from 'node:child_process'
import { createWriteStream, existsSync, readFileSync } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { monitorEventLoopDelay } from 'node:perf_hooks'
import { pipeline } from 'node:stream/promises'
import { setTimeout } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { generateChunks } from './dataset.js'

/** Elapsed time, processor time and event-loop delay of some work, all in ms. */
export async function measure(work) {
  const delay = monitorEventLoopDelay({ resolution: 1 })
  delay.enable()
  // The monitor sees a delay only between two of its own turns.
  await setTimeout(5)
  const usage = process.cpuUsage()
  const started = performance.now()
  await work()
  const time = performance.now() - started
  const { user, system } = process.cpuUsage(usage)
  await setTimeout(5)
  delay.disable()
  const [p99, longest] = [delay.percentile(99) / 1e6, delay.max / 1e6]
  return { time, cpu: (user + system) / 1000, p99, longest }
}

/** The heap, and what lies outside it: buffers and WebAssembly memory. */
export async function memoryInUse() {
  for (let round = 0; round < 3; round++) {
    globalThis.gc()
    await setTimeout(50)
  }
  const { heapUsed, external } = process.memoryUsage()
  return heapUsed + external
}

/** Runs a module in a new process, and gives the JSON that it prints. */
export function inChild(url, args, nodeFlags = []) {
  const command = [...nodeFlags, fileURLToPath(url), ...args.map(String)]
  return JSON.parse(
    execFileSync(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] }),
  )
}

/** Calls `use` with a temporary directory, and a file in it with the generated data. */
export async function withDataFile(size, use) {
  const directory = await mkdtemp(join(tmpdir(), 'rdfware-bench-'))
  try {
    const file = join(directory, 'data.nt')
    await pipeline(generateChunks(size), createWriteStream(file))
    await use({ directory, file })
  } finally {
    await rm(directory, { recursive: true })
  }
}

export const median = numbers =>
  numbers.toSorted((left, right) => left - right)[numbers.length >> 1]

/** A package's name and installed version. Many do not export their package.json. */
export function versionOf(name) {
  const file = ['..', '../..']
    .map(folder => new URL(`${folder}/node_modules/${name}/package.json`, import.meta.url))
    .find(existsSync)
  return `${name} ${JSON.parse(readFileSync(file, 'utf8')).version}`
}

export function printTable(title, headings, rows) {
  const show = cell =>
    typeof cell === 'number' ? Number(cell.toPrecision(3)).toLocaleString('en') : cell
  console.log(`\n${title}\n`)
  for (const row of [headings, headings.map(() => '---'), ...rows]) {
    console.log(`| ${row.map(show).join(' | ')} |`)
  }
}
