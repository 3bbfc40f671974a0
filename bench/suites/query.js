// The query mix, from query text to SPARQL JSON text, beside Oxigraph and Comunica.
//
//   node bench/suites/query.js [--triples 1000000] [--peers oxigraph,comunica] [--disk]
//                              [--data generated,vocabularies] [--only TEXT] [--cpu]
//
// The peers take 400 to 900 bytes a triple, so for ten million raise Node's heap or use `--peers none`.
import assert from 'node:assert/strict'
import { mkdtemp, readFile, rm } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { monitorEventLoopDelay } from 'node:perf_hooks'
import { setImmediate } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { parse, serialize } from '../../dist/index.js'
import { generateChunks } from '../support/dataset.js'
import { comunicaEngine, oxigraphEngine, rdfwareEngine } from '../support/engines.js'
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
  },
})

const PEERS = { oxigraph: oxigraphEngine, comunica: comunicaEngine }
/** Each engine repeats a query for about this long, in ms. One that takes longer runs once. */
const TIME_PER_QUERY = 1000
const MOST_RUNS = 2000

function now() {
  if (!flags.cpu) return performance.now()
  const { user, system } = process.cpuUsage()
  return (user + system) / 1000
}

let runCount = 0

/** A comment makes each text new, so that no engine can have parsed it before. */
async function timeOnce(engine, text) {
  const started = now()
  const json = await engine.answer(`${text} # ${runCount++}`)
  return { json, time: now() - started }
}

async function medianTime(engine, text, firstTime) {
  const times = [firstTime]
  for (let spent = firstTime; spent < TIME_PER_QUERY && times.length < MOST_RUNS;) {
    const { time } = await timeOnce(engine, text)
    times.push(time)
    spent += time
  }
  return times.sort((left, right) => left - right)[(times.length - 1) >> 1]
}

/** Blank node labels differ between engines, and Oxigraph rewrites numbers. */
function comparable(term) {
  if (term === undefined || term.type === 'bnode') return term?.type
  const isNumber = /#(integer|decimal|double|float)$/.test(term.datatype)
  return isNumber ? Number(term.value) : [term.type, term.value, term['xml:lang']?.toLowerCase()]
}

function rowsOf(json) {
  const { head, results } = JSON.parse(json)
  const names = head.vars.toSorted()
  return results.bindings
    .map(row => JSON.stringify(names.map(name => comparable(row[name]))))
    .sort()
}

async function measure(engines, { name, text }) {
  const firsts = []
  for (const engine of engines) firsts.push(await timeOnce(engine, text))
  const [ours, ...theirs] = firsts.map(({ json }) => rowsOf(json))
  assert.ok(ours.length > 0, `"${name}" has no answer`)
  for (const [at, rows] of theirs.entries()) {
    const same = rows.length === ours.length && rows.every((row, index) => row === ours[index])
    assert.ok(same, `${engines[at + 1].name} gives another answer to "${name}"`)
  }
  const times = []
  for (const [at, engine] of engines.entries()) {
    times.push(await medianTime(engine, text, firsts[at].time))
  }
  return { name, rows: ours.length, first: firsts[0].time, times }
}

async function eventLoopDelay(engine, mix) {
  const delay = monitorEventLoopDelay({ resolution: 1 })
  delay.enable()
  for (let round = 0; round < 5; round++) {
    for (const { text } of mix) {
      await engine.answer(text)
      await setImmediate()
    }
  }
  delay.disable()
  return { p99: delay.percentile(99) / 1e6, longest: delay.max / 1e6 }
}

function report(title, engines, results) {
  const peers = engines.slice(1).map(({ name }) => name)
  const short = number => Number(number.toPrecision(3))
  const printRow = cells => console.log(`| ${cells.join(' | ')} |`)
  const peerHeadings = peers.flatMap(name => [`${name} ms`, 'Ratio'])
  const headings = ['Query', 'Rows', 'First run ms', 'rdfware ms', ...peerHeadings]
  console.log(`\n${title}\n`)
  printRow(headings)
  printRow(headings.map(() => '---'))
  for (const { name, rows, first, times } of results) {
    const [ours, ...theirs] = times
    const figures = [first, ours, ...theirs.flatMap(time => [time, time / ours])]
    printRow([name, rows, ...figures.map(short)])
  }
  console.log()
  for (const [at, peer] of peers.entries()) {
    const ratios = results.map(({ times }) => times[at + 1] / times[0])
    const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length)
    console.log(`${peer}: geometric mean ${short(mean)}, lowest ${short(Math.min(...ratios))}`)
  }
}

async function run(title, makeChunks, fullMix) {
  const mix = fullMix.filter(({ name }) => name.includes(flags.only))
  if (mix.length === 0) return
  const directory = flags.disk ? await mkdtemp(join(tmpdir(), 'rdfware-bench-')) : undefined
  const store = directory && (await (await import('../../dist/disk.js')).DiskStore.open(directory))
  try {
    const engines = [await rdfwareEngine(makeChunks(), store)]
    const delay = await eventLoopDelay(engines[0], mix)
    for (const name of flags.peers.split(',').filter(each => each !== 'none')) {
      engines.push(await PEERS[name](makeChunks()))
    }
    const results = []
    for (const query of mix) results.push(await measure(engines, query))
    report(`${title}${flags.disk ? ', on DiskStore' : ''}`, engines, results)
    console.log(
      `Event-loop delay: p99 ${delay.p99.toFixed(1)} ms, longest ${delay.longest.toFixed(1)} ms`,
    )
  } finally {
    await store?.close()
    if (directory) await rm(directory, { recursive: true })
  }
}

/** Both vocabularies in one graph, as N-Triples. */
async function readVocabularies() {
  const { resolve } = createRequire(import.meta.url)
  const texts = []
  for (const name of ['dbo', 'unit']) {
    const nquads = await readFile(join(resolve(`@vocabulary/${name}`), `../${name}.nq`))
    texts.push(await serialize(parse(nquads, { format: 'nq' }), 'nt'))
  }
  return texts
}

if (flags.data.includes('generated')) {
  const size = Number(flags.triples)
  await run(`${size.toLocaleString('en')} triples`, () => generateChunks(size), GENERATED_MIX)
}
if (flags.data.includes('vocabularies')) {
  const texts = await readVocabularies()
  await run('The DBpedia ontology and QUDT units', () => texts, VOCABULARY_MIX)
}
