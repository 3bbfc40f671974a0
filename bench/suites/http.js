// Requests a second beside the other ways to serve RDF from Node, mainly on quads built for each request.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import * as oxigraph from 'oxigraph'
import { startServer } from '../support/child-server.js'
import { race } from '../support/load.js'
import { median, printTable, versionOf } from '../support/measure.js'

const { values } = parseArgs({
  options: {
    seconds: { type: 'string', default: '0.4' },
    rounds: { type: 'string', default: '5' },
    /** A pattern for the names of the work to run. */
    only: { type: 'string', default: '' },
    /** Runs the servers on this process's Node, not on Node 24. */
    'own-node': { type: 'boolean' },
  },
})

const [rounds, seconds] = [Number(values.rounds), Number(values.seconds)]

const SERVER = new URL('../support/http-server.js', import.meta.url)
const NODE_24 = fileURLToPath(new URL('../node_modules/node/bin/node', import.meta.url))
const NODE = values['own-node'] ? process.execPath : NODE_24

const [ON_EXPRESS, ON_FASTIFY] = ['rdfware on Express', 'rdfware on Fastify']
const PEERS = ['@rdfjs/express-handler', '@lde/fastify-rdf']
const BY_HAND = 'N3.js by hand'
const CONTENDERS = [ON_EXPRESS, ON_FASTIFY, ...PEERS, BY_HAND]

const TYPES = {
  'N-Triples': 'application/n-triples',
  Turtle: 'text/turtle',
  'JSON-LD': 'application/ld+json',
}
const WORK = [
  // Code that runs once in a request is compiled only after some 15,000 of them.
  { name: '50 fresh', path: '/fresh/50', connections: 16, warmUpSeconds: 3, goal: 1.5 },
  { name: '5,000 fresh', path: '/fresh/5000', connections: 4, goal: 2 },
  { name: '50 of N3.js', path: '/fresh-n3/50', connections: 16, warmUpSeconds: 2, goal: 1.5 },
  { name: '5,000 of N3.js', path: '/fresh-n3/5000', connections: 4, goal: 2 },
  { name: 'schema.org, array', path: '/schema', connections: 2, goal: 2 },
  { name: 'schema.org, store', path: '/schema', ownPath: '/store', connections: 2, goal: 4 },
]

/** The load on each contender that can do the work, by name. */
function loadsFor({ path, ownPath, connections }, accept) {
  const canDo = name =>
    !(name === BY_HAND && accept === TYPES['JSON-LD']) && !(name === ON_FASTIFY && ownPath)
  return CONTENDERS.filter(canDo).map(name => ({
    name,
    port: servers.get(name).port,
    path: (name === ON_EXPRESS && ownPath) || path,
    accept,
    connections,
  }))
}

/** As sorted lines, which will do for data with no blank nodes. */
async function assertSameAnswers(loads) {
  const graphs = []
  for (const { port, path, accept } of loads) {
    const url = `http://127.0.0.1:${port}${path.startsWith('/fresh') ? `${path}/1` : path}`
    const response = await fetch(url, { headers: { accept } })
    const store = new oxigraph.Store()
    store.load(await response.text(), { format: accept })
    assert.ok(store.size >= 50)
    graphs.push(store.dump({ format: 'application/n-quads' }).split('\n').sort().join('\n'))
    store.free()
  }
  for (const [at, graph] of graphs.entries()) {
    assert.ok(graph === graphs[0], `${loads[at].name} differs`)
  }
}

/** The rates, then the ratios. Each ratio is taken within a round, as the machine's speed drifts. */
async function compare(loads, { warmUpSeconds }) {
  const results = await race(loads, { rounds, seconds, warmUpSeconds })
  const placeOf = name => loads.findIndex(load => load.name === name)
  const rateOf = name => median(results.map(rates => rates[placeOf(name)]))
  const ratioOf = (ours, theirs) =>
    median(results.map(rates => rates[placeOf(ours)] / rates[placeOf(theirs)]))
  const faster = rateOf(PEERS[0]) > rateOf(PEERS[1]) ? PEERS[0] : PEERS[1]
  const ratios = [
    ratioOf(ON_EXPRESS, faster),
    ratioOf(ON_FASTIFY, faster),
    ratioOf(ON_EXPRESS, BY_HAND),
  ]
  return [...CONTENDERS.map(rateOf), ...ratios].map(figure => figure || '')
}

const servers = new Map()
try {
  for (const name of [...CONTENDERS, 'fixed bytes']) {
    // `@lde/fastify-rdf` needs Node 22 or later.
    servers.set(name, await startServer(SERVER, [name], name === PEERS[1] ? NODE_24 : NODE))
  }
  const rows = []
  for (const work of WORK.filter(({ name }) => name.match(values.only))) {
    for (const [format, accept] of Object.entries(TYPES)) {
      const loads = loadsFor(work, accept)
      await assertSameAnswers(loads)
      rows.push([work.name, format, ...(await compare(loads, work)), work.goal])
    }
  }
  const node = execFileSync(NODE, ['--version'], { encoding: 'utf8' }).trim()
  const builds = ['express', 'fastify', ...PEERS, 'n3'].map(versionOf).join(', ')
  const ratios = ['Express to the faster peer', 'Fastify to the faster peer', 'Express to N3.js']
  printTable(
    `Requests a second on Node ${node}, with ${builds}`,
    ['Work', 'Format', ...CONTENDERS, ...ratios, 'Goal'],
    rows,
  )
  const { port } = servers.get('fixed bytes')
  const load = { ...WORK[0], port, accept: '*/*' }
  const ceiling = Math.round(median((await race([load], { ...load, rounds, seconds })).flat()))
  console.log(`\nExpress building 50 quads and sending fixed bytes: ${ceiling} a second.`)
} finally {
  await Promise.all([...servers.values()].map(server => server.stop()))
}
