import assert from 'node:assert/strict'
import { Store } from 'n3'
import { literal, namedNode } from '../../../../lib/model/index.js'
import { asStore } from '../../../../lib/store/source/source-store.js'
import { assertRows, PROLOGUE, rowsOf, storeWith, warningsOf } from '../../../support/sparql.js'

const TEXT = 'PREFIX text: <http://jena.apache.org/text#> '
// Enough other text for the index to be used.
const FILLER = Array.from({ length: 150 }, (_, at) => `:f :label "filler ${at}" .`).join(' ')
const DATA = `${FILLER}
  :cat :label "Cat"@en, "Katze"@de ; a :Pet .
  :wild :label "Wild cat"@en-gb ; :note "It hunts" .
  :dog :label "Dog" ; :note "Chases every cat" ; a :Pet ; :seeks "wild" .
  :r :about <<( :x :y "hunts" )>> .
  GRAPH :g { :tom :label "Tom cat" . :big :label "A very big cat" }
  GRAPH :h { :lynx :label "Lynx, a cat" . :tom :label "Tom cat" . ${FILLER} }`

/** What follows SELECT, and its rows. */
const CASES: [string, string[]][] = [
  ['?s { ?s text:query "cat" }', [':cat', ':wild', ':dog']],
  ['?s { ?s text:query (:note "ca") }', [':dog']],
  ['?s { ?s text:query (:note :label :label :unknown "cat" 2) }', [':cat', ':wild']],
  ['?s { ?s text:query (:unknown "cat") }', []],
  ['?s { ?s text:query ("cat" 0) }', []],
  ['?s { ?s text:query "cat"@en }', [':cat', ':wild']],
  ['?s { ?s text:query ("cat" 5 "lang:none") }', [':dog']],
  ['?s { ?s text:query (:label "ca*" "lang:en*" 100) }', [':cat', ':wild']],
  ['?s { ?s text:query "cat -(wild)" }', [':cat', ':dog']],
  ['?s { ?s text:query ("k"@de "lang:en") }', [':cat']],
  ['?o ?p { (:wild ?n ?o ?g ?p) text:query "cat" }', ['"Wild cat"@en-gb :label']],
  ['?n ?g { (?s ?n ?o ?g) text:query "dog" }', ['"1"^^float urn:x-arq:DefaultGraphNode']],
  ['?s { (?s ?n) text:query "cat" } ORDER BY ?n', [':dog', ':wild', ':cat']],
  ['?s { (?s ?n) text:query "cat" FILTER(?n < 1) ?s a :Pet }', [':dog']],
  ['?s { ?s a :Pet ; text:query ("cat" 2) }', [':cat']],
  ['?o { (:dog ?n ?o) text:query ("cat" 1) }', ['"Chases every cat"']],
  ['?s { (?s ?n ?o) text:query "cat" . ?s :label ?o }', [':cat', ':wild']],
  ['?s { (?s ?s) text:query "cat" }', []],
  ['(COUNT(*) AS ?n) { [] text:query "cat" }', ['3']],
  ['?s { ?s text:query "cat" FILTER(?s = :dog) }', [':dog']],
  ['?s { ?s text:query "cat" ; a ?type . ?other :note ?o FILTER(?s = ?other) }', [':dog']],

  ['?s { VALUES ?q { "dog" "hunt" UNDEF } ?s text:query ?q }', [':dog', ':wild']],
  ['?s { ?s text:query (?p ?q ?n) } VALUES (?p ?q ?n) { (:label "cat" 1) }', [':cat']],
  ['?s { BIND("dog" AS ?q) ?s text:query ?q ; a :Pet }', [':dog']],
  ['?s { ?s text:query ?q . :dog :seeks ?q }', [':wild', ':dog']],
  ['?s { ?s text:query ?q . ?r :about <<( ?x ?y ?q )>> }', [':wild']],
  ['?s { :dog :seeks ?q LATERAL { SELECT ?q ?s { ?s text:query (:label ?q) } } }', [':wild']],
  ['?t { ?t text:query ?o . (?s ?n ?o) text:query ?q VALUES ?q { "hunts" } }', [':wild']],
  [
    '?s { BIND("tom" AS ?q) { ?s text:query ?q } UNION { GRAPH :g { ?s text:query ?q } } }',
    [':tom'],
  ],
  ['?s ?g { BIND("lynx" AS ?q) GRAPH ?g { ?s text:query ?q } }', [':lynx :h']],
  ['?s { :dog :seeks ?q OPTIONAL { ?s text:query (:label ?q) FILTER(?s != :a) } }', [':wild']],

  ['?s { GRAPH :g { ?s text:query "cat" } }', [':tom', ':big']],
  ['?s ?g { GRAPH ?g { ?s text:query ("a cat" 1) } }', [':big :g', ':lynx :h']],
  ['?g ?in { GRAPH ?g { (?s ?n ?o ?in) text:query "tom" } }', [':g :g', ':h :h']],
  ['?g { GRAPH ?g { SELECT ?s { ?s text:query ("lynx") } LIMIT 1 } }', [':h']],
  ['?s ?g FROM :g FROM :h { (?s ?n ?o ?g) text:query ("cat" 2) }', [':tom :g', ':lynx :h']],
  ['?s ?g FROM :h { (?s ?n ?o ?g) text:query "tom" }', [':tom :h']],
  ['?s FROM NAMED :g { GRAPH ?g { ?s text:query "cat" } }', [':tom', ':big']],
  ['?s ?n { ?s a :Pet OPTIONAL { (?s ?n) text:query "dog" } }', [':cat -', ':dog "1"^^float']],
  ['?s { ?s a :Pet FILTER NOT EXISTS { ?s text:query "dog" } }', [':cat']],
  ['?s { ?s a :Pet MINUS { ?s text:query ("cat" 1) } }', [':dog']],
  ['?s { ?s a :Pet { SELECT DISTINCT ?s { ?s text:query ("cat" 2) } } }', [':cat']],

  ['?s { ?s text:query "wil* AND +cat" }', [':wild']],
  [`?s { ?s text:query '"every cat"' }`, [':dog']],
  [`?s { ?s text:query '"cat wild"' }`, []],
  ['?s { ?s text:query "cat -wild NOT chases" }', [':cat']],
  ['?s { ?s text:query "wild cat OR cat OR hunts" }', [':cat', ':wild', ':wild', ':dog']],
  ['?s { ?s text:query ("hunts OR katze" 1) }', [':cat']],
]

