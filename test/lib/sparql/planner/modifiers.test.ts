import assert from 'node:assert/strict'
import fc from 'fast-check'
import { groupingQueries, mixedData, orderedQueries } from '../../../support/random-modifiers.js'
import { PROLOGUE, rowsOf, storeWith } from '../../../support/sparql.js'
import { ex } from '../../../support/terms.js'

// For a longer search: FUZZ_RUNS=20000 FUZZ_SEED=7 npx mocha --timeout 0 (this file)
const settings = {
  numRuns: Number(process.env.FUZZ_RUNS ?? 100),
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

describe('ORDER BY with LIMIT', () => {
  const outline = async query => {
    const store = await storeWith(
      ':a :name "A" ; :p 1, 2 ; :q 3 . :b :name "B" . :c :name "C" ; :q 4',
    )
    const { children } = await store.explain(PROLOGUE + query)
    return children.map(({ operator, actualRows }) => `${operator} ${actualRows}`).join(', ')
  }
  const where = '{ ?s :name ?name OPTIONAL { ?s :p ?p } OPTIONAL { ?s :q ?q } }'

  it('runs before the OPTIONALs that it does not read', async () => {
    assert.equal(
      await outline(`SELECT * ${where} ORDER BY ?name LIMIT 1`),
      'scan 3, top 1, optional scan 2, optional scan 2, top 1, project 1, slice 1',
    )
    assert.equal(
      await outline(`SELECT * ${where} ORDER BY DESC(?q) LIMIT 1`),
      'scan 3, optional scan 3, top 1, optional scan 1, top 1, project 1, slice 1',
    )
  })

  it('does so under DISTINCT only if the first rows will stay distinct', async () => {
    const isEarly = async names =>
      /top.*optional/.test(
        await outline(`SELECT DISTINCT ${names} ${where} ORDER BY ?name LIMIT 2`),
      )
    assert.deepEqual([await isEarly('?s ?name ?p'), await isEarly('?name ?p')], [true, false])
  })

  for (const filter of ['', 'FILTER(!BOUND(?o) || ?k)']) {
    it(`gives ties one order, however a page is found ${filter}`, async () => {
      const store = await storeWith(':a :k 1 . :b :k 1 ; :p :a . :c :k 1 ; :p :b')
      const query = `SELECT ?s { ?s :k ?k OPTIONAL { ?s :p ?o . ?o :k 1 } ${filter} } ORDER BY ?k`
      const first = await rowsOf(store, `${query} LIMIT 1`)
      const rest = await rowsOf(store, `${query} OFFSET 1`, { alwaysPlan: true })
      assert.deepEqual([...first, ...rest].sort(), [':a', ':b', ':c'])
    })
  }
})

describe('generated solution modifiers', () => {
  it('group and drop repeats as with the planner off', () =>
    forGenerated(groupingQueries, /(count|distinct) scan/, async (store, query, options) => {
      const expected = await rowsOf(store, query, { ...options, optimize: false })
      assert.deepEqual((await rowsOf(store, query, options)).sort(), expected.sort())
      return query
    }))

  it('give pages that make up the whole order, with no gap or overlap', () =>
    forGenerated(orderedQueries, /the same order again/, async (store, parts, options) => {
      const { distinct, variables, where, keys, pageSize } = parts
      const select = (names, order) =>
        `SELECT ${distinct} ${names} { ${where} } ORDER BY ${order.join(' ')}`
      const query = select(variables, keys)
      const unplanned = text => rowsOf(store, text, { ...options, optimize: false })
      const whole = await unplanned(query)
      const pages = []
      // A few short pages, and then the rest.
      for (const [at, limit] of [pageSize, pageSize, pageSize, Infinity].entries()) {
        const slice = `${limit < Infinity ? `LIMIT ${limit}` : ''} OFFSET ${pages.length}`
        // Any page may be planned, since a look-up gives up when it runs late.
        const alwaysPlan = at % 2 === 1
        const page = await rowsOf(store, `${query} ${slice}`, { ...options, alwaysPlan })
        assert.equal(page.length, Math.min(limit, whole.length - pages.length))
        pages.push(...page)
      }
      assert.deepEqual(pages.toSorted(), whole.toSorted())

      // However ties are broken, the rows before a place where the keys change are the same.
      const broken = way => select(variables, [...keys, ...variables.split(' ').map(way)])
      const up = await unplanned(broken(name => name))
      const down = await unplanned(broken(name => `DESC(${name})`))
      const before = (rows, place) => rows.slice(0, place).sort().join()
      for (let place = 1; place < Math.min(whole.length, 20); place++) {
        const expected = before(up, place)
        if (expected === before(down, place)) assert.equal(before(pages, place), expected)
      }
      return `${query} LIMIT ${pageSize}`
    }))
})
