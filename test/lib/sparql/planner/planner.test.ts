import assert from 'node:assert/strict'
import { literal, quad } from '../../../../lib/model/factory.js'
import { MemoryStore } from '../../../../lib/store/memory/memory-store.js'
import { assertRows, PROLOGUE, storeWith } from '../../../support/sparql.js'
import { ex } from '../../../support/terms.js'

const PEOPLE = 3000
const person = number => ex(`p${number % PEOPLE}`)

/** Each person knows those 1, 5 and -6 places on, so each order of these steps makes a triangle. */
function* network() {
  for (let number = 0; number < PEOPLE; number++) {
    const self = person(number)
    yield quad(self, ex.kind, ex.Person)
    yield quad(self, ex.age, literal(number % 100))
    yield quad(self, ex.city, ex(`c${number % 10}`))
    for (const step of [1, 5, PEOPLE - 6]) yield quad(self, ex.knows, person(number + step))
    if (number % 4 === 0) yield quad(self, ex.email, literal(`${number}@example.org`))
  }
}

describe('the planner', () => {
  const store = new MemoryStore(network())
  const stepsOf = async (query, options?) =>
    (await store.explain(PROLOGUE + query, options)).children
  const outline = async (query, options?) =>
    (await stepsOf(query, options)).map(({ operator, detail }) =>
      `${operator} ${detail ?? ''}`.trim(),
    )
  const mostRows = async query => Math.max(...(await stepsOf(query)).map(step => step.actualRows))

  it('explains each step with estimated and actual rows', async () => {
    assert.deepEqual(await store.explain(`${PROLOGUE} SELECT ?p { ?p :city :c1 }`), {
      operator: 'select',
      estimatedRows: 300,
      actualRows: 300,
      children: [
        {
          operator: 'scan',
          detail: '?p :city :c1',
          estimatedRows: 300,
          actualRows: 300,
          children: [],
        },
        { operator: 'project', detail: '?p', estimatedRows: 300, actualRows: 300, children: [] },
      ],
    })
  })

  it('starts with the rarest triple, unless it is told to keep the written order', async () => {
    const query = 'ASK { ?p :kind :Person ; :email "8@example.org" }'
    const written = ['scan ?p :kind :Person', 'scan ?p :email "8@example.org"']
    assert.deepEqual(await outline(query), written.toReversed())
    assert.deepEqual(await outline(query, { optimize: false }), written)
  })

  it('reads few of the matches inside an EXISTS that one of them settles', async () => {
    const query = `SELECT ?p { ?p :city :c1 ; :age ?age
      FILTER NOT EXISTS { ?p :city ?c . ?q :city ?c ; :age ?other FILTER(?other > ?age) } }`
    const oldest = Array.from({ length: 30 }, (_, at) => `:p${at * 100 + 91}`)
    await assertRows(store, query, oldest)
    const { children } = (await stepsOf(query)).find(({ operator }) => operator === 'exists')!
    assert.ok(Math.max(...children.map(step => step.actualRows)) < (300 * 300) / 4)
  })

  it('negates inside GRAPH with no loop over the graphs', async () => {
    const graphs = await storeWith(
      'GRAPH :g { :a :p 1 ; :q 1 . :b :p 1 } GRAPH :h { :a :p 1 . :b :q 1 }',
    )
    for (const negation of ['FILTER NOT EXISTS', 'MINUS']) {
      const query = `SELECT ?g ?s { GRAPH ?g { ?s :p 1 ${negation} { ?s :q 1 } } }`
      await assertRows(graphs, query, [':g :b', ':h :a'])
      assert.doesNotMatch(JSON.stringify(await graphs.explain(PROLOGUE + query)), /each graph/)
    }
  })

  it('follows a path in each graph that it starts or ends in', async () => {
    const data = 'GRAPH :g { :a :p :b, :d . :b :p :c } GRAPH :h { :b :p :a } GRAPH :i { :a :q :b }'
    const from = 'SELECT ?g ?s ?o { VALUES ?s { :a :b :new } GRAPH ?g { ?s :p+ ?o } }'
    await assertRows(data, from, [':g :a :b', ':g :a :c', ':g :a :d', ':g :b :c', ':h :b :a'])
    await assertRows(data, 'SELECT ?g ?s { GRAPH ?g { ?s :p+ :c } }', [':g :a', ':g :b'])
  })

  it('skips the graphs that lack what a subquery or a path needs', async () => {
    const data = Array.from({ length: 50 }, (_, at) => `GRAPH :g${at} { :s${at} :p :o }`)
    const graphs = await storeWith(data.join(' '))
    const bodies = {
      'SELECT ?s (COUNT(*) AS ?v) { ?s :p ?o } GROUP BY ?s': [':g7 1'],
      '?s (:p|:q)+ ?v': [':g7 :o'],
      '?s :p* ?v': [':g7 :o', ':g7 :s7'],
    }
    for (const [body, rows] of Object.entries(bodies)) {
      const query = `SELECT ?g ?v { VALUES ?s { :s7 } GRAPH ?g { ${body} } }`
      await assertRows(graphs, query, rows)
    }
    const query = 'SELECT * { VALUES ?s { :s7 } GRAPH ?g { SELECT ?s { ?s :p ?o } LIMIT 1 } }'
    const { children } = await graphs.explain(PROLOGUE + query)
    assert.equal(children.find(({ operator }) => operator === 'graph names')!.actualRows, 1)
  })

  it('tries every graph for what holds without a triple', async () => {
    const data = 'GRAPH :g { :a :p :b } GRAPH :h { :c :q :d }'
    await assertRows(data, 'SELECT ?g { GRAPH ?g { :a :p* ?o } }', [':g', ':g', ':h'])
    const count = 'SELECT ?g ?n { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s :p ?o } } }'
    await assertRows(data, count, [':g 1', ':h 0'])
    const hidden = 'SELECT ?g { VALUES ?s { :c } GRAPH ?g { SELECT ?o { ?s :p ?o } } }'
    await assertRows(data, hidden, [':g'])
    const given = 'SELECT ?s { VALUES ?s { :new } FILTER EXISTS { GRAPH ?g { ?s :p* ?o } } }'
    await assertRows(data, given, [':new'])
  })

  it('hides from a group inside EXISTS a variable that only its neighbour binds', () => {
    const query = `SELECT ?s { ?s :p 1 OPTIONAL { ?s :none ?w }
      FILTER EXISTS { ?s :p ?w { ?t :q ?u FILTER(?w = 1) } } }`
    return assertRows(':a :p 1 . :b :q 1, 2, 3, 4, 5, 6, 7, 8, 9', query, [])
  })

  it('starts a join from what BIND gives', async () =>
    assert.equal(await mostRows('SELECT * { BIND(:p3 AS ?a) ?a :knows ?b . ?b :email ?e }'), 3))

  it('seeks the right side of MINUS from each row, where that means the same', async () => {
    const query = 'SELECT ?p { ?p :age 7 MINUS { ?p :city ?c FILTER(?c != :c7) } }'
    assert.doesNotMatch(JSON.stringify(await stepsOf(query)), /minus/)
    const unseen = 'SELECT ?s { ?s :p ?v MINUS { ?s :q ?w FILTER(?v = ?w) } }'
    await assertRows(':a :p 1 ; :q 1', unseen, [':a'])
  })

  it('runs a filter as soon as its variables are bound', async () => {
    const steps = await outline('SELECT * { ?p :knows ?q ; :age ?age FILTER(?age > 97) }')
    assert.deepEqual(steps.slice(0, 2), ['scan ?p :age ?age', 'filter (> ?age 97)'])
  })

  it('keeps a costly filter for the rows of a rarer triple', async () => {
    const steps = await outline(
      'SELECT * { ?p :age ?age ; :city :c1 FILTER(REGEX(STR(?age), "^91")) }',
    )
    assert.equal(steps[0], 'scan ?p :city :c1')
  })

  it('seeks the IRIs that a filter asks for', async () =>
    assert.equal(await mostRows('SELECT * { ?p :age ?age FILTER(?p IN (:p1, :p2)) }'), 2))

  it('feeds bound rows into unions, optional parts and paths', async () => {
    const query = `SELECT * { { ?p :age ?v } UNION { ?p :city ?v } ?p :email "8@example.org"
      OPTIONAL { ?p :knows ?q . ?q :age ?age } ?p :city? ?place }`
    assert.equal(await mostRows(query), 12)
  })

  it('drops repeats between the links of a chain under DISTINCT', async () =>
    assert.ok((await mostRows('SELECT DISTINCT ?q { ?p :age 7 ; :city ?c . ?q :city ?c }')) <= 300))

  it('stops early under LIMIT, and holds only the first rows under ORDER BY', async () => {
    assert.ok((await mostRows('SELECT * { ?a :knows ?b . ?c :knows ?d } LIMIT 5')) < 100)
    assert.ok(
      (await outline('SELECT * { ?p :age ?age } ORDER BY ?age LIMIT 5')).includes('top ?age'),
    )
  })

  // Enough rows for many batches, for scans to switch to tables, and for hash tables to grow.
  const counts = {
    '?a :knows ?b . ?b :knows ?c . ?c :knows ?a': 6 * PEOPLE,
    '?a :knows ?b . ?c :knows ?b': 9 * PEOPLE,
    '?a :knows ?b . ?b :city :c3': 900,
    '?a :kind :Person . :p7 :knows ?a': 3,
    '?a :knows ?b OPTIONAL { ?b :email ?e } FILTER(!BOUND(?e))': 6750,
    '?a :kind :Person OPTIONAL { ?a :knows ?b . ?b :email ?e } FILTER(!BOUND(?e))': 1500,
    '?a :knows ?b FILTER NOT EXISTS { ?b :email [] }': 6750,
    '?a :kind :Person FILTER EXISTS { ?a :knows/:email [] }': 1500,
    '?a :kind :Person MINUS { ?a :age ?age FILTER(?age >= 10) }': 300,
    '?a :knows+ :p0': PEOPLE,
    '?a :age 0 ; :knows ?b . ?b :knows+ ?a': 90,
    '?a :age 0 ; :city ?c . ?c :knows* ?a': 0,
    '?a :age 0 ; :knows* ?b': 30 * PEOPLE,
    '?a :age ?age { SELECT ?age (COUNT(*) AS ?k) { [] :age ?age } GROUP BY ?age } FILTER(?k = 30)':
      PEOPLE,
  }
  for (const [body, count] of Object.entries(counts)) {
    it(`counts ${body}`, () =>
      assertRows(store, `SELECT (COUNT(*) AS ?n) { ${body} }`, [`${count}`]))
  }

  it('aggregates the computed values of many batches', async () => {
    const lists = 'SELECT (GROUP_CONCAT(?b) AS ?all) (COUNT(*) AS ?k) { ?a :knows ?b } GROUP BY ?a'
    const query = `SELECT (SUM(STRLEN(?all)) AS ?n) (COUNT(DISTINCT ?k) AS ?m) { { ${lists} } }`
    const letters = Array.from({ length: PEOPLE }, (_, at) => person(at).value).join('').length
    await assertRows(store, query, [`${3 * letters + 2 * PEOPLE} 1`])
  })

  it('sorts many rows by several keys', async () => {
    const query = 'SELECT ?age ?c { ?p :age ?age ; :knows/:city ?c } ORDER BY DESC(?age) ?c'
    const rows = await (await store.select(PROLOGUE + query)).toArray()
    const pairs = rows.map(({ age, c }) => [Number(age.value), c.value])
    assert.equal(pairs.length, 3 * PEOPLE)
    assert.deepEqual(
      pairs,
      pairs.toSorted((a, b) => b[0] - a[0] || a[1].localeCompare(b[1])),
    )
  })
})
