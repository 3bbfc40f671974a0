import assert from 'node:assert/strict'
import { assertRows, PROLOGUE, rowsOf, storeWith } from '../../../../support/sparql.js'
import { assertWork, catalogue, ITEMS } from '../../../../support/catalogue.js'

describe('an equality in a filter', () => {
  const store = catalogue()
  const count = body => `SELECT (COUNT(*) AS ?n) { ${body} }`

  // Each item's :ref is the :code of the next, and the :size of every other item is its :weight.
  const joins = {
    '?a :ref ?x . ?b :code ?y FILTER(?x = ?y)': ITEMS,
    '?a :ref ?x . ?b :code ?y FILTER(sameTerm(?x, ?y))': ITEMS,
    '?a :ref ?x . ?b :code ?y FILTER(STR(?x) = STR(?y))': ITEMS,
    '?a :ref ?x . ?b :code ?y FILTER(?b = IRI(CONCAT(STR(:), LCASE(?x))))': ITEMS,
    '?a :ref ?x . ?b :code ?y BIND(STR(?x) AS ?s) BIND(LCASE(?s) AS ?k) FILTER(?k = LCASE(?y))':
      ITEMS,
    '?a :size ?x . ?b :weight ?y FILTER(?x = ?y)': ITEMS / 2,
    '?a :size ?x . ?b :size ?y FILTER(?x + 1 = ?y)': ITEMS - 1,
    '?a :size ?x ; :ref ?r . ?b :size ?y ; :code ?c FILTER(CONCAT(?r, STR(?x + 1)) = CONCAT(?c, STR(?y)))':
      ITEMS - 1,
    '?a :ref ?x . ?b :code ?y ; :label ?z FILTER(?x = ?y || ?x = ?z)': ITEMS,
    '?a :ref ?x { ?b :code ?y } UNION { ?b :label ?y } FILTER(?x = ?y)': ITEMS,
    '?a :ref ?x OPTIONAL { ?b :code ?y FILTER(?x = ?y) }': ITEMS,
    '?a :size ?s OPTIONAL { ?a :weight ?x } OPTIONAL { ?b :size ?y FILTER(?x = ?y) }': ITEMS,
    '?a :size ?x OPTIONAL { ?b :weight ?y FILTER(?x = ?y) } FILTER(!BOUND(?b))': ITEMS / 2,
    '?a :size ?x FILTER NOT EXISTS { ?b :weight ?y FILTER(?y = ?x) }': ITEMS / 2,
    '?a :ref ?r OPTIONAL { ?a :size ?x } ?b :ref ?q OPTIONAL { ?b :weight ?y } FILTER(?x = ?y)':
      ITEMS / 2,
    '?a :size ?x { SELECT (MAX(?w) AS ?y) { ?b :weight ?w } GROUP BY ?b } FILTER(?x = ?y)':
      ITEMS / 2,
    '?a :label ?x ; :next ?b . ?b :label ?y FILTER(LANG(?x) = LANG(?y))': ITEMS,
  }
  for (const [body, rows] of Object.entries(joins)) {
    it(`makes no cross product of ${body}`, () =>
      assertWork(store, count(body), [`${rows}`], 2 * ITEMS))
  }

  const seeks = {
    '?a :label ?x FILTER(?x = "Item 7"@en)': [':i7'],
    '?a :code ?x FILTER("I7" = ?x)': [':i7'],
    '?a :code ?x FILTER(STR(?a) = "http://example.org/i7")': [':i7'],
    '?a :code ?x FILTER(?a = :i7 || :i8 = ?a || ?a IN (:i7, :none, 9))': [':i7', ':i8'],
    '?a ?p ?x FILTER(?x = 08)': [':i8', ':i8'],
    '?a ?p ?x FILTER(?x IN (7e0, "Item 9"@en))': [':i7', ':i9'],
    '?a :next ?b FILTER(?a = :i7 || ?b = :i7)': [':i6', ':i7'],
    '?a :code ?x ; :ref ?y FILTER(?x = "I7" && ?y = "I8" || ?x = "I8" && ?y = "I8")': [':i7'],
    '?a :size ?s OPTIONAL { ?a :code ?x } FILTER(?x = "I7")': [':i7'],
    '{ ?a :code ?x } UNION { ?a :ref ?x } FILTER(?x = "I7")': [':i6', ':i7'],
    '{ SELECT ?a ?x { ?a ?p ?x } GROUP BY ?a ?x } FILTER(?x = "I7")': [':i6', ':i7'],
  }
  for (const [body, rows] of Object.entries(seeks)) {
    it(`seeks for ${body}`, () => assertWork(store, `SELECT ?a { ${body} }`, rows, 3))
  }

  it('goes into the branches of a UNION, unless it is long and they are many', async () => {
    const list = length => Array.from({ length }, (_, at) => `"I${at}"`).join()
    const union = Array.from({ length: 50 }, (_, at) => `{ ?a :p${at} ?x }`).join(' UNION ')
    for (const [length, filters] of [
      [2, 50],
      [500, 1],
    ]) {
      const plan = await store.explain(
        `${PROLOGUE} ASK { ${union} FILTER(?x IN (${list(length)})) }`,
      )
      assert.equal(JSON.stringify(plan).match(/"filter"/g).length, filters)
    }
  })

  it('needs each of its OPTIONALs, also where they are too many to become joins', async () => {
    const numbers = Array.from({ length: 70 }, (_, at) => at)
    const facts = numbers.map(at => `:all :p${at} 1 . :most :p${Math.min(at, 68)} 1 .`)
    const optionals = numbers.map(at => `OPTIONAL { ?s :p${at} ?v${at} }`).join(' ')
    const condition = numbers.map(at => `?v${at} = 1`).join(' && ')
    const query = `SELECT ?s { ?s :p0 1 ${optionals} FILTER(${condition}) }`
    await assertRows(facts.join(' '), query, [':all'], { alwaysPlan: true })
  })

  it('pairs values that are equal, however they are written', async () => {
    const values = {
      '1': ['1', '01', '1.0', '1e0', '"1"^^xsd:byte', '"1"^^xsd:float'],
      '-0e0': ['0', '"0"^^xsd:float'],
      '0.1': ['0.1e0', '"0.1"^^xsd:float'],
      '16777217': ['16777217', '"16777216"^^xsd:float'],
      '"NaN"^^xsd:double': [],
      true: ['"1"^^xsd:boolean'],
      '"a"': ['"a"', '"a"^^xsd:token'],
      '"a"^^:t': ['"a"^^:t'],
      '"2020-01-01T12:00:00Z"^^xsd:dateTime': ['"2020-01-01T14:00:00.0+02:00"^^xsd:dateTime'],
      '"P1D"^^xsd:duration': ['"PT24H"^^xsd:dayTimeDuration'],
      '<<( :a :b 1 )>>': ['<<( :a :b 01 )>>'],
    }
    const others = '"NaN"^^xsd:double, 16777216, "a"@en, "b"^^:t'
    const triples = Object.entries(values).map(
      ([value, equals], at) =>
        `:a${at} :p ${value} . :b${at} :q ${[...equals, others].join(', ')} .`,
    )
    const query = 'SELECT ?a ?b { ?a :p ?x . ?b :q ?y FILTER(?x = ?y) }'
    const expected = Object.values(values).flatMap((equals, at) =>
      equals.map(() => `:a${at} :b${at}`),
    )
    const mixed = await storeWith(triples.join(' '))
    await assertRows(mixed, query, expected)
    assert.match(JSON.stringify(await mixed.explain(PROLOGUE + query)), /equal values/)

    for (const [at, [value, equals]] of Object.entries(values).entries()) {
      const withConstant = `SELECT ?b { ?b :q ?y FILTER(?y = ${value}) }`
      await assertRows(
        mixed,
        withConstant,
        equals.map(() => `:b${at}`),
      )
    }
  })

  it('finds the numbers of later writes, but not in an earlier snapshot', async () => {
    const growing = await storeWith(':a :p 1, 2, 3, 4, 5, 6, 7, 8 .')
    const query = 'SELECT ?s { ?s ?p ?o FILTER(?o = 1) }'
    await assertWork(growing, query, [':a'], 1)
    await growing.transaction(async earlier => {
      await growing.update(`${PROLOGUE} INSERT DATA { :b :p 1.0 }`)
      await assertWork(growing, query, [':a', ':b'], 2)
      await assertWork(earlier, query, [':a'], 1)
    })
  })

  it('keeps to the limits on time and memory while it hashes', async () => {
    const query = count('?a :size ?x . ?b :size ?y FILTER(?x + 1 = ?y)')
    await assert.rejects(rowsOf(store, query, { maxMemory: 30_000 }), { code: 'MEMORY_LIMIT' })
    const endless = count(
      '?a ?p ?x . ?b ?q ?y . ?c ?r ?z FILTER(isIRI(?x) = isIRI(?y) && isIRI(?y) = isIRI(?z))',
    )
    await assert.rejects(rowsOf(store, endless, { timeout: 20 }), { code: 'TIMEOUT' })
  })
})
