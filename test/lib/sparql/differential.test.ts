import assert from 'node:assert/strict'
import fc from 'fast-check'
import * as oxigraph from 'oxigraph'
import { isRdfError } from '../../../lib/support/errors.js'
import { literal, quad } from '../../../lib/model/factory.js'
import { compareTerms } from '../../../lib/model/term-order.js'
import { xsd } from '../../../lib/model/vocab/index.js'
import { MemoryStore } from '../../../lib/store/memory/memory-store.js'
import {
  combinedShapes,
  datasetOptions,
  JOIN_SHAPES,
  mixedData,
} from '../../support/random-joins.js'
import { randomData, randomQueries } from '../../support/random-queries.js'
import { PROLOGUE, rowsOf, show, storeWith } from '../../support/sparql.js'
import { ex } from '../../support/terms.js'

// For a longer search: FUZZ_RUNS=20000 FUZZ_SEED=7 npx mocha --timeout 0 (this file)
const settings = {
  numRuns: Number(process.env.FUZZ_RUNS ?? 500),
  seed: Number(process.env.FUZZ_SEED ?? 1),
}

function skipIfInvalid(error): never {
  fc.pre(!isRdfError(error, 'SYNTAX_ERROR'))
  throw error
}

/** Checks generated queries against `second`, and that enough of them had an answer to compare. */
async function compare(features, second) {
  let answered = 0
  const property = fc.asyncProperty(randomData, randomQueries(features), async (data, query) => {
    const store = await storeWith(data)
    const rows = await rowsOf(store, query).catch(skipIfInvalid)
    if (rows.length > 0) answered++
    const expected = (await second({ store, data, query })).sort()
    assert.deepEqual(rows.sort(), expected)
    assert.deepEqual((await rowsOf(store, query, { alwaysPlan: true })).sort(), expected)
  })
  await fc.assert(property, settings)
  assert.ok(answered > settings.numRuns / 3, `only ${answered} queries had an answer`)
}

describe('generated queries', () => {
  it('give the same answers with the planner on and off', () =>
    compare({ paths: true, scopes: true, errors: true }, ({ store, query }) =>
      rowsOf(store, query, { optimize: false }),
    ))

  for (const { name, queries, steps } of JOIN_SHAPES) {
    it(`give the same answers for ${name}`, async () => {
      const numRuns = settings.numRuns / 5
      const stores = await Promise.all(
        fc.sample(mixedData, { ...settings, numRuns: numRuns / 25 }).map(data => storeWith(data)),
      )
      const uses = new Map(steps.map(step => [step, 0]))
      const property = fc.asyncProperty(fc.nat(stores.length - 1), queries, async (at, query) => {
        const rows = await rowsOf(stores[at], query, { alwaysPlan: true }).catch(skipIfInvalid)
        const expected = await rowsOf(stores[at], query, { optimize: false })
        assert.deepEqual(rows.sort(), expected.sort())
        const open = steps.filter(step => uses.get(step) < 2 && rows.length > 0)
        const plan = open.length > 0 && JSON.stringify(await stores[at].explain(PROLOGUE + query))
        for (const step of open) if (step.test(plan)) uses.set(step, uses.get(step) + 1)
      })
      await fc.assert(property, { ...settings, numRuns })
      for (const [step, count] of uses) assert.ok(count > 0, `no plan with an answer had ${step}`)
    })
  }

  it('give the same answers for those shapes in a graph, a group, a page or a dataset', async () => {
    const numRuns = settings.numRuns / 5
    const stores = await Promise.all(
      fc.sample(mixedData, { ...settings, numRuns: 2 }).map(data => storeWith(data)),
    )
    let answered = 0
    const agrees = async (at, query, options) => {
      const rows = await rowsOf(stores[at], query, { ...options, alwaysPlan: true }).catch(
        skipIfInvalid,
      )
      const expected = await rowsOf(stores[at], query, { ...options, optimize: false })
      assert.deepEqual(rows.sort(), expected.sort())
      if (rows.length > 0) answered++
    }
    const property = fc.asyncProperty(fc.nat(1), combinedShapes, datasetOptions, agrees)
    await fc.assert(property, { ...settings, numRuns })
    assert.ok(answered > numRuns / 4, `only ${answered} queries had an answer`)
  })

  it('order any terms as compareTerms does, with and without LIMIT', () => {
    const text = fc.string({
      unit: fc.constantFrom('a', 'b', '\0', '\x7f', 'é', '\uffe0', '𝄞'),
      maxLength: 9,
    })
    const term = fc.oneof(
      text.map(value => literal(value)),
      text.map(value => literal(`aaaaaa${value}`, 'en')),
      text.map(value => ex(value)),
      fc
        .tuple(fc.integer({ min: -9, max: 9 }), fc.constantFrom('', '.0', '.5'))
        .map(parts => literal(parts.join(''), xsd.decimal)),
      fc
        .constantFrom('NaN', 'INF', '-0', '0.5', '1e16')
        .chain(value => fc.constantFrom(literal(value, xsd.double), literal(value, xsd.float))),
      fc.constantFrom('', 'Z', '+02:00').map(zone => literal(`2020-01-01${zone}`, xsd.date)),
    )
    const property = fc.asyncProperty(fc.array(term, { size: 'medium' }), async terms => {
      const store = new MemoryStore(terms.map((object, at) => quad(ex(`s${at}`), ex.p, object)))
      const expected = terms.toSorted(compareTerms)
      for (const [limit, alwaysPlan] of [
        ['', false],
        ['', true],
        ['LIMIT 1000', true],
      ] as const) {
        const rows = await (
          await store.select(`SELECT ?o { ?s ?p ?o } ORDER BY ?o ${limit}`, { alwaysPlan })
        ).toArray()
        assert.deepEqual(
          rows.map(({ o }, at) => compareTerms(o, expected[at]) === 0),
          terms.map(() => true),
        )
      }
    })
    return fc.assert(property, { ...settings, numRuns: settings.numRuns / 5 })
  })

  // Left out is where Oxigraph departs from the specification: paths of length zero, repeats in
  // alternative paths, errors in aggregates, the one group of an empty pattern, and what a nested
  // group sees inside OPTIONAL, EXISTS and GRAPH. In about one query in several thousand it also
  // moves a filter into a subquery that hides the filter's variable, which a long search will meet.
  it('give the answers that Oxigraph gives', () =>
    compare({ paths: false, scopes: false, errors: false }, ({ data, query }) => {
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
