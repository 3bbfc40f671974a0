import assert from 'node:assert/strict'
import fc from 'fast-check'
import * as oxigraph from 'oxigraph'
import { isRdfError } from '../../../lib/model/errors.js'
import { randomData, randomQueries } from '../../support/random-queries.js'
import { PROLOGUE, rowsOf, show, storeWith } from '../../support/sparql.js'

// For a longer search: FUZZ_RUNS=20000 FUZZ_SEED=7 npx mocha --timeout 0 (this file)
const settings = {
  numRuns: Number(process.env.FUZZ_RUNS ?? 500),
  seed: Number(process.env.FUZZ_SEED ?? 1),
}

/** Checks generated queries against `second`, and that enough of them had an answer to compare. */
async function compare(features, second) {
  let answered = 0
  const property = fc.asyncProperty(randomData, randomQueries(features), async (data, query) => {
    const store = await storeWith(data)
    const rows = await rowsOf(store, query).catch(error => {
      fc.pre(!isRdfError(error, 'SYNTAX_ERROR'))
      throw error
    })
    if (rows.length > 0) answered++
    assert.deepEqual(rows.sort(), (await second({ store, data, query })).sort())
  })
  await fc.assert(property, settings)
  assert.ok(answered > settings.numRuns / 3, `only ${answered} queries had an answer`)
}

describe('generated queries', () => {
  it('give the same answers with the planner on and off', () =>
    compare({ paths: true, scopes: true }, ({ store, query }) =>
      rowsOf(store, query, { optimize: false }),
    ))

  // Left out is where Oxigraph departs from the specification: paths of length zero, repeats in
  // alternative paths, and what a nested group sees inside OPTIONAL, EXISTS and GRAPH.
  it('give the answers that Oxigraph gives', () =>
    compare({ paths: false, scopes: false }, ({ data, query }) => {
      const peer = new oxigraph.Store()
      peer.update(`${PROLOGUE} INSERT DATA { ${data} }`)
      const names = query
        .slice(0, query.indexOf('{'))
        .replace(/\(.* AS/, '')
        .match(/(?<=\?)\w/g)
      const solutions = peer.query(PROLOGUE + query)
      return solutions.map(solution => names.map(name => show(solution.get(name))).join(' '))
    }))
})
