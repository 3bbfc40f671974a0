import assert from 'node:assert/strict'
import fc from 'fast-check'
import { PROLOGUE, rowsOf, storeWith } from '../../../support/sparql.js'

const GRAPHS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]
const QUERIES = [
  'SELECT * % { ?s ?p ?o }',
  'SELECT * % { ?s :p0 ?o }',
  'SELECT * % { ?s ?p :n1 }',
  'SELECT * % { :n0 :p0 :n1 }',
  'SELECT * % { ?s :p0 ?o . ?o :p1 ?v }',
  'SELECT * % { :n0 :p0+ ?o }',
  'SELECT (COUNT(*) AS ?n) % { ?s ?p ?o }',
  'SELECT ?p (COUNT(*) AS ?n) % { ?s ?p ?o } GROUP BY ?p',
  'SELECT ?o (COUNT(*) AS ?n) % { ?s ?p ?o } GROUP BY ?o',
  'SELECT * % { GRAPH ?g { ?s :p0 ?o } }',
  'SELECT * % { GRAPH ?g { } }',
  'SELECT * % { GRAPH :g1 { ?s :p0 ?o } }',
  'SELECT * % { ?s :p1 ?o GRAPH ?g { ?o :p0* ?v } }',
  'SELECT ?g (COUNT(*) AS ?n) % { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g',
]

const triple = fc
  .tuple(fc.nat(4), fc.nat(1), fc.nat(4))
  .map(([subject, predicate, object]) => `:n${subject} :p${predicate} :n${object} .`)
const triples = fc.array(triple, { minLength: 1, maxLength: 16 }).map(list => list.join(' '))
// The last is the default graph.
const contents = fc.array(triples, { minLength: GRAPHS.length + 1, maxLength: GRAPHS.length + 1 })
const blocks = (graphs, data) => graphs.map(at => `GRAPH :g${at} { ${data[at]} }`).join(' ')

async function assertSameAnswers(store, clauses, options, copy) {
  for (const query of QUERIES) {
    const expected = (await rowsOf(copy, query.replace('%', ''))).sort()
    for (const alwaysPlan of [false, true]) {
      const rows = await rowsOf(store, query.replace('%', clauses), { ...options, alwaysPlan })
      assert.deepEqual(rows.sort(), expected, query)
    }
  }
}

describe('a dataset made of some of the graphs', () => {
  it('answers as a store with only their triples does', () => {
    const merged = fc.shuffledSubarray(GRAPHS, { minLength: 1 })
    const check = async (data, from, named) => {
      const store = await storeWith(`${data.at(-1)} ${blocks(GRAPHS, data)}`)
      const copy = await storeWith(`${from.map(at => data[at]).join(' ')} ${blocks(named, data)}`)
      const clauses = [...from.map(at => `FROM :g${at}`), ...named.map(at => `FROM NAMED :g${at}`)]
      await assertSameAnswers(store, clauses.join(' '), {}, copy)
    }
    const property = fc.asyncProperty(contents, merged, fc.shuffledSubarray(GRAPHS), check)
    return fc.assert(property, { numRuns: Number(process.env.FUZZ_RUNS ?? 20), seed: 1 })
  })

  it('has each triple once in the union default graph', () => {
    const check = async (data, graphs, hasDefault) => {
      const quads = `${hasDefault ? data.at(-1) : ''} ${blocks(graphs, data)}`
      const copy = await storeWith(`${graphs.map(at => data[at]).join(' ')} ${quads}`)
      await assertSameAnswers(await storeWith(quads), '', { unionDefaultGraph: true }, copy)
    }
    const named = fc.constantFrom([0], [0, 1], GRAPHS)
    const property = fc.asyncProperty(contents, named, fc.boolean(), check)
    return fc.assert(property, { numRuns: 20, seed: 1 })
  })

  it('has each triple once where its copies lie in different pages', async () => {
    const every = step =>
      Array.from({ length: 3000 / step }, (_, at) => `:n${(at * step) % 7} :p0 ${at * step} .`)
    const data = [1, 2, 3, 5].map(step => every(step).join(' '))
    const store = await storeWith(`${data[3]} ${blocks([0, 1, 2], data)}`)
    const copy = await storeWith(`${data[0]} ${blocks([0, 1, 2], data)}`)
    await assertSameAnswers(store, '', { unionDefaultGraph: true }, copy)
    await assertSameAnswers(store, 'FROM :g1 FROM :g2', {}, await storeWith(data[1] + data[2]))
  })

  it('is sampled to its end, though repeats cut its pages into short runs', async () => {
    const objectOf = at => (at < 1100 ? ':common' : `:o${at}`)
    const data = Array.from({ length: 4000 }, (_, at) => `:s${at} :p ${objectOf(at)} .`).join(' ')
    const store = await storeWith(blocks([0, 1], [data, data]))
    const query = `${PROLOGUE} SELECT * { VALUES ?o { :o2000 :o2001 } ?s :p ?o }`
    const { estimatedRows } = await store.explain(query, { unionDefaultGraph: true })
    assert.ok(estimatedRows! < 20, `${estimatedRows} rows are expected`)
  })
})