describe('text:query', () => {
  let store, source
  before(async () => {
    store = await storeWith(DATA)
    source = asStore(new Store(await store.match().toArray()))
  })

  for (const [query, rows] of CASES) {
    it(`answers ${query}`, () => assertRows(store, `${TEXT} SELECT ${query}`, rows))
  }

  it('gives its hits best first, and takes bindings', async () => {
    const query = `${TEXT} SELECT ?s { ?s text:query (?q ?n) OPTIONAL { ?s a ?type } }`
    const bindings = { q: 'cat', n: 9 }
    assert.deepEqual(await rowsOf(store, query, { bindings }), [':cat', ':wild', ':dog'])
    const s = namedNode('http://example.org/dog')
    await assertRows(store, query, [':dog'], { bindings: { q: literal('cat'), n: 1, s } })
  })

  it("searches the union default graph, and another library's source", async () => {
    const query = `${TEXT} SELECT ?s { ?s text:query "cat" } LIMIT 2`
    assert.deepEqual(await rowsOf(store, query, { unionDefaultGraph: true }), [':cat', ':tom'])
    assert.deepEqual(await rowsOf(source, query), [':cat', ':wild'])
  })

  it('does not count the hits of a hidden graph towards its limit', async () => {
    const view = store.restrictedTo(graph => graph.value === 'http://example.org/h')
    const query = `${TEXT} SELECT ?s ?g { (?s ?n ?o ?g) text:query ("cat" 2) }`
    await assertRows(view, query, [':tom :h', ':lynx :h'], { unionDefaultGraph: true })
  })

  it('sees the earlier operations of an update', async () => {
    const edited = await storeWith(DATA)
    await edited.update(`${PROLOGUE} ${TEXT} INSERT DATA { :new :label "Newt" } ;
      INSERT { ?s a :Found } WHERE { ?s text:query ("new" 1) }`)
    await assertRows(edited, 'SELECT ?s { ?s a :Found }', [':new'])
  })

  it('refuses malformed arguments, and says what is wrong', async () => {
    for (const [pattern, message] of [
      ['?s text:query ()', /has no words/],
      ['?s text:query (:label)', /has no words/],
      ['?s text:query (10 "cat")', /words as a string, not "10"/],
      ['?s text:query ("cat" -1)', /cannot take "-1"/],
      ['?s text:query ("cat" :label)', /cannot take the NamedNode/],
      ['?s text:query ("cat" "highlight:")', /cannot take "highlight:"/],
      ['?s text:query ?q', /needs a value for \?q/],
      ['?s text:query <<( ?a ?b ?c )>>', /triple term/],
      ['(?s 1) text:query "cat"', /needs variables/],
      ['(?a ?b ?c ?d ?e ?f) text:query "cat"', /only 5 results/],
    ] as const) {
      const query = `${TEXT} SELECT * { ${pattern} }`
      await assert.rejects(rowsOf(store, query), { code: 'INVALID_QUERY', message })
    }
  })

  it('warns of Lucene syntax that it ignores', async () => {
    for (const text of ['dog~2', '*dog', '(dog OR fox)']) {
      const query = `${TEXT} SELECT ?s { ?s text:query "${text}" }`
      const warnings = await warningsOf(async onWarning => {
        assert.deepEqual(await rowsOf(store, query, { onWarning }), [':dog'])
      })
      assert.match(warnings.join(), /^text:query ignores the syntax in/)
    }
    const warningsFor = text =>
      warningsOf(onWarning =>
        rowsOf(store, `${TEXT} SELECT * { ?s text:query "${text}" }`, { onWarning }),
      )
    for (const text of ['label:dog', '[a TO d]', 'cat -(wild OR big)']) {
      assert.equal((await warningsFor(text)).length, 1, text)
    }
    for (const text of ['Note: cats (wild)', 'at 12:30', 'http://a.example/']) {
      assert.deepEqual(await warningsFor(text), [], text)
    }
  })
})
