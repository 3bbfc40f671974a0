// One engine in a process of its own, which serves the calls of `engine-process.js`.
import { createHash } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { parse, serialize } from '../../dist/index.js'
import { generateChunks } from './dataset.js'
import { comunicaEngine, oxigraphEngine, rdfwareEngine } from './engines.js'
import { measure } from './measure.js'

const ENGINES = { rdfware: rdfwareEngine, oxigraph: oxigraphEngine, comunica: comunicaEngine }
/** A query is repeated for about this long, in ms. One that takes longer runs once. */
const TIME_PER_QUERY = 1000
const MOST_RUNS = 2000
const DELAY_ROUNDS = 5

let engine
let runCount = 0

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

async function load({ name, data, directory }) {
  const chunks = data === 'vocabularies' ? await readVocabularies() : generateChunks(data)
  const store = directory && (await (await import('../../dist/disk.js')).DiskStore.open(directory))
  engine = await ENGINES[name](chunks, store)
  // Code that loads on first use is no part of the first query's time.
  await engine.answer('SELECT * { ?s <urn:none> ?o } ORDER BY ?o')
}

function processorTime() {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1000
}

/** A comment makes each text new, so that no engine can have parsed it before. */
async function timeOnce(text, now) {
  const started = now()
  const json = await engine.answer(`${text} # ${runCount++}`)
  return { json, time: now() - started }
}

/** Blank node labels differ between engines, and Oxigraph rewrites numbers. */
function comparable(term) {
  if (term === undefined || term.type === 'bnode') return term?.type
  const isNumber = /#(integer|decimal|double|float)$/.test(term.datatype)
  return isNumber ? Number(term.value) : [term.type, term.value, term['xml:lang']?.toLowerCase()]
}

/** Equal for answers with the same rows, in any order. */
function summarize(json) {
  const { head, results } = JSON.parse(json)
  const names = head.vars.toSorted()
  const rows = results.bindings.map(row => JSON.stringify(names.map(name => comparable(row[name]))))
  const hash = createHash('sha256')
  for (const row of rows.sort()) hash.update(row)
  return { rows: rows.length, digest: hash.digest('hex') }
}

async function time({ text, cpu }) {
  const now = cpu ? processorTime : () => performance.now()
  const { json, time: first } = await timeOnce(text, now)
  const times = [first]
  for (let spent = first; spent < TIME_PER_QUERY && times.length < MOST_RUNS;) {
    const { time } = await timeOnce(text, now)
    times.push(time)
    spent += time
  }
  const median = times.sort((left, right) => left - right)[(times.length - 1) >> 1]
  return { ...summarize(json), first, median }
}

async function eventLoopDelay({ texts }) {
  // The garbage of checking answers is the benchmark's, and so is the pause that collects it.
  globalThis.gc()
  return measure(async () => {
    for (let round = 0; round < DELAY_ROUNDS; round++) {
      for (const text of texts) {
        await engine.answer(text)
        await setImmediate()
      }
    }
  })
}

const CALLS = { load, time, eventLoopDelay }

process.on('message', async ({ call, input }) => {
  try {
    process.send({ output: await CALLS[call](input) })
  } catch (error) {
    process.send({ error: String(error) })
  }
})
process.on('disconnect', () => process.exit())
