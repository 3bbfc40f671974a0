import assert from 'node:assert/strict'
import { mock } from 'node:test'
import fc from 'fast-check'
import { literal } from '../../../../lib/model/factory.js'
import { lookUp } from '../../../../lib/sparql/look-up/forms.js'
import { runUpdate } from '../../../../lib/sparql/engine.js'
import { startSession } from '../../../../lib/sparql/runtime/execution.js'
import { parseQuery } from '../../../../lib/sparql/syntax/parse.js'
import { MemoryStorage } from '../../../../lib/storage/memory-storage.js'
import { PagedDraft } from '../../../../lib/storage/paged/draft.js'
import { assertRows, PROLOGUE, rowsOf, showQuads, storeWith } from '../../../support/sparql.js'
import { ex } from '../../../support/terms.js'

/** @param tick The ms that pass between two readings of the clock, which otherwise stands still. */
async function needsPlan(data: string, text: string, tick = 0) {
  const draft = await PagedDraft.begin(new MemoryStorage())
  await runUpdate(draft, `${PROLOGUE} INSERT DATA { ${data} }`, {})
  const query = await parseQuery(PROLOGUE + text)
  let now = performance.now()
  const clock = mock.method(performance, 'now', () => (now += tick))
  try {
    return lookUp(draft.snapshot(), query, startSession({})) === undefined
  } finally {
    clock.mock.restore()
  }
}

