// The cost of a POST to a large LDP container, beside one to an empty container in the same store
// and in a new one. Requests go straight to the Fetch handler, so no network cost evens them out.
//
//   node bench/suites/ldp.js [--members 100000] [--store memory|disk] [--model Basic|Direct|Indirect]
import assert from 'node:assert/strict'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { DiskStore } from '../../dist/disk.js'
import { ldp } from '../../dist/fetch.js'
import { MemoryStore, namedNode, vocab } from '../../dist/index.js'
import { printTable } from '../support/measure.js'

const { values: flags } = parseArgs({
  allowPositionals: true,
  options: {
    members: { type: 'string', default: '100000' },
    store: { type: 'string', multiple: true, default: ['memory', 'disk'] },
    model: { type: 'string', default: 'Direct' },
  },
})

const MEMBERS = Number(flags.members)
const ROUNDS = 15
const POSTS_PER_ROUND = 20
const POSTS_PER_COMMIT = 1000
const TOPIC = vocab.foaf.primaryTopic.value
const SETTINGS =
  flags.model === 'Indirect' ? `<> <${vocab.ldp.insertedContentRelation.value}> <${TOPIC}> .` : ''

const directory = await mkdtemp(join(tmpdir(), 'rdfware-bench-'))
let posted = 0

async function post(handle, url, body, headers) {
  const init = { method: 'POST', headers: { 'content-type': 'text/turtle', ...headers }, body }
  const response = await handle(new Request(url, init))
  assert.equal(response.status, 201)
  return response.headers.get('location')
}

async function openStore(kind) {
  return kind === 'disk'
    ? DiskStore.open(await mkdtemp(join(directory, 'store-')))
    : new MemoryStore()
}

function addMember(handle, url) {
  return post(handle, url, `<> <${TOPIC}> <#it> . <#it> <urn:number> ${posted++} .`)
}

async function createContainer(store) {
  const handle = ldp({ store, writable: true })
  const link = `<${vocab.ldp(`${flags.model}Container`).value}>; rel="type"`
  return { handle, url: await post(handle, 'http://data.example/', SETTINGS, { link }) }
}

/** Real POSTs, but many to a commit, so that filling a disk store does not wait on the disk. */
async function fill(store, url) {
  async function postMany(shared, count) {
    const { guarantees, blobs } = store
    const view = { guarantees, blobs, transaction: async callback => callback(shared) }
    const handle = ldp({ store: view, writable: true })
    while (count-- > 0) await addMember(handle, url)
  }
  for (let left = MEMBERS; left > 0; left -= POSTS_PER_COMMIT) {
    const count = Math.min(left, POSTS_PER_COMMIT)
    await store.transaction(shared => postMany(shared, count), { writable: true })
  }
  assert.equal(await store.countQuads(namedNode(url), vocab.ldp.contains), MEMBERS)
}

async function timePosts({ handle, url }) {
  const times = []
  while (times.length < POSTS_PER_ROUND) {
    const started = performance.now()
    await addMember(handle, url)
    times.push(performance.now() - started)
  }
  return times
}

const median = times => times.toSorted((left, right) => left - right)[times.length >> 1]

async function compare(kind) {
  const store = await openStore(kind)
  const container = await createContainer(store)
  await fill(store, container.url)

  // They take turns, so that a busy moment on the machine hits all three.
  const [large, beside, alone] = [[], [], []]
  for (let round = 0; round < ROUNDS; round++) {
    const newStore = await openStore(kind)
    alone.push(...(await timePosts(await createContainer(newStore))))
    await newStore.close()
    beside.push(...(await timePosts(await createContainer(store))))
    large.push(...(await timePosts(container)))
  }
  await store.close()
  return [kind, median(large), median(large) / median(beside), median(large) / median(alone)]
}

try {
  const rows = []
  for (const kind of flags.store) rows.push(await compare(kind))
  printTable(
    `POST to an ldp:${flags.model}Container of ${MEMBERS.toLocaleString('en')} members (goal: a ratio of 2 at most)`,
    ['Store', 'Median ms', 'Ratio to an empty container', 'Ratio to one in an empty store'],
    rows,
  )
} finally {
  await rm(directory, { recursive: true })
}
