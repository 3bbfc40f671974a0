// Loads a file into one store and then updates it: `store-workload.js ENGINE FILE TRIPLES UPDATES`.
// Each store gets a process of its own, so that its memory can be told apart.
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { generateChunks, NS, populationOf, seededRandom } from './dataset.js'
import { oxigraphEngine, rdfwareEngine } from './engines.js'
import { measure } from './measure.js'

const [name, file, size, updateCount] = process.argv.slice(2)

const OXIGRAPH_OPTIONS = { format: 'nt', no_transaction: true }

/** Whole lines, about a megabyte at a time. */
function* piecesOf(path) {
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
    // In pieces: it takes several times as long over one large string or buffer.
    const load = path => {
      for (const piece of piecesOf(path)) engine.store.load(piece, OXIGRAPH_OPTIONS)
    }
    return { ...engine, load, count: () => engine.store.size }
  },
}

/** The heap, and what lies outside it: buffers and WebAssembly memory. */
async function memoryInUse() {
  for (let round = 0; round < 3; round++) {
    globalThis.gc()
    await setTimeout(50)
  }
  const { heapUsed, external } = process.memoryUsage()
  return heapUsed + external
}

const random = seededRandom(2)
const { people } = populationOf(Number(size))
const somebody = () => `<${NS}person${Math.floor(random() * people)}>`

/** Inserts and deletes by turns, with new and known terms, and reads each change back. */
async function updateAndQuery({ store, answer }, answers) {
  const inserted = []
  for (let round = 0; round < Number(updateCount); round++) {
    const isDeletion = round % 4 === 3
    const [subject, predicate, object] = isDeletion
      ? inserted[inserted.length >> 1]
      : round % 2 === 0
        ? [somebody(), `<${NS}note>`, `"note ${round}"`]
        : [somebody(), `<${NS}knows>`, somebody()]
    if (!isDeletion) inserted.push([subject, predicate, object])
    await store.update(
      `${isDeletion ? 'DELETE' : 'INSERT'} DATA { ${subject} ${predicate} ${object} }`,
    )
    answers.push(await answer(`SELECT ?value { ${subject} ${predicate} ?value }`))
  }
}

/** Each gives an update about a person, and a query that sees it. */
const VARIED_ROUNDS = [
  (who, round) => [
    `INSERT DATA { :guest${round} :knows ${who} }`,
    `ASK { :guest${round} :knows ${who} }`,
  ],
  (who, round) => [
    `INSERT DATA { ${who} :score ${round} }`,
    `SELECT (COUNT(*) AS ?value) { ${who} ?p ?o }`,
  ],
  who => [
    `INSERT DATA { ${who} :knows ${somebody()} }`,
    `SELECT ?value { ${who} :knows ?friend . ?friend :name ?value }`,
  ],
  who => [
    `DELETE DATA { ${who} a :Person }`,
    `SELECT ?value { ${who} ?p ?value FILTER(isIRI(?value)) }`,
  ],
  who => [
    `DELETE { ${who} :age ?old } INSERT { ${who} :age ?new } WHERE { ${who} :age ?old BIND(?old + 1 AS ?new) }`,
    `SELECT ?value { ${who} :name ?name ; :age ?value }`,
  ],
]

async function updateAndQueryVariously({ store, answer }, answers) {
  for (let round = 0; round < Number(updateCount); round++) {
    const [update, query] = VARIED_ROUNDS[round % VARIED_ROUNDS.length](somebody(), round)
    await store.update(`PREFIX : <${NS}> ${update}`)
    answers.push(await answer(`PREFIX : <${NS}> ${query}`))
  }
}

function digestOf(answers) {
  const valuesIn = ({ boolean, results }) =>
    boolean ?? results.bindings.map(row => row.value.value).sort()
  const text = JSON.stringify(answers.map(json => valuesIn(JSON.parse(json))))
  return createHash('sha256').update(text).digest('hex')
}

const engine = await ENGINES[name]()
const emptyMemory = await memoryInUse()
const load = await measure(() => engine.load(file))
const triples = await engine.count()
const bytesPerTriple = ((await memoryInUse()) - emptyMemory) / triples

const answers = []
const updates = await measure(() => updateAndQuery(engine, answers))
const variedUpdates = await measure(() => updateAndQueryVariously(engine, answers))

const more = [...generateChunks(Number(size) / 4, 3)]
const merge = await measure(async () => {
  if (name === 'rdfware') await rdfwareEngine(more, engine.store)
  else for (const chunk of more) engine.store.load(chunk, OXIGRAPH_OPTIONS)
})

const checks = { triples, answers: digestOf(answers), finalTriples: await engine.count() }
console.log(JSON.stringify({ load, bytesPerTriple, updates, variedUpdates, merge, checks }))