describe('a small query, which needs no plan', () => {
  const data = ':a :p :b, :c ; :q 1 . :b :p :b ; :q 2 . GRAPH :g { :a :p :d }'

  for (const [query, expected] of [
    ['SELECT ?o ?none { :a :p ?o }', [':b -', ':c -']],
    ['SELECT ?o ?n { ?o :q ?n . :a :p ?o }', [':b 2']],
    ['SELECT ?o ?n { :a :p ?o OPTIONAL { ?o :q ?n } }', [':b 2', ':c -']],
    ['SELECT ?x { { :a :q ?x } UNION { ?x :q 2 } }', ['1', ':b']],
    ['SELECT ?o { GRAPH :g { :a :p ?o } }', [':d']],
    ['SELECT ?x { :a :p ?x . ?x :p ?x }', [':b']],
    ['SELECT ?x { :a :p* ?x }', [':a', ':b', ':c']],
    ['SELECT ?x ?n { ?x :p+ :b . ?x :q ?n }', [':a 1', ':b 2']],
    ['SELECT ?o { :a :unknown ?o }', []],
    ['SELECT ?n { :a :p [] ; :q ?n }', ['1', '1']],
    ['SELECT ?g ?o { GRAPH ?g { :a :p ?o } }', [':g :d']],
    ['SELECT ?o FROM :g FROM :none { :a :p ?o }', [':d']],
    ['SELECT ?g ?o FROM NAMED :g { { :a :p ?o } UNION { GRAPH ?g { :a :p ?o } } }', [':g :d']],
    ['SELECT ?n { :a :p/:q ?n }', ['2']],
    ['SELECT ?x { :c (^:p|:q)+ ?x }', [':a', '1']],
    ['SELECT ?s ?n { ?s :q ?n VALUES ?s { :b :new } }', [':b 2']],
    ['SELECT ?m { :a :q ?n BIND(?n + 1 AS ?m) ?s :q ?m }', ['2']],
    ['SELECT ?o { :a ?p ?o FILTER(isIRI(?o) && REGEX(STR(?o), "c$")) }', [':c']],
    ['SELECT ?o ?n { :a :p ?o OPTIONAL { ?o :q ?n FILTER(?n > 5) } }', [':b -', ':c -']],
    ['SELECT ?o { :a :p ?o FILTER NOT EXISTS { ?o :q ?n FILTER(?o = :b) } }', [':c']],
    ['SELECT DISTINCT ?p { :a ?p ?o } ORDER BY DESC(?p) LIMIT 1 OFFSET 1', [':p']],
    ['SELECT (COUNT(*) AS ?n) (MAX(?o) AS ?max) { :c ?p ?o }', ['0 -']],
    ['SELECT ?p (COUNT(DISTINCT ?o) AS ?n) { ?s ?p ?o } GROUP BY ?p', [':p 2', ':q 2']],
  ] as const) {
    it(query, async () => {
      assert.equal(await needsPlan(data, query), false)
      await assertRows(data, query, [...expected])
    })
  }

  for (const [query, expected] of [
    ['SELECT ?o { GRAPH :a {} }', []],
    ['SELECT ?x { :new :p* ?x }', [':new']],
    ['SELECT ?y { VALUES ?x { :d } ?x :p* ?y }', []],
    ['SELECT ?o { :a :p ?o MINUS { ?o :q 2 } }', [':c']],
  ] as const) {
    it(`leaves ${query} to the planner`, async () => {
      assert.equal(await needsPlan(data, query), true)
      await assertRows(data, query, [...expected])
    })
  }

  for (const [query, expected] of [
    [
      'CONSTRUCT { :a :r :b . ?o :r [] } { :a ?p ?o }',
      [':a :r :b', ':b :r _', ':c :r _', '_ :r _'],
    ],
    ['DESCRIBE ?o :new { :a :p ?o }', [':b :p :b', ':b :q 2']],
    ['DESCRIBE ?o { :a :s ?o }', ['_ :s _', '_ :q 3']],
  ] as const) {
    it(query, async () => {
      const withNodes = `:a :s [ :s [ :q 3 ] ] . ${data}`
      assert.equal(await needsPlan(withNodes, query), false)
      const store = await storeWith(withNodes)
      for (const alwaysPlan of [false, true]) {
        const quads = await store.construct(PROLOGUE + query, { alwaysPlan })
        assert.deepEqual(showQuads(await quads.toArray()), expected.toSorted())
      }
    })
  }

  it('follows a path from the few subjects that other triples leave', async () => {
    const things = Array.from({ length: 3000 }, (_, at) => `:s${at} a :C${at % 2} .`).join(' ')
    const typed = `${things} :C1 :sub :Top . :s1 :in :x . :s2 :in :x`
    const query = 'SELECT ?s { ?s a/:sub* :Top ; :in :x }'
    assert.equal(await needsPlan(typed, query), false)
    await assertRows(typed, query, [':s1'])
  })

  it("calls the app's function once a row, even if the query then needs a plan", async () => {
    let calls = 0
    const functions = { [ex.f.value]: () => literal(String(++calls)) }
    const query = 'SELECT ?n { :a :q ?o BIND(:f(?o) AS ?n) MINUS { ?o :p ?o } }'
    assert.deepEqual(await rowsOf(await storeWith(data), query, { functions }), ['"1"'])
  })

  it('gives first pages that fit the planned later ones', async () => {
    const triples = Array.from({ length: 900 }, (_, at) => `:s${at % 7} :p ${(at * 37) % 900} .`)
    const store = await storeWith(triples.join(' '))
    for (const triple of ['?s :p ?o', '?s ?p ?o']) {
      const rows: string[] = []
      for (let offset = 0; offset < 900; offset += 100) {
        rows.push(...(await rowsOf(store, `SELECT ?o { ${triple} } LIMIT 100 OFFSET ${offset}`)))
      }
      assert.equal(new Set(rows).size, 900)
    }
  })

  it('goes to the planner, which can pause, once its functions have taken long', async () => {
    const query = 'SELECT ?o { :a :p ?o FILTER(STRLEN(STR(?o)) > 0) }'
    assert.equal(await needsPlan(data, query), false)
    assert.equal(await needsPlan(data, query, 10), true)
  })

  it('takes bindings as constants', () => {
    const bindings = { s: ex.b, extra: literal('new') }
    return assertRows(data, 'SELECT ?s ?n ?extra { ?s :q ?n }', [':b 2 "new"'], { bindings })
  })

  it('is answered in full when it turns out not to be small', async () => {
    const numbers = Array.from({ length: 1000 }, (_, at) => String(at))
    await assertRows(`:a :p :b . :b :q ${numbers.join()}`, 'SELECT ?n { :a :p [ :q ?n ] }', numbers)
  })

  it('gives the answers that a plan gives', () => {
    const node = fc.constantFrom(':a', ':b', ':c')
    const link = fc.constantFrom(':p', ':q')
    const variable = fc.constantFrom('?x', '?y', '?z')
    const triples = (end, middle, maxLength) =>
      fc
        .array(fc.tuple(end, middle, end), { maxLength })
        .map(list => list.map(triple => triple.join(' ')).join(' . '))
    const block = triples(
      fc.oneof(node, variable),
      fc.oneof(link, variable, fc.constantFrom(':p+', ':q*')),
      2,
    )
    const pattern = fc
      .tuple(block, block, block)
      .chain(([a, b, c]) =>
        fc.constantFrom(
          `${a} OPTIONAL { ${b} } OPTIONAL { ${c} }`,
          `${a} OPTIONAL { ${b} OPTIONAL { ${c} } }`,
          `${a} OPTIONAL { { ${b} } UNION { ${c} } }`,
          `${a} { ${b} } UNION { ${c} }`,
          `${a} FILTER NOT EXISTS { ${b} FILTER EXISTS { ${c} } }`,
          `${a} { ${b} OPTIONAL { ${c} } } VALUES ?x { :a UNDEF :new }`,
          `{ ${a} } UNION { ${b} } OPTIONAL { ${c} }`,
        ),
      )
    const property = fc.asyncProperty(triples(node, link, 12), pattern, async (stored, where) => {
      const store = await storeWith(stored)
      const query = `SELECT ?x ?y ?z { ${where} }`
      const planned = await rowsOf(store, query, { optimize: false })
      assert.deepEqual((await rowsOf(store, query)).sort(), planned.sort())
      assert.equal(await store.ask(`${PROLOGUE} ASK { ${where} }`), planned.length > 0)

      const update = `${PROLOGUE} DELETE { ?x :p ?y } INSERT { GRAPH :g { ?y :q ?z } } WHERE { ${where} }`
      const other = await storeWith(stored)
      await store.update(update)
      await other.update(update, { optimize: false })
      assert.deepEqual(
        showQuads(await store.match().toArray()),
        showQuads(await other.match().toArray()),
      )
    })
    return fc.assert(property, { seed: 1, numRuns: 300 })
  })
})
