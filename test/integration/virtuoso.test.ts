import assert from 'node:assert/strict'
import express from 'express'
import request from 'supertest'
import { graphStore, ldp, linkedData, RemoteStore, sparqlEndpoint } from '../../middleware/index.js'
import { searchAnyStore } from '../../lib/store/search/any-store.js'
import { describeStoreContract } from '../support/store-contract.js'
import { assertQuads, ex, numbered, PREFIX, quads } from '../support/store-contract/contract.js'
import { PROLOGUE, rowsOf, storeWith } from '../support/sparql.js'
import { ROW_LIMIT, startVirtuoso } from './virtuoso-server.js'

const CUT_SHORT = { code: 'REMOTE_FAILED', message: /cut its answer short/ }

describe('RemoteStore on Virtuoso', function () {
  this.timeout(120_000)
  let virtuoso
  before(async () => (virtuoso = await startVirtuoso()))
  after(() => virtuoso?.stop())

  async function emptyStore() {
    const store = new RemoteStore(virtuoso.url, { defaultGraph: ex('main') })
    await store.update('CLEAR NAMED ; CLEAR DEFAULT')
    return store
  }

  describeStoreContract('Virtuoso', emptyStore)

  it('inserts blank nodes, which its INSERT DATA refuses', async () => {
    const store = await emptyStore()
    await store.update(`${PREFIX} INSERT DATA { :a :p [ :q "x" ] }`)
    assert.equal(await store.ask(`${PREFIX} ASK { :a :p [ :q "x" ] }`), true)
    const [outer] = await store.match(ex('a')).toArray()
    assert.equal(outer.object.termType, 'BlankNode')
  })

  it('runs paths, aggregates and subqueries', async () => {
    const store = await emptyStore()
    await store.load(quads('a p b', 'b p c', 'c p d', 'a p x g'))
    const text =
      'SELECT ?s (COUNT(?o) AS ?n) { { SELECT ?o { :a :p+ ?o } } ?s :p ?o } GROUP BY ?s ORDER BY ?s'
    const solutions = await (await store.select(PREFIX + text)).toArray()
    assert.deepEqual(
      solutions.map(({ s, n }) => `${s.value.at(-1)}${n.value}`),
      ['a1', 'b1', 'c1'],
    )
  })

  it('is searched by a filter', async () => {
    const store = await emptyStore()
    await store.update(`INSERT DATA { <urn:a> <urn:label> "Wild cattle"@en, "Hund"@de .
      GRAPH <urn:g> { <urn:b> <urn:label> "Wild cat"@en ; <urn:note> "wild cat" } }`)
    for (const options of [{ predicates: ['urn:label'] }, { language: 'en' }]) {
      const hits = await searchAnyStore(store, 'WILD "cat*', options)
      assert.deepEqual(
        hits.map(({ subject, graph }) => subject.value + graph.value),
        ['urn:burn:g', 'urn:a'],
      )
    }
  })

  it('is found to have a union default graph, when no defaultGraph is given', async () => {
    await (await emptyStore()).load(quads('a p b g'))
    const store = new RemoteStore(virtuoso.url, { onWarning() {} })
    await assertQuads(store.match(ex('a')), quads('a p b g'))
    await assert.rejects(store.update('CLEAR DEFAULT'), { message: /"defaultGraph"/ })
  })

  it('gives SERVICE the same rows when local values narrow the request', async () => {
    await emptyStore()
    const terms = [
      ':k',
      '"K7"',
      '"K7"^^xsd:string',
      '"K7"@en',
      '"K7"@en-GB',
      '"K7"^^:code',
      '7',
      '7.5',
      '"8"^^xsd:int',
      '"2001-01-01"^^xsd:date',
      '"2001-01-01T00:00:00Z"^^xsd:dateTime',
    ]
    const triples = terms.map((term, at) => `:w${at} :code ${term} .`).join(' ')
    // Written by hand, as a store would send both strings without their datatype.
    const update = `${PROLOGUE} INSERT DATA { GRAPH :g { ${triples} } }`
    await (
      await fetch(virtuoso.url, { method: 'POST', body: new URLSearchParams({ update }) })
    ).text()
    const local = await storeWith('', { remote: { allow: [new URL(virtuoso.url).origin] } })
    for (const values of [...terms, `${terms.join(' ')} 07`]) {
      const query = `SELECT ?w ?c { VALUES ?c { ${values} } SERVICE <${virtuoso.url}> { ?w :code ?c } }`
      const whole = await rowsOf(local, query, { optimize: false })
      assert.notEqual(whole.length, 0)
      assert.deepEqual((await rowsOf(local, query)).sort(), whole.sort())
    }
  })

  describe('past its row limit', () => {
    let store: RemoteStore
    before(async () => {
      store = await emptyStore()
      await store.load(numbered(ROW_LIMIT + 2000))
    })
    const all = async (text: string) => (await store.query(PREFIX + text)).toArray()

    it('fails a table, a graph and a match that were cut', async () => {
      await assert.rejects(all('SELECT * { ?s ?p ?o }'), CUT_SHORT)
      await assert.rejects(all('CONSTRUCT WHERE { ?s ?p ?o }'), CUT_SHORT)
      await assert.rejects(all('DESCRIBE ?s { ?s :p1 ?o }'), CUT_SHORT)
      await assert.rejects(store.match().toArray(), CUT_SHORT)
    })

    it('gives what fits, whole', async () => {
      assert.equal(await store.countQuads(), ROW_LIMIT + 2000)
      assert.equal((await all(`SELECT * { ?s ?p ?o } LIMIT ${ROW_LIMIT}`)).length, ROW_LIMIT)
      assert.equal((await all(`CONSTRUCT WHERE { ?s ?p ?o } LIMIT ${ROW_LIMIT}`)).length, ROW_LIMIT)
      assert.equal((await all('CONSTRUCT { ?s ?p :x } WHERE { ?s ?p ?o }')).length, 97 * 5)
    })
  })

  it('stands behind the middleware', async () => {
    const store = await emptyStore()
    const app = express()
      .use('/sparql', sparqlEndpoint({ store, writable: true }))
      .use('/graphs', graphStore({ store, writable: true }))
      .use(linkedData({ store, baseIRI: 'http://example.org/' }))
    const graph = `/graphs?graph=${encodeURIComponent(ex('g').value)}`
    const triple = '<http://example.org/a> <http://example.org/p> <http://example.org/b> .\n'

    await request(app).put(graph).type('text/turtle').send(triple).expect(201)
    await request(app).get(graph).accept('text/plain').expect(200, triple)
    await request(app)
      .post('/sparql')
      .type('form')
      .send({ update: `${PREFIX} COPY :g TO DEFAULT` })
      .expect(204)
    await request(app).delete(graph).expect(204)
    await assertQuads(store.match(), quads('a p b'))
    await request(app).get('/a').accept('text/plain').expect(200, triple)
    await request(app)
      .get('/sparql')
      .query({ query: 'SELECT ?o { ?s ?p ?o }' })
      .accept('text/csv')
      .expect(200, 'o\r\nhttp://example.org/b\r\n')
    assert.throws(() => ldp({ store }), { code: 'MISSING_GUARANTEE' })
  })
})
