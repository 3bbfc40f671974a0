// One job at one size, in a process of its own, so that the peak of its memory is the job's.
import assert from 'node:assert/strict'
import { MemoryStore, parse, serialize } from '../../dist/index.js'
import { GROWTH_JOBS } from './growth-jobs.js'
import { measure } from './measure.js'

const WARM_UP_SIZE = 100
const FORMATS = ['ttl', 'nq', 'jsonld', 'application/rdf+xml']

/** Stores the data, queries it, and takes it through each format and back. */
async function run({ turtle, update, query, rows, triples }) {
  const store = new MemoryStore()
  if (turtle) await store.load(parse(turtle, { format: 'ttl' }))
  if (update) await store.update(update)
  const solutions = await store.select(query, { timeout: Infinity })
  assert.equal((await solutions.toArray()).length, rows)
  for (const format of FORMATS) {
    const text = await serialize(store.match(), format)
    assert.equal((await parse(text, { format }).toArray()).length, triples)
  }
}

const [name, factor] = process.argv.slice(2)
const { size, make } = GROWTH_JOBS[name]
await run(make(WARM_UP_SIZE))
const job = make(size * Number(factor))
globalThis.gc()
const before = process.memoryUsage.rss()
const { cpu, longest } = await measure(() => run(job))
const memory = (process.resourceUsage().maxRSS * 1024 - before) / 1e6
console.log(JSON.stringify({ cpu, longest, memory }))
