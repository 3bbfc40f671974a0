import assert from 'node:assert/strict'
import fc from 'fast-check'
import { groupingQueries, mixedData } from '../../../support/random-modifiers.js'
import { PROLOGUE, rowsOf, storeWith } from '../../../support/sparql.js'
import { ex } from '../../../support/terms.js'

// For a longer search: FUZZ_RUNS=20000 FUZZ_SEED=7 npx mocha --timeout 0 (this file)
const settings = {
  numRuns: Number(process.env.FUZZ_RUNS ?? 200),
  seed: Number(process.env.FUZZ_SEED ?? 1),
}

const queryOptions = fc.record({
  unionDefaultGraph: fc.boolean(),
  bindings: fc.constantFrom(undefined, undefined, undefined, { z: ex.a }),
})

/** Runs `check` on generated cases, and checks that enough of their plans match `rewritten`. */
async function forGenerated(queries, rewritten, check) {
  let rewrites = 0
  const property = fc.asyncProperty(
    mixedData,
    queries,
    queryOptions,
    async (data, query, given) => {
      const store = await storeWith(data)
      const options = { ...given, alwaysPlan: true }
      const text = await check(store, query, options)
      if (rewritten.test(JSON.stringify(await store.explain(PROLOGUE + text, options)))) rewrites++
    },
  )
  await fc.assert(property, settings)
  assert.ok(rewrites > settings.numRuns / 4, `only ${rewrites} queries were rewritten`)
}

describe('generated solution modifiers', () => {
  it('group and drop repeats as with the planner off', () =>
    forGenerated(groupingQueries, /(count|distinct) scan/, async (store, query, options) => {
      const expected = await rowsOf(store, query, { ...options, optimize: false })
      assert.deepEqual((await rowsOf(store, query, options)).sort(), expected.sort())
      return query
    }))
})
