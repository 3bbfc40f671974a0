// The query mix, from query text to SPARQL JSON text, beside Oxigraph and Comunica.
//
//   node bench/suites/query.js [--triples 1000000] [--peers oxigraph,comunica] [--disk]
//                              [--data generated,vocabularies] [--only TEXT] [--cpu]
//                              [--query-limit SECONDS] [--load-limit SECONDS]
//
// The engines run one after another. A peer that fails or passes a limit gets no ratio there.
import assert from 'node:assert/strict'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { EngineProcess } from '../support/engine-process.js'
import { printTable } from '../support/measure.js'
import { GENERATED_MIX, VOCABULARY_MIX } from '../support/query-mix.js'

const { values: flags } = parseArgs({
  allowPositionals: true,
  options: {
    triples: { type: 'string', default: '1000000' },
    peers: { type: 'string', default: 'oxigraph,comunica' },
    data: { type: 'string', default: 'generated,vocabularies' },
    only: { type: 'string', default: '' },
    disk: { type: 'boolean', default: false },
    // Processor time in place of elapsed time, for a machine that is busy with other work.
    cpu: { type: 'boolean', default: false },
    'query-limit': { type: 'string', default: '60' },
    'load-limit': { type: 'string', default: '600' },
  },
})

const QUERY_LIMIT = Number(flags['query-limit'])
const LOAD_LIMIT = Number(flags['load-limit'])
const PEER_TITLES = { oxigraph: 'Oxigraph', comunica: 'Comunica' }

const peers = flags.peers.split(',').filter(name => name !== 'none')
for (const name of peers) assert.ok(Object.hasOwn(PEER_TITLES, name), `There is no peer "${name}"`)

/** Our timings of the mix, and the event-loop delay. Any failure ends the benchmark. */
async function runOurs(data, mix) {
  const directory = flags.disk ? await mkdtemp(join(tmpdir(), 'rdfware-bench-')) : undefined
  const engine = new EngineProcess()
  const call = async (name, input) => {
    const { output, failure } = await engine.call(name, input, LOAD_LIMIT)
    assert.ok(failure === undefined, `rdfware failed in "${name}": ${failure}`)
    return output
  }
  try {
    await call('load', { name: 'rdfware', data, directory })
    const timings = []
    for (const { name, text } of mix) {
      timings.push(await call('time', { text, cpu: flags.cpu }))
      assert.ok(timings.at(-1).rows > 0, `"${name}" has no answer`)
    }
    return { timings, delay: await call('eventLoopDelay', { texts: mix.map(({ text }) => text) }) }
  } finally {
    await engine.stop()
    if (directory) await rm(directory, { recursive: true })
  }
}

/** A timing or a `failure` for each query. A query that fails takes the loaded data with it. */
async function runPeer(name, data, mix) {
  const timings = []
  while (timings.length < mix.length) {
    const engine = new EngineProcess()
    const loading = await engine.call('load', { name, data }, LOAD_LIMIT)
    for (const { text } of mix.slice(timings.length)) {
      if (loading.failure) {
        timings.push({ failure: `not loaded: ${loading.failure}` })
        continue
      }
      const { output, failure } = await engine.call('time', { text, cpu: flags.cpu }, QUERY_LIMIT)
      timings.push(output ?? { failure })
      if (failure) break
    }
    await engine.stop()
  }
  return timings
}

function summary(ours, theirs, measure) {
  const ratios = theirs.flatMap((each, at) =>
    each.failure ? [] : each[measure] / ours[at][measure],
  )
  if (ratios.length === 0) return 'no ratio'
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length)
  const [meanText, lowest] = [mean, Math.min(...ratios)].map(ratio => Number(ratio.toPrecision(3)))
  return `geometric mean ${meanText}, lowest ${lowest}, over ${ratios.length} of ${ours.length} queries`
}

function report(title, mix, ours, timingsByPeer) {
  const headings = ['Query', 'Rows', 'rdfware, first ms', 'rdfware ms']
  const rows = ours.map(({ rows, first, median }, at) => [mix[at].name, `${rows}`, first, median])
  for (const [peer, theirs] of timingsByPeer) {
    headings.push(`${peer}, first ms`, `${peer} ms`, 'Ratio')
    theirs.forEach(({ failure, first, median }, at) => {
      rows[at].push(...(failure ? ['', failure, ''] : [first, median, median / ours[at].median]))
    })
  }
  printTable(title, headings, rows)
  console.log()
  for (const [peer, theirs] of timingsByPeer) {
    console.log(`${peer}: ${summary(ours, theirs, 'median')}`)
    console.log(`${peer}, first runs: ${summary(ours, theirs, 'first')}`)
  }
}

async function run(title, data, fullMix) {
  const mix = fullMix.filter(({ name }) => name.includes(flags.only))
  if (mix.length === 0) return
  const { timings: ours, delay } = await runOurs(data, mix)
  const timingsByPeer = new Map()
  for (const name of peers) {
    const theirs = await runPeer(name, data, mix)
    for (const [at, { failure, digest }] of theirs.entries()) {
      const agrees = failure !== undefined || digest === ours[at].digest
      assert.ok(agrees, `${PEER_TITLES[name]} gives another answer to "${mix[at].name}"`)
    }
    timingsByPeer.set(PEER_TITLES[name], theirs)
  }
  report(`${title}${flags.disk ? ', on DiskStore' : ''}`, mix, ours, timingsByPeer)
  console.log(
    `Event-loop delay: p99 ${delay.p99.toFixed(1)} ms, longest ${delay.longest.toFixed(1)} ms`,
  )
}

if (flags.data.includes('generated')) {
  const size = Number(flags.triples)
  await run(`${size.toLocaleString('en')} triples`, size, GENERATED_MIX)
}
if (flags.data.includes('vocabularies')) {
  await run('The DBpedia ontology and QUDT units', 'vocabularies', VOCABULARY_MIX)
}
