// Text search beside the CONTAINS filter on the same store, and what the index costs.
//
//   node bench/suites/search.js [--labels 1000000] [--store memory|disk]
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { inChild, printTable } from '../support/measure.js'

const { values: flags } = parseArgs({
  allowPositionals: true,
  options: {
    labels: { type: 'string', default: '1000000' },
    store: { type: 'string', multiple: true, default: ['memory', 'disk'] },
  },
})

const WORKLOAD = new URL('../support/search-workload.js', import.meta.url)

for (const kind of flags.store) {
  const directory = await mkdtemp(join(tmpdir(), 'rdfware-bench-'))
  try {
    const { index, searches } = inChild(WORKLOAD, [kind, flags.labels, directory], ['--expose-gc'])
    const title = `${Number(flags.labels).toLocaleString('en')} labels, ${kind} store`
    printTable(`${title}: the index`, ['Figure', 'Value'], Object.entries(index))
    printTable(
      `${title}: the best ten hits, median ms`,
      ['Search', 'Hits', 'search()', 'text:query', 'Filter', 'Ratio', 'Filter for any ten'],
      searches.map(({ name, hits, search, textQuery, filter, anyTen }) => [
        name,
        hits.toLocaleString('en'),
        search,
        textQuery,
        filter,
        filter / Math.max(search, textQuery),
        anyTen,
      ]),
    )
  } finally {
    await rm(directory, { recursive: true })
  }
}
