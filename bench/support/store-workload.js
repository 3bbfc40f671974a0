// Loads a file into one store and then merges more in: `store-workload.js ENGINE FILE TRIPLES`.
// Each store gets a process of its own, so that its memory can be told apart.
import { readFileSync } from 'node:fs'
import { generateChunks } from './dataset.js'
import { oxigraphEngine, rdfwareEngine } from './engines.js'
import { measure, memoryInUse } from './measure.js'

const [name, file, size] = process.argv.slice(2)

const OXIGRAPH_OPTIONS = { format: 'nt', no_transaction: true }

/** Whole lines, about a megabyte at a time. */
function* chunksOf(path) {
  const bytes = readFileSync(path)
  for (let start = 0, end; start < bytes.length; start = end) {
    end = bytes.indexOf('\n', start + 2 ** 20) + 1 || bytes.length
    yield bytes.toString('utf8', start, end)
  }
}

const ENGINES = {
  async rdfware() {
    const engine = await rdfwareEngine([])
    return {
      ...engine,
      load: path => engine.store.load(path),
      count: () => engine.store.countQuads(),
    }
  },
  async oxigraph() {
    const engine = await oxigraphEngine([])
    // In chunks: it takes several times as long over one large string or buffer.
    const load = path => {
      for (const chunk of chunksOf(path)) engine.store.load(chunk, OXIGRAPH_OPTIONS)
    }
    return { ...engine, load, count: () => engine.store.size }
  },
}

const engine = await ENGINES[name]()
const emptyMemory = await memoryInUse()
const load = await measure(() => engine.load(file))
const triples = await engine.count()
const bytesPerTriple = ((await memoryInUse()) - emptyMemory) / triples

const more = [...generateChunks(Number(size) / 4, 3)]
const merge = await measure(async () => {
  if (name === 'rdfware') await rdfwareEngine(more, engine.store)
  else for (const chunk of more) engine.store.load(chunk, OXIGRAPH_OPTIONS)
})

const checks = { triples, finalTriples: await engine.count() }
console.log(JSON.stringify({ load, bytesPerTriple, merge, checks }))
