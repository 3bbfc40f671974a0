// Loads labels into one store and searches them: `search-workload.js memory|disk LABELS DIRECTORY`.
import assert from 'node:assert/strict'
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { DiskStore } from '../../dist/disk.js'
import { literal, MemoryStore, namedNode, quad } from '../../dist/index.js'
import { measure, median, memoryInUse } from './measure.js'
import { seededRandom } from './random.js'

const [kind, size, directory] = process.argv.slice(2)

const LABEL = namedNode('http://www.w3.org/2000/01/rdf-schema#label')
const ROUNDS = 3
/** A search is too short to time once. */
const SEARCHES_PER_ROUND = 5

const random = seededRandom(1)
const vocabulary = Array.from({ length: 100_000 }, () => random.word() + random.word().slice(0, 2))
/** Zipf's law: a word's frequency falls with its rank. */
const word = () => vocabulary[Math.floor(vocabulary.length ** random.fraction()) - 1]

function* labels() {
  for (let at = 0; at < Number(size); at++) {
    const text = `${random.several(2, 4, word).join(' ')} ${at.toString(36)}`
    const label = literal(text[0].toUpperCase() + text.slice(1), 'en')
    yield quad(namedNode(`https://example.org/term/${at}`), LABEL, label)
  }
}

const SEARCHES = {
  'A rare word': vocabulary[20_000],
  'The commonest word': vocabulary[0],
  'Two common words': `${vocabulary[0]} ${vocabulary[1]}`,
  'A common word and a letter': `${vocabulary[0]} q`,
  'One letter': 'a',
  'Three letters': 'cor',
  'No hit': 'nowhere',
}

const open = () => (kind === 'disk' ? DiskStore.open(directory) : new MemoryStore())
const bytesUsed = () =>
  kind === 'disk' ? statSync(join(directory, 'data.mdb')).size : memoryInUse()

let store = await open()
await store.load(labels())
const bytesBefore = await bytesUsed()
const build = await measure(() => store.search('a', { limit: 1 }))
const index = {
  'Building, ms': build.time,
  'Building, longest event-loop delay in ms': build.longest,
  'Size, MB': ((await bytesUsed()) - bytesBefore) / 1e6,
}
if (kind === 'disk') {
  await store.close()
  store = await open()
  const first = await measure(() => store.search('a', { limit: 10 }))
  index['First search after reopening, ms'] = first.time
}

const select = async query => (await store.select(query)).toArray()

async function timed(work) {
  const started = performance.now()
  await work()
  return performance.now() - started
}

const searches = []
for (const [name, text] of Object.entries(SEARCHES)) {
  const tests = text.split(' ').map(part => `CONTAINS(LCASE(?label), "${part}")`)
  const filter = `SELECT * { ?s <${LABEL.value}> ?label FILTER(${tests.join(' && ')}) }`
  const call = `(?s ?score ?label) <http://jena.apache.org/text#query>`
  const contenders = {
    search: () => store.search(text, { limit: 10 }),
    textQuery: () => select(`SELECT * { ${call} ("${text}" 10) }`),
    filter: () => select(`${filter} ORDER BY STRLEN(?label) LIMIT 10`),
    anyTen: () => select(`${filter} LIMIT 10`),
  }
  const times = { search: [], textQuery: [], filter: [], anyTen: [] }
  for (let round = 0; round < ROUNDS; round++) {
    for (const [contender, run] of Object.entries(contenders)) {
      const count = contender === 'search' || contender === 'textQuery' ? SEARCHES_PER_ROUND : 1
      for (let turn = 0; turn < count; turn++) times[contender].push(await timed(run))
    }
  }
  const hits = await store.search(text)
  const isRight = ({ object }) =>
    text.split(' ').every(part => object.value.toLowerCase().includes(part))
  assert.ok(hits.every(isRight), `A hit for "${text}" would not pass the filter`)
  assert.equal((await contenders.search()).length, (await contenders.filter()).length, text)
  const medians = Object.entries(times).map(([contender, each]) => [contender, median(each)])
  searches.push({ name, hits: hits.length, ...Object.fromEntries(medians) })
}
await store.close()
console.log(JSON.stringify({ index, searches }))
