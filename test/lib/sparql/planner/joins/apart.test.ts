import assert from 'node:assert/strict'
import { assertWork, catalogue, ITEMS } from '../../../../support/catalogue.js'
import { assertRows, PROLOGUE } from '../../../../support/sparql.js'

describe('a part that is evaluated apart', () => {
  const store = catalogue()
  const counts = 'SELECT ?a (COUNT(*) AS ?v) { ?a ?p ?o } GROUP BY ?a'

  const seeded = {
    '?a :code "I7" { SELECT DISTINCT ?a ?v { ?a :size|:code ?v } }': ['7', '"I7"'],
    [`?a :code "I7" { ${counts} }`]: ['5'],
    [`?a :code "I7" OPTIONAL { ${counts} HAVING(COUNT(*) > 5) }`]: ['-'],
    [`BIND(:i8 AS ?a) { SELECT * { ${counts} } }`]: ['6'],
    [`:i7 :ref ?r BIND(IRI(CONCAT(STR(:), LCASE(?r))) AS ?a) { ${counts} }`]: ['6'],
    [`VALUES (?a ?v) { (:i7 1) (:none 2) } MINUS { SELECT ?a { ${counts} } }`]: ['2'],
    [`VALUES (?a ?v) { (:i7 5) (:i8 5) } FILTER EXISTS { SELECT ?a { ?a ?p ?o } GROUP BY ?a HAVING(COUNT(*) > 5) }`]:
      ['5'],
    '?a :size ?v FILTER EXISTS { ?a :next/:code "I7" }': ['6'],
  }
  for (const [body, rows] of Object.entries(seeded)) {
    it(`reads little for ${body}`, () => assertWork(store, `SELECT ?v { ${body} }`, rows, 12))
  }

  it('is evaluated once for many outer rows, also inside EXISTS', async () => {
    for (const joined of [
      `{ ${counts} } FILTER(?v = 6)`,
      `FILTER EXISTS { { ${counts} } FILTER(?v = 6) }`,
    ]) {
      const query = `SELECT (COUNT(*) AS ?n) { ?a :code ?c ${joined} }`
      await assertWork(store, query, [`${ITEMS / 2}`], ITEMS)
      assert.doesNotMatch(JSON.stringify(await store.explain(PROLOGUE + query)), /seeded/)
    }
  })

  it('takes no values through a LIMIT, an OFFSET or a variable that it hides', async () => {
    const smallest = 'SELECT ?a { ?a :size ?s } ORDER BY ?s'
    await assertRows(store, `SELECT ?a { ?a :code "I7" { ${smallest} LIMIT 1 } }`, [])
    await assertRows(store, `SELECT ?a { ?a :code "I7" { ${smallest} OFFSET 1 } }`, [':i7'])
    const hidden = 'SELECT ?n { ?a :code "I7" { SELECT (COUNT(?a) AS ?n) { ?a :size ?s } } }'
    await assertRows(store, hidden, [`${ITEMS}`])
  })

  it('gives all of its rows to an outer row that leaves its key unbound', () =>
    assertRows(store, `SELECT (COUNT(*) AS ?n) { VALUES ?a { :i7 UNDEF :i8 } { ${counts} } }`, [
      `${ITEMS + 2}`,
    ]))

  it('filters the second part of a cross product once', () =>
    assertWork(
      store,
      'SELECT (COUNT(?b) AS ?n) { ?a :size ?x . ?b :weight ?y FILTER(?x < 50 && ?y < 20) }',
      ['500'],
      ITEMS,
    ))
})
