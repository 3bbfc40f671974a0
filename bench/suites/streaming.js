// The server's peak resident memory while it streams generated quads to a slow client.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { get } from 'node:http'
import { setTimeout } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { startServer } from '../support/child-server.js'

const { values } = parseArgs({ options: { quads: { type: 'string', default: '10000000' } } })

const SERVER = new URL('../support/streaming-server.js', import.meta.url)
const TYPES = [
  'application/n-triples',
  'application/n-quads',
  'text/turtle',
  'application/trig',
  'application/ld+json',
  'application/rdf+xml',
]
/** The client stalls at the start, and then rests after every few megabytes. */
const FIRST_REST = 2000
const REST = 50
const BYTES_BETWEEN_RESTS = 4_000_000

async function readSlowly(port, accept) {
  const [response] = await once(get({ host: '127.0.0.1', port, headers: { accept } }), 'response')
  await setTimeout(FIRST_REST)
  let size = 0
  let lastChunks = []
  for await (const chunk of response) {
    const rests = Math.floor(size / BYTES_BETWEEN_RESTS)
    size += chunk.length
    lastChunks = [...lastChunks.slice(-2), chunk]
    if (Math.floor(size / BYTES_BETWEEN_RESTS) > rests) await setTimeout(REST)
  }
  return { size, tail: Buffer.concat(lastChunks).toString() }
}

console.log(`${Number(values.quads).toLocaleString('en')} quads. Goal: under 150 MB.\n`)
console.log('| Format | Body, MB | Seconds | Peak resident memory, MB |\n|---|--:|--:|--:|')
for (const type of TYPES) {
  const server = await startServer(SERVER, [values.quads])
  try {
    const start = performance.now()
    const { size, tail } = await readSlowly(server.port, type)
    assert.match(tail, new RegExp(`value.${values.quads - 1}\\b`), 'The last quad is missing')
    const figures = [size / 1e6, (performance.now() - start) / 1000, await server.peakMemory()]
    console.log(`| ${type} | ${figures.map(Math.round).join(' | ')} |`)
  } finally {
    await server.stop()
  }
}
