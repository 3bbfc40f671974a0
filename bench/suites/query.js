// Queries in the shapes of five published benchmarks and of user interfaces, over HTTP on a million
// quads, beside Oxigraph's WebAssembly build and native Virtuoso.
//
//   node bench/suites/query.js [--contenders memory,disk,oxigraph,virtuoso] [--only REGEXP]
//                              [--passes 6] [--limit SECONDS] [--seed 1] [--json FILE]
//
// The contenders take turns at each query. The first pass gives the first runs, and the median of
// the others the warm time. A query that passes the limit counts as the limit, and is not sent again.
import assert from 'node:assert/strict'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { QUERIES, generateQuads } from '../families/index.js'
import { CONTENDERS, ask } from '../support/endpoints.js'
import { report } from '../support/query-report.js'

const { values: flags } = parseArgs({
  allowPositionals: true,
  options: {
    contenders: { type: 'string', default: Object.keys(CONTENDERS).join() },
    only: { type: 'string', default: '' },
    passes: { type: 'string', default: '6' },
    limit: { type: 'string', default: '5' },
    seed: { type: 'string', default: '1' },
    json: { type: 'string' },
  },
})

const LIMIT = Number(flags.limit) * 1000
/** A query that takes every contender less than this many ms runs several times in a warm pass. */
const QUICK = 100
const QUICK_RUNS = 3

const contenders = flags.contenders.split(',').map(name => {
  assert.ok(Object.hasOwn(CONTENDERS, name), `There is no contender "${name}"`)
  return { name, ...CONTENDERS[name] }
})

/** For each query and contender: the `passes`, each a list of times, the `answers`, and any `failure`. */
const results = QUERIES.filter(({ name }) => new RegExp(flags.only).test(name)).map(query => ({
  ...query,
  by: Object.fromEntries(contenders.map(({ name }) => [name, { passes: [], answers: [] }])),
}))

async function runOnce(contender, query, record, pass, file) {
  const parameters = { query, ...contender.parameters?.(query) }
  const { time, answer, failure, isTooSlow } = await ask(contender.server.port, parameters, LIMIT)
  if (failure === undefined) {
    record.passes[pass] = [...(record.passes[pass] ?? []), time]
    record.answers.push(answer)
    return
  }
  Object.assign(record, { failure, limit: isTooSlow ? LIMIT : undefined })
  // A peer may go on computing for a client that has left, or may have crashed.
  if (contender.isPeer) {
    await contender.server.stop()
    contender.server = await contender.start(file)
  }
}

async function runPass(pass, file) {
  for (const [at, { text, by }] of results.entries()) {
    const isQuick = Object.values(by).every(({ passes }) => passes[0]?.[0] < QUICK)
    for (let run = 0; run < (isQuick ? QUICK_RUNS : 1); run++) {
      const query = text(pass * QUICK_RUNS + run)
      for (const turn of contenders.keys()) {
        const contender = contenders[(at + pass + run + turn) % contenders.length]
        const record = by[contender.name]
        if (record.failure === undefined) await runOnce(contender, query, record, pass, file)
      }
    }
  }
}

const directory = await mkdtemp(join(tmpdir(), 'rdfware-bench-'))
try {
  const file = join(directory, 'data.nq')
  const lines = [...generateQuads(Number(flags.seed))]
  await writeFile(file, lines.join(''))
  console.log(`${lines.splice(0).length.toLocaleString('en')} quads, ${results.length} queries`)
  for (const contender of contenders) contender.server = await contender.start(file)
  for (let pass = 0; pass < Number(flags.passes); pass++) await runPass(pass, file)
} finally {
  await Promise.all(contenders.map(({ server }) => server?.stop()))
  await rm(directory, { recursive: true })
}
if (flags.json) await writeFile(flags.json, JSON.stringify(results))
report(results, contenders)
