// Fresh rows through res.rdf, beside res.json and beside jsonld.toRDF with N3.js's writer.
import assert from 'node:assert/strict'
import { parseArgs } from 'node:util'
import * as oxigraph from 'oxigraph'
import { isomorphic } from '../../dist/index.js'
import { startServer } from '../support/child-server.js'
import { requestsPerSecond } from '../support/load.js'
import { median, printTable, versionOf } from '../support/measure.js'

const { values } = parseArgs({
  options: { seconds: { type: 'string', default: '1' }, rounds: { type: 'string', default: '5' } },
})
const seconds = Number(values.seconds)

const SERVER = new URL('../support/objects-server.js', import.meta.url)
/** A server is measured once the compiler has had this much work, however busy the machine is. */
const WARM_UP_ROWS = 200_000
const MAX_WARM_UP_SECONDS = 12
const WORK = [
  { accept: 'application/ld+json', peer: 'res.json', goal: 0.8 },
  { accept: 'application/json', peer: 'res.json', goal: 'none' },
  { accept: 'text/turtle', peer: 'jsonld and N3.js', goal: 3 },
]

async function assertSameAnswers(servers, path, accept) {
  const texts = []
  for (const { port } of servers) {
    const response = await fetch(`http://127.0.0.1:${port}${path}?restart=1`, {
      headers: { accept },
    })
    texts.push(await response.text())
  }
  if (accept === 'text/turtle') {
    return assert.ok(isomorphic(...texts.map(text => oxigraph.parse(text, { format: accept }))))
  }
  const [ours, theirs] = texts.map(text =>
    JSON.parse(text, (key, value) => (key === '@context' ? undefined : value)),
  )
  assert.deepEqual(ours['@graph'] ?? ours, theirs)
}

async function warmUp({ port }, count, accept) {
  const load = { port, path: `/${count}`, accept, seconds: 1, connections: 8 }
  for (let second = 0, sent = 0; second < MAX_WARM_UP_SECONDS && sent < WARM_UP_ROWS; second++) {
    sent += count * (await requestsPerSecond(load))
  }
}

/** Requests a second, and requests for each second of the server's processor time. */
async function round(server, path, accept) {
  const [timeBefore, start] = [await server.processorTime(), performance.now()]
  const rate = await requestsPerSecond({ port: server.port, path, accept, seconds, connections: 8 })
  const count = (rate * (performance.now() - start)) / 1000
  return { rate, cpuRate: (count * 1e6) / ((await server.processorTime()) - timeBefore) }
}

const rows = []
for (const { accept, peer, goal } of WORK) {
  const servers = await Promise.all(['rdfware', peer].map(name => startServer(SERVER, [name])))
  try {
    for (const count of [50, 1000]) {
      await assertSameAnswers(servers, `/${count}`, accept)
      await Promise.all(servers.map(server => warmUp(server, count, accept)))
      const pairs = []
      for (let at = 0; at < Number(values.rounds); at++) {
        const ours = await round(servers[0], `/${count}`, accept)
        const theirs = await round(servers[1], `/${count}`, accept)
        pairs.push([ours, theirs])
      }
      const rates = [0, 1].map(side => median(pairs.map(pair => pair[side].rate)))
      const ratioOf = name => median(pairs.map(([ours, theirs]) => ours[name] / theirs[name]))
      rows.push([accept, count, peer, ...rates, ratioOf('rate'), ratioOf('cpuRate'), goal])
    }
  } finally {
    await Promise.all(servers.map(server => server.stop()))
  }
}
printTable(
  `Requests a second, with ${['express', 'jsonld', 'n3'].map(versionOf).join(', ')}`,
  ['Accept', 'Rows', 'Peer', 'rdfware', 'Peer', 'Ratio', 'Ratio in processor time', 'Goal'],
  rows,
)
