// DiskStore with a small heap: loading, reopening, a query mix and commits. The query suite
// measures its queries beside the peers.
//
//   node bench/suites/disk.js [--triples 10000000] [--heap 256]
import assert from 'node:assert/strict'
import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { inChild, printTable, withDataFile } from '../support/measure.js'

const { values: flags } = parseArgs({
  allowPositionals: true,
  options: {
    triples: { type: 'string', default: '10000000' },
    heap: { type: 'string', default: '256' },
  },
})

const WORKLOAD = new URL('../support/disk-workload.js', import.meta.url)

await withDataFile(Number(flags.triples), async ({ directory, file }) => {
  const store = join(directory, 'store')
  const run = stage =>
    inChild(WORKLOAD, [stage, store, file], [`--max-old-space-size=${flags.heap}`])
  const { load, triples } = run('load')
  const { size } = await stat(join(store, 'data.mdb'))
  printTable(
    `${triples.toLocaleString('en')} triples on DiskStore, with a heap of ${flags.heap} MB`,
    ['Loading', 'Figure'],
    [
      ['Triples a second', triples / (load.time / 1000)],
      ['Triples a processor second', triples / (load.cpu / 1000)],
      ['p99 event-loop delay, ms', load.p99],
      ['Longest event-loop delay, ms', load.longest],
      ['Bytes of disk a triple', size / triples],
    ],
  )
  const used = run('use')
  assert.equal(used.triples, triples)
  printTable(
    `In a new process: opened in ${Math.round(used.reopen.time)} ms, ` +
      `${used.commitTime.toFixed(1)} ms for a durable one-triple commit`,
    ['Query', 'Characters of JSON', 'First run ms', 'Second run ms'],
    used.queries.map(({ name, length, first, second }) => [name, length, first.time, second.time]),
  )
})
