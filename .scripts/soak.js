// 64 clients on loopback mix reads, writes, disconnects and bad input, on a memory and a disk store.
// It fails on a wrong answer, a lost write, an unhandled rejection or a heap that grows.
//
//   npm run soak [-- --seconds 300]
import { fork } from 'node:child_process'
import { randomInt } from 'node:crypto'
import { once } from 'node:events'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { Client } from './soak/client.js'

const STORES = ['memory', 'disk']
const CLIENTS_PER_STORE = 32
const MOST_STEPS = 2_000_000
const MOST_FAULTS = 20
/** The heap, less compiled code, is measured after each. The first two warm the server up. */
const ROUNDS = 6
const WARM_UP_ROUNDS = 2
const ALLOWED_GROWTH_MB = 3
/** How often each step is taken, in relation to the others. */
const MIX = { read: 6, query: 4, increment: 3, replace: 3, refused: 2, left: 2, 'timed out': 1 }

const { values } = parseArgs({ options: { seconds: { type: 'string', default: '300' } } })
const seconds = Number(values.seconds)
if (!(seconds > 0 && seconds <= 3600)) throw new Error('--seconds must be a number up to 3600')

const choices = Object.entries(MIX).flatMap(([step, weight]) => Array(weight).fill(step))
const pick = items => items[randomInt(items.length)]
const taken = Object.fromEntries(Object.keys(MIX).map(step => [step, 0]))
const faults = []
let steps = 0

async function work(client, until) {
  while (performance.now() < until && steps++ < MOST_STEPS && faults.length < MOST_FAULTS) {
    const step = pick(choices)
    taken[step]++
    await client.steps[step](pick).catch(error =>
      faults.push(`${step}: ${error.message} ${error.cause ?? ''}`),
    )
  }
}

async function checkCounter(clients) {
  const acknowledged = clients.reduce((sum, { increments }) => sum + increments, 0)
  const stored = await clients[0].counter()
  if (stored !== acknowledged) faults.push(`${acknowledged} increments were made, ${stored} kept`)
}

async function soak(server, exited) {
  const ended = () => exited.then(() => Promise.reject(new Error('The server has ended')))
  const nextMessage = async () => (await Promise.race([once(server, 'message'), ended()]))[0]
  const origin = `http://127.0.0.1:${await nextMessage()}`
  const groups = STORES.map(store =>
    Array.from(
      { length: CLIENTS_PER_STORE },
      (_, n) => new Client(`${origin}/${store}`, `client${n}`),
    ),
  )
  const heaps = []
  while (heaps.length < ROUNDS && faults.length === 0) {
    const until = performance.now() + (seconds * 1000) / ROUNDS
    await Promise.all(groups.flat().map(client => work(client, until)))
    await Promise.all(groups.map(checkCounter))
    server.send('report')
    const report = await nextMessage()
    faults.push(...report.faults.slice(0, MOST_FAULTS))
    heaps.push(report.heap / 1e6)
    console.log(`Round ${heaps.length}: ${steps} steps, heap ${heaps.at(-1).toFixed(1)} MB`)
  }
  const growth = heaps.at(-1) - heaps[WARM_UP_ROUNDS - 1]
  if (growth > ALLOWED_GROWTH_MB) faults.push(`The heap grew by ${growth.toFixed(1)} MB`)
}

const directory = await mkdtemp(join(tmpdir(), 'rdfware-soak-'))
const server = fork(join(import.meta.dirname, 'soak/server.js'), [directory], {
  execArgv: ['--expose-gc'],
})
const exited = once(server, 'exit')
try {
  await soak(server, exited)
} catch (error) {
  faults.push(error.message)
} finally {
  server.kill()
  await exited
  await rm(directory, { recursive: true })
}
console.log(taken)
console.log(faults.length === 0 ? 'No faults' : faults.join('\n'))
process.exitCode = Number(faults.length > 0)
