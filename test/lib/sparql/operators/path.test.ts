import assert from 'node:assert/strict'
import fc from 'fast-check'
import { randomData } from '../../../support/random-queries.js'
import { PROLOGUE, rowsOf, storeWith } from '../../../support/sparql.js'

describe('a path of which only one end is read', () => {
  it('gives a row for each such node, not for each pair', async () => {
    const ring = Array.from({ length: 30 }, (_, at) => `:n${at} :p :n${(at + 1) % 30} .`)
    const store = await storeWith(ring.join(' '))
    for (const end of ['?s', '?o']) {
      const { children } = await store.explain(`${PROLOGUE} SELECT DISTINCT ${end} { ?s :p+ ?o }`)
      assert.equal(children.find(({ operator }) => operator === 'path')!.actualRows, 30)
    }
  })

  it('gives the same with the planner on and off', () => {
    const path = fc.constantFrom(':p+', ':p*', ':q?', '(:p/:q)+', '(:p|^:q)*', '(:p/:q*)+', '!:p+')
    const before = fc.constantFrom('', '?x :q ?s .', '?o :q ?x .', 'VALUES ?s { :new :a UNDEF 1 }')
    const form = fc.constantFrom(
      'DISTINCT ?s { % }',
      'DISTINCT ?o { % }',
      'DISTINCT ?x { % }',
      'DISTINCT ?o { GRAPH ?g { % } }',
      'DISTINCT ?g { GRAPH ?g { % } }',
      'DISTINCT ?o { ?s :p ?y OPTIONAL { % } }',
      '?s ?y { ?y :p ?s FILTER NOT EXISTS { % } }',
    )
    const agrees = async (data, hops, first, select) => {
      const store = await storeWith(data)
      const query = `SELECT ${select.replace('%', `${first} ?s ${hops} ?o`)}`
      const expected = await rowsOf(store, query, { optimize: false })
      assert.deepEqual((await rowsOf(store, query, { alwaysPlan: true })).sort(), expected.sort())
    }
    const numRuns = Number(process.env.FUZZ_RUNS ?? 150)
    return fc.assert(fc.asyncProperty(randomData, path, before, form, agrees), { numRuns, seed: 1 })
  })
})
