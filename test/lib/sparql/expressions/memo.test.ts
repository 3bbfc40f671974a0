import assert from 'node:assert/strict'
import { rowsOf, storeWith } from '../../../support/sparql.js'

const ODD_VALUES = [
  '"007"^^xsd:short',
  '-0.0e0',
  '"NaN"^^xsd:double',
  '"0.1"^^xsd:float',
  '1.0000000000000000001',
  '9007199254740993',
  '" 12 "',
  '"x"@en',
  'true',
  ':a',
  '"2020-01-01"^^xsd:date',
]

const EXPRESSIONS = [
  'xsd:float(STR(?v))',
  'xsd:double(?v)',
  'xsd:decimal(?v)',
  'xsd:short(?v)',
  'xsd:integer(COALESCE(?w, 0))',
  'xsd:decimal(?v) < ?tag',
  '?v * 2 - ?v = ?tag',
  '?w / 3 > ?tag',
  'xsd:double(?v) != :a',
  'COALESCE(?w, ?v + 1, ?v)',
  'IF(?w > 3, ?w, COALESCE(?missing, 1 / 0))',
  'IF(?v > ?tag, DATATYPE(?v), STR(DATATYPE(?v)))',
  'IF(?tag > 1, FLOOR(?v / 10), xsd:integer(?v / 10))',
]

describe('Results that are cached by id', () => {
  let store
  before(async () => {
    const values = [...ODD_VALUES, ...Array.from({ length: 200 }, (_, at) => `${at / 4}`)]
    const other = (value, at) => (at % 3 ? `; :w ${value}` : '')
    store = await storeWith(
      values
        .map((value, at) => `:s${at} :v ${value} ; :tag 1, 2, 3 ${other(value, at)} .`)
        .join(' '),
    )
  })

  async function assertSameUncached(query) {
    const rows = await rowsOf(store, query, { alwaysPlan: true })
    assert.deepEqual(rows.sort(), (await rowsOf(store, query, { optimize: false })).sort())
    assert.ok(new Set(rows).size > 1)
  }

  const PATTERN = '?s :v ?v ; :tag ?tag OPTIONAL { ?s :w ?w }'
  for (const expression of EXPRESSIONS) {
    it(`are those of evaluating ${expression} for each row`, async () => {
      await assertSameUncached(`SELECT ?s (${expression} AS ?r) { ${PATTERN} }`)
      await assertSameUncached(
        `SELECT ?r (COUNT(*) AS ?n) { ${PATTERN} } GROUP BY (${expression} AS ?r)`,
      )
    })
  }

  it('are not taken for a computed value that has got the id of an earlier one', () =>
    assertSameUncached(`SELECT ?tag (SUM(xsd:integer(?length)) AS ?sum) {
      ?s :v ?v ; :tag ?tag . ?other :tag 1 ; :v ?limit FILTER(?limit < 3)
      BIND(STRLEN(CONCAT(STR(?v), STR(?limit))) * ?tag AS ?length) } GROUP BY ?tag`))
})
