// The cost of a POST to a large LDP container, beside one to an empty container in the same store
// and in a new one. Requests go straight to the Fetch handler, so no network cost evens them out.
//
//   node bench/suites/ldp.js [--members 100000] [--store memory|disk] [--model Basic|Direct|Indirect]
import assert from 'node:assert/strict'
import { createHash, randomUUID } from 'node:crypto'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { DiskStore } from '../../dist/disk.js'
import { ldp } from '../../dist/fetch.js'
import { MemoryStore, namedNode, quad, vocab } from '../../dist/index.js'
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

/**
 * POSTs one member and copies what that stored, as so many POSTs would take minutes. The records
 * are those of docs/reference/disk-format.md.
 */
async function fill(store, { handle, url }) {
  const seed = await addMember(handle, url)
  const mentionsSeed = ({ subject, object }) =>
    [subject, object].some(({ value }) => value.startsWith(seed))
  const quads = (await store.match().toArray()).filter(mentionsSeed)
  const membership = quads.find(({ predicate }) => predicate.equals(vocab.ldp.member))

  function addCopies(data) {
    const { records } = data
    const resource = JSON.parse(records.get(`ldp1 resource ${seed}`))
    const [[, child]] = records.list(`ldp1 child ${url} `)
    const containerKey = `ldp1 resource ${url.slice(0, -1)}`
    const container = JSON.parse(records.get(containerKey))
    for (let count = 1; count < MEMBERS; count++) {
      const iri = url + randomUUID()
      const renamed = term =>
        term.value.startsWith(seed) ? namedNode(term.value.replace(seed, iri)) : term
      for (const { subject, predicate, object, graph } of quads) {
        data.add(quad(renamed(subject), predicate, renamed(object), renamed(graph)))
      }
      const position = container.revision++
      const placement = { container: url, position }
      records.set(`ldp1 resource ${iri}`, JSON.stringify({ ...resource, iri, placement }))
      records.set(
        `ldp1 child ${url} ${String(position).padStart(16, '0')}`,
        child.replaceAll(seed, iri),
      )
      if (membership) {
        const triple = `${url} ${membership.predicate.value} ${renamed(membership.object).value}`
        records.set(
          `ldp1 claim ${url} ${createHash('sha256').update(triple).digest('base64url')}`,
          '1',
        )
      }
    }
    records.set(containerKey, JSON.stringify(container))
  }
  await store.transaction(addCopies, { writable: true })
  await assertFilled(store, { handle, url })
}

/** The server must take a copy for a member of its own: one is deleted, and another POSTed. */
async function assertFilled(store, { handle, url }) {
  const containment = [namedNode(url), vocab.ldp.contains]
  const { object } = (await store.match(...containment).toArray()).at(-1)
  const quads = await store.countQuads()
  assert.equal((await handle(new Request(object.value, { method: 'DELETE' }))).status, 204)
  await addMember(handle, url)
  assert.equal(await store.countQuads(), quads)
  assert.equal(await store.countQuads(...containment), MEMBERS)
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
  await fill(store, container)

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
