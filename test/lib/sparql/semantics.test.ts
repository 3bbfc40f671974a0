import assert from 'node:assert/strict'
import { assertRows, PROLOGUE, rowsOf, showQuads, storeWith } from '../../support/sparql.js'

describe('SPARQL semantics', () => {
  describe('terms and values', () => {
    it('keeps numbers exact, and subtracts from the left', () =>
      assertRows(
        '',
        'SELECT (0.1 + 0.2 = 0.3 AS ?a) (9007199254740992 + 1 AS ?b) (9-2-3 AS ?c) {}',
        ['true 9007199254740993 4'],
      ))

    it('keeps literals as they are written, equal but not the same term', async () => {
      const data = ':s :p "007"^^xsd:short, 7 .'
      await assertRows(data, 'SELECT ?o { :s :p ?o }', ['"007"^^short', '7'])
      await assertRows(data, 'SELECT ?o { :s :p ?o FILTER(?o = 7) }', ['"007"^^short', '7'])
      await assertRows(data, 'SELECT ?o { :s :p ?o FILTER(sameTerm(?o, 7)) }', ['7'])
      await assertRows(data, 'SELECT ?o { :s :p ?o FILTER(?o IN (7.0)) }', ['"007"^^short', '7'])
    })

    it("uses XPath's regular expressions", () =>
      assertRows(
        '',
        `SELECT (REGEX("ab", "a b", "x") AS ?a) (REGEX("e", "^[a-z-[aeiou]]$") AS ?b)
          (REGEX("𝄞", "^.$") AS ?c) (REGEX("axb", "a.b", "q") AS ?d) {}`,
        ['true false true false'],
      ))

    it('joins a computed term with the same term in the data', () =>
      assertRows(':a :n 1 . :b :n 2 .', 'SELECT ?t { :a :n ?n BIND(?n + 1 AS ?m) ?t :n ?m }', [
        ':b',
      ]))

    it('knows computed terms for the same where a later step compares them', async () => {
      const twice = 'VALUES ?n { 1 2 } BIND(CONCAT("a", STR(?n - ?n)) AS ?v)'
      await assertRows('', `SELECT DISTINCT ?v { ${twice} }`, ['"a0"'])
      await assertRows('', `SELECT ?v (sameTerm(?v, "a0") AS ?same) { ${twice} }`, [
        '"a0" true',
        '"a0" true',
      ])
      await assertRows('', `SELECT (?v AS ?w) { ${twice} } ORDER BY DESC(?v) ?n`, ['"a0"', '"a0"'])
    })

    it('treats a function that nobody knows as an error', () =>
      assertRows('', 'SELECT (COALESCE(:unknown(1), 2) AS ?v) {}', ['2']))

    it('takes __proto__ as a variable', () =>
      assertRows(':a :p :b .', 'SELECT ?__proto__ { :a :p ?__proto__ }', [':b'], { bindings: {} }))
  })

  describe('scope', () => {
    const data = ':a :qty 1 ; :tag "x" . :b :qty 9 ; :tag "y" .'

    it('lets the filter of an OPTIONAL see the outside, but not that of a group within it', async () => {
      const query = inner => `SELECT ?s ?t { ?s :qty ?n OPTIONAL { ${inner} } }`
      await assertRows(data, query('?s :tag ?t FILTER(?n > 5)'), [':a -', ':b "y"'])
      await assertRows(data, query('{ ?s :tag ?t FILTER(?n > 5) }'), [':a -', ':b -'])
    })

    it('hides the outside from BIND in a nested group', () =>
      assertRows(data, 'SELECT ?s ?m { ?s :qty ?n { BIND(?n AS ?m) } }', [':a -', ':b -']))

    it('hides the variables that a subquery does not select', () =>
      assertRows(data, 'SELECT ?s ?t { { SELECT ?t { ?s :tag ?t } } ?s :qty 1 }', [
        ':a "x"',
        ':a "y"',
      ]))

    it('removes nothing with MINUS where no variable is shared', async () => {
      await assertRows(data, 'SELECT ?s { ?s :qty ?n MINUS { ?t :tag "x" } }', [':a', ':b'])
      await assertRows(data, 'SELECT ?s { ?s :qty ?n FILTER NOT EXISTS { ?t :tag "x" } }', [])
    })

    it('substitutes into nested groups and subqueries of EXISTS', async () => {
      const query = inner => `SELECT ?s { ?s :qty ?n FILTER EXISTS { ${inner} } }`
      await assertRows(data, query('?s :tag ?t { FILTER(?n > 5) }'), [':b'])
      await assertRows(data, query('{ SELECT ?s ?t { ?s :tag ?t } LIMIT 1 }'), [':a', ':b'])
      await assertRows(data, query('{ SELECT ?n { ?s :qty ?n FILTER(?s = :b) } }'), [':b'])
    })

    it('lets EXISTS see an assignment before it', () =>
      assertRows(data, 'SELECT (9 AS ?n) (EXISTS { :a :qty ?n } AS ?e) {}', ['9 false']))

    it('makes one new node for a group that is joined with many rows', async () => {
      const count = body => `SELECT (COUNT(DISTINCT ?b) AS ?c) { ?s :qty ?n ${body} }`
      await assertRows(data, count('{ BIND(BNODE() AS ?b) }'), ['1'])
      await assertRows(data, count('BIND(BNODE("x") AS ?b)'), ['2'])
    })
  })

  describe('paths', () => {
    const cycle = ':a :next :b . :b :next :c . :c :next :a . :c :exit :d .'

    it('matches a constant that is not in the data with length zero, but not a variable', async () => {
      await assertRows('', 'SELECT ?o { :ghost :next* ?o }', [':ghost'])
      await assertRows('', 'SELECT ?o { VALUES ?s { :ghost } ?s :next* ?o }', [])
      await assertRows('', 'SELECT ?s { VALUES ?s { :ghost } FILTER EXISTS { ?s :next* ?o } }', [
        ':ghost',
      ])
    })

    it('gives each node of a cycle once', async () => {
      await assertRows(cycle, 'SELECT ?o { :a :next+ ?o }', [':a', ':b', ':c'])
      await assertRows(cycle, 'SELECT ?s { ?s :next+ ?s }', [':a', ':b', ':c'])
      await assertRows(cycle, 'SELECT ?s { ?s (:next/:exit)+ :d }', [':b'])
      await assertRows(cycle, 'SELECT ?o { :d (^:exit|!(:exit|^:exit))? ?o }', [':d', ':c'])
    })

    it('keeps the repeats of alternatives and sequences', () =>
      assertRows(cycle, 'SELECT ?o { :b (:next|:next)/:exit ?o }', [':d', ':d']))

    it('follows a long sequence of optional hops inside a closure', () =>
      assertRows(cycle, `SELECT ?o { :c (:next/${':no?/'.repeat(40)}:next/:next/:exit)+ ?o }`, [
        ':d',
      ]))

    it('stays within one named graph', () =>
      assertRows(
        'GRAPH :g { :a :next :b } GRAPH :h { :b :next :c . :a :next :d }',
        'SELECT ?g ?o { GRAPH ?g { :a :next+ ?o } }',
        [':g :b', ':h :d'],
      ))
  })

  describe('order', () => {
    it('orders across kinds of term', () =>
      assertRows('', 'SELECT ?v { VALUES ?v { 10 :z 9.5 UNDEF 2e0 } } ORDER BY ?v', [
        '-',
        ':z',
        '2e0',
        '9.5',
        '10',
      ]))

    it('tells apart numbers and instants that share a double', async () => {
      const descending = ['9007199254740993', '9007199254740992.5', '9007199254740992']
      const values = `VALUES ?v { ${descending.toReversed().join(' ')} }`
      await assertRows('', `SELECT ?v { ${values} } ORDER BY DESC(?v)`, descending)
      await assertRows(
        '',
        `SELECT ?v { ${values} FILTER(?v > 9007199254740992) }`,
        descending.slice(0, 2),
      )
      const at = fraction => `"2020-01-01T00:00:00.${fraction}Z"^^xsd:dateTime`
      await assertRows(
        `:a :t ${at(2)} . :b :t ${at(1)}`,
        `SELECT ?s { ?s :t ?t FILTER(?t < ${at(2)}) }`,
        [':b'],
      )
    })

    it('lets the next key decide between equal values', () =>
      assertRows('', 'SELECT ?k { VALUES (?v ?k) { (1 2) (1.0 1) (01 3) } } ORDER BY ?v ?k', [
        '1',
        '2',
        '3',
      ]))

    it('gives pages that neither overlap nor leave gaps where keys tie', async () => {
      const store = await storeWith(
        Array.from({ length: 90 }, (_, n) => `:s${n} :p ${n % 3} .`).join(''),
      )
      const query = 'SELECT ?s { ?s :p ?o } ORDER BY DESC(?o)'
      const pages = [0, 20, 40, 60, 80].map(offset =>
        rowsOf(store, `${query} LIMIT 20 OFFSET ${offset}`),
      )
      assert.deepEqual((await Promise.all(pages)).flat(), await rowsOf(store, query))
    })
  })

  describe('aggregates', () => {
    const total = values =>
      `SELECT (SUM(?v) AS ?sum) (AVG(?v) AS ?mean) { VALUES ?v { ${values} } }`

    it('adds exactly, whatever the types and sizes', async () => {
      await assertRows('', total('0.1 0.25 1 -0.35'), ['1.0 0.25'])
      await assertRows('', total('9007199254740991 9007199254740991'), [
        '18014398509481982 9007199254740991.0',
      ])
      await assertRows('', total('900719925474099 0.001'), [
        '900719925474099.001 450359962737049.5005',
      ])
      await assertRows('', total('1e0 2'), ['3.0E0 1.5E0'])
      await assertRows('', total('2 1e0'), ['3.0E0 1.5E0'])
    })

    it('gives nothing for a sum of something else than numbers, and zero for none', async () => {
      await assertRows('', total('1 "x"'), ['- -'])
      await assertRows('', total(''), ['0 0'])
    })

    it('has one group without GROUP BY, and none with it, when there are no rows', async () => {
      await assertRows('', 'SELECT (COUNT(*) AS ?n) (MAX(?o) AS ?m) { ?s :p ?o }', ['0 -'])
      await assertRows('', 'SELECT (COUNT(*) AS ?n) { ?s :p ?o } GROUP BY ?s', [])
    })

    it('leaves blank nodes of the pattern out of COUNT(DISTINCT *)', () =>
      assertRows(':a :p 1, 2 .', 'SELECT (COUNT(*) AS ?n) (COUNT(DISTINCT *) AS ?d) { ?s :p [] }', [
        '2 1',
      ]))
  })

  describe('triple terms', () => {
    const data =
      ':a :p :b {| :by :ann |} . :a :p :c {| :by :bob |} . :x :says <<( :a :q <<( :a :p :a )>> )>> .'

    it('takes them apart, and puts them together', async () => {
      await assertRows(data, 'SELECT ?o ?who { :a :p ?o {| :by ?who |} }', [':b :ann', ':c :bob'])
      await assertRows(data, 'SELECT ?p { :x :says <<( ?s :q <<( ?s ?p ?s )>> )>> }', [':p'])
      await assertRows(data, 'SELECT ?s { :x :says <<( ?s ?s ?o )>> }', [])
    })
  })

  describe('graphs as results', () => {
    const graphOf = async (data, query) => {
      const store = await storeWith(data)
      return (await store.construct(PROLOGUE + query)).toArray()
    }

    it('constructs each triple once, and none that RDF does not allow', async () => {
      const quads = await graphOf(
        ':a :p 1, :b .',
        'CONSTRUCT { ?s a :T . ?o :q ?s . ?s ?o ?none } { ?s :p ?o }',
      )
      assert.deepEqual(showQuads(quads), [
        ':a http://www.w3.org/1999/02/22-rdf-syntax-ns#type :T',
        ':b :q :a',
      ])
    })

    it('constructs new blank nodes for each solution, also for equal ones', async () => {
      const quads = await graphOf(
        ':a :p 1, 2 .',
        'CONSTRUCT { _:n :of ?s ; :is :new } { ?s :p [] }',
      )
      assert.equal(quads.length, 4)
      assert.equal(new Set(quads.map(({ subject }) => subject.value)).size, 2)
    })

    it('describes a resource with the blank nodes that it leads to, through cycles', async () => {
      const data = ':a :p _:x ; :q :b . _:x :p _:y . _:y :p _:x . :b :p 1 .'
      assert.deepEqual(showQuads(await graphOf(data, 'DESCRIBE :a')), [
        ':a :p _',
        ':a :q :b',
        '_ :p _',
        '_ :p _',
      ])
      assert.deepEqual(showQuads(await graphOf(data, 'DESCRIBE ?o { :a :q ?o }')), [':b :p 1'])
    })
  })

  describe('datasets', () => {
    const data = ':s :p 0, 1 . GRAPH :g { :s :p 1, 2 } GRAPH :h { :s :p 2, 3 }'

    it('merges the graphs of FROM without repeats', async () => {
      await assertRows(data, 'SELECT ?o FROM :g FROM :h FROM :g { ?s :p ?o }', ['1', '2', '3'])
      await assertRows(data, 'SELECT ?o FROM :missing { ?s :p ?o }', [])
    })

    it('has only the graphs that the query names', async () => {
      await assertRows(data, 'SELECT ?g FROM :g { GRAPH ?g {} }', [])
      await assertRows(data, 'SELECT ?o FROM NAMED :g { ?s :p ?o }', [])
      await assertRows(data, 'SELECT ?g ?o FROM NAMED :h { GRAPH ?g { ?s :p ?o } }', [
        ':h 2',
        ':h 3',
      ])
      await assertRows(
        data,
        'SELECT ?o FROM NAMED :h { VALUES ?g { :g } GRAPH ?g { ?s :p ?o } }',
        [],
      )
    })

    it('reads all graphs as one with unionDefaultGraph', () =>
      assertRows(data, 'SELECT ?o { ?s :p ?o }', ['0', '1', '2', '3'], { unionDefaultGraph: true }))
  })
})
