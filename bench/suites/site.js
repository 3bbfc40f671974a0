// The cost of a term's page when very many statements point at it, beside one that 100 point at, in
// the same store. Requests go over loopback, one at a time, and the two terms take turns.
//
//   node bench/suites/site.js [--links 100000] [--store memory|disk]
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { mkdtemp, rm } from 'node:fs/promises'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { DiskStore } from '../../dist/disk.js'
import { literal, MemoryStore, namespace, quad, vocab } from '../../dist/index.js'
import { site } from '../../dist/site.js'
import { median, printTable } from '../support/measure.js'

const { values: flags } = parseArgs({
  options: {
    links: { type: 'string', default: '100000' },
    store: { type: 'string', multiple: true, default: ['memory', 'disk'] },
  },
})

const SIZES = { few: 100, many: Number(flags.links) }
const WARM_UP = 30
const ROUNDS = 60
const ex = namespace('http://data.example/')
const { dcterms, skos } = vocab

/** A property that makes the links children in a tree, and one that does not. */
const CASES = [
  { name: 'dcterms:subject', property: dcterms.subject },
  { name: 'skos:broader', property: skos.broader },
  { name: 'skos:broader, in named graphs', property: skos.broader, graphs: [ex.g1, ex.g2] },
]

function* dataOf({ property, graphs = [undefined] }) {
  for (const [name, size] of Object.entries(SIZES)) {
    yield quad(ex(name), skos.prefLabel, literal(name, 'en'))
    for (let at = 0; at < size; at++) {
      const graph = graphs[at % graphs.length]
      yield quad(ex(`${name}${at}`), skos.prefLabel, literal(`Item ${at} of ${name}`, 'en'), graph)
      yield quad(ex(`${name}${at}`), property, ex(name), graph)
    }
  }
}

async function timeRequests(url, accept) {
  const times = { few: [], many: [] }
  for (let round = -WARM_UP; round < ROUNDS; round++) {
    for (const [name, size] of Object.entries(SIZES)) {
      const started = performance.now()
      const body = await (await fetch(`${url}/${name}`, { headers: { accept } })).text()
      if (round >= 0) times[name].push(performance.now() - started)
      assert.ok(
        body.includes(accept === 'text/html' ? `>${size.toLocaleString('en')}<` : `${name}0`),
      )
    }
  }
  return [median(times.few), median(times.many)]
}

const directory = await mkdtemp(join(tmpdir(), 'rdfware-bench-'))
try {
  const rows = []
  for (const kind of flags.store) {
    for (const [at, links] of CASES.entries()) {
      const store =
        kind === 'disk' ? await DiskStore.open(join(directory, `${at}`)) : new MemoryStore()
      await store.load(dataOf(links))
      const server = createServer(site({ store })).listen(0, '127.0.0.1')
      await once(server, 'listening')
      const url = `http://127.0.0.1:${server.address().port}`
      const [few, many] = await timeRequests(url, 'text/html')
      const [fewAsData, manyAsData] = await timeRequests(url, 'text/turtle')
      rows.push([kind, links.name, few, many, many / few, manyAsData / fewAsData])
      server.close()
      await store.close()
    }
  }
  printTable(
    `A term's page with ${SIZES.many.toLocaleString('en')} incoming links (goal: a ratio of 2 at most)`,
    ['Store', 'Links', 'Median ms, 100', 'Median ms, many', 'Ratio', 'Ratio as Turtle'],
    rows,
  )
} finally {
  await rm(directory, { recursive: true })
}
