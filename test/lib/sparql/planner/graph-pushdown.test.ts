import assert from 'node:assert/strict'
import fc from 'fast-check'
import { isRdfError } from '../../../../lib/support/errors.js'
import { randomData, randomQueries } from '../../../support/random-queries.js'
import { assertRows, PROLOGUE, rowsOf, storeWith } from '../../../support/sparql.js'

const settings = {
  numRuns: Number(process.env.FUZZ_RUNS ?? 200),
  seed: Number(process.env.FUZZ_SEED ?? 1),
}

describe('GRAPH with a variable', () => {
  const data =
    'GRAPH :g { :a :p :b . :b :p :c . :g :q 1 } GRAPH :h { :b :p :a } GRAPH :i { :a :q 2 }'
  const bodies = {
    '': [':g -', ':h -', ':i -'],
    'VALUES ?v { 1 }': [':g 1', ':h 1', ':i 1'],
    'BIND(?g AS ?v)': [':g -', ':h -', ':i -'],
    ':a :p+ ?v': [':g :b', ':g :c'],
    '?v :p+ :a': [':h :b'],
    '?g :q ?v FILTER(?g != :h)': [':g 1'],
    '?s :q ?o BIND(!EXISTS { :a :p :b } AS ?v)': [':g false', ':i true'],
    '?s :q ?v FILTER(?v = 0 || EXISTS { :a :p :b })': [':g 1'],
    'OPTIONAL { ?s :q ?v }': [':g 1', ':h -', ':i 2'],
    'SELECT DISTINCT ?v { ?s ?v ?o } ORDER BY ?v': [':g :p', ':g :q', ':h :p', ':i :q'],
    'SELECT (COUNT(*) AS ?v) { ?s :p ?o }': [':g 2', ':h 1', ':i 0'],
    'SELECT (COUNT(*) AS ?v) { ?s ?p ?o } GROUP BY ?p HAVING(COUNT(*) > 1)': [':g 2'],
  }
  for (const [body, rows] of Object.entries(bodies)) {
    it(`needs no loop around { ${body} }`, async () => {
      const store = await storeWith(data)
      const query = `SELECT ?g ?v { GRAPH ?g { ${body} } }`
      await assertRows(store, query, rows)
      assert.doesNotMatch(JSON.stringify(await store.explain(PROLOGUE + query)), /each graph/)
    })
  }

  it('applies a LIMIT in each graph', () =>
    assertRows(data, 'SELECT ?g ?s { GRAPH ?g { SELECT ?s { ?s ?p ?o } ORDER BY ?s LIMIT 1 } }', [
      ':g :a',
      ':h :b',
      ':i :a',
    ]))

  it('draws a new blank node in each graph', async () => {
    const query = 'SELECT DISTINCT ?v { GRAPH ?g { BIND(BNODE() AS ?v) } }'
    await assertRows(data, query, ['_', '_', '_'])
  })

  it('follows no path from a name that is not a graph', () =>
    assertRows(data, 'SELECT ?g { VALUES ?g { :a :i } GRAPH ?g { :x :p* ?v } }', [':i']))

  it('gives the same around generated patterns with the planner on and off', async () => {
    const body = randomQueries({ paths: true, scopes: true, errors: true }).map(query =>
      query.replace(/^SELECT \?x \?y \?z \?w (?=\{.*\}$)/, ''),
    )
    const name = fc.constantFrom('?g', '?g', '?x', '?y')
    const around = fc.constantFrom(
      '%',
      '%',
      '?x :p ?y %',
      'VALUES (?g ?x) { (:a :b) (UNDEF :a) (:b UNDEF) } %',
      '?x :q ?g OPTIONAL { % }',
      '?x :p ?y OPTIONAL { ?y :q ?g } FILTER EXISTS { % }',
    )
    let answered = 0
    const agrees = async (quads, pattern, graph, outer) => {
      const store = await storeWith(`${quads} GRAPH :c { :c :p :a }`)
      const query = `SELECT ?g ?x ?y ?z ?w { ${outer.replace('%', `GRAPH ${graph} { ${pattern} }`)} }`
      const expected = await rowsOf(store, query, { optimize: false }).catch(error => {
        fc.pre(!isRdfError(error, 'SYNTAX_ERROR'))
        throw error
      })
      if (expected.length > 0) answered++
      assert.deepEqual((await rowsOf(store, query, { alwaysPlan: true })).sort(), expected.sort())
    }
    await fc.assert(fc.asyncProperty(randomData, body, name, around, agrees), settings)
    assert.ok(answered > settings.numRuns / 3, `only ${answered} queries had an answer`)
  })
})
