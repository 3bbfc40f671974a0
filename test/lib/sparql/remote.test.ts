import assert from 'node:assert/strict'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { pathToFileURL } from 'node:url'
import { serialize } from '../../../lib/formats/serialize.js'
import { assertRows, PROLOGUE, rowsOf, showQuads, storeWith } from '../../support/sparql.js'
import { ex, rejectsWith } from '../../support/terms.js'

const DOCUMENT = '<http://example.org/a> <http://example.org/p> "fetched" .\n'

describe('what a request can reach', () => {
  let server, origin, remote, requests, store

  before(async () => {
    const far = await storeWith(':a :label "A" . :b :label "B" . :z :label "Z" ; :has [] .')
    server = createServer(async (request, response) => {
      const url = new URL(request.url, origin)
      const body = await text(request)
      const query = url.searchParams.get('query') ?? new URLSearchParams(body).get('query') ?? body
      requests.push(query || url.pathname)
      const send = (type, content) => response.setHeader('content-type', type).end(content)
      if (url.pathname === '/sparql') {
        const type = 'application/sparql-results+json'
        send(type, await serialize(await far.query(query), type))
      } else if (url.pathname === '/doc') send('text/turtle', DOCUMENT)
      else if (url.pathname === '/broken') send('text/turtle', `${DOCUMENT} <cut`)
      else if (url.pathname !== '/silent') response.writeHead(404).end()
    })
    await once(server.listen(0, '127.0.0.1'), 'listening')
    origin = `http://127.0.0.1:${server.address().port}`
    remote = { allow: [origin] }
  })
  beforeEach(async () => {
    requests = []
    store = await storeWith(':a :n 1 . :b :n 2 . :c :n 3 . GRAPH :g { :a :p "local" }')
  })
  after(() => server.close().closeAllConnections())

  describe('SERVICE', () => {
    const labels = (path, silent = '') =>
      `SELECT ?s ?label { ?s :n [] SERVICE ${silent} <${origin}${path}> { ?s :label ?label } }`

    it('joins with the answer of an endpoint, to which it sends the IRIs to join on', async () => {
      await assertRows(store, labels('/sparql'), [':a "A"', ':b "B"'], { remote })
      assert.deepEqual(
        requests.map(query => query.includes('VALUES')),
        [true, true, false],
      )
    })

    it('sends bindings along', async () => {
      const query = `SELECT ?label { SERVICE <${origin}/sparql> { ?t :label ?label FILTER(?t = ?s) } }`
      await assertRows(store, query, ['"Z"'], { remote, bindings: { s: ex.z } })
    })

    it('takes its endpoint from a variable', async () => {
      const query = `SELECT ?label { SERVICE ?at { :a :label ?label } VALUES ?at { <${origin}/sparql> } }`
      assert.deepEqual(await rowsOf(store, query, { remote }), ['"A"'])
      await rejectsWith(rowsOf(store, 'SELECT * { SERVICE ?at {} }', { remote }), 'INVALID_QUERY')
    })

    it('keeps the blank nodes of two answers apart', async () => {
      const call = `SERVICE <${origin}/sparql> { :z :has ?node }`
      await assertRows(store, `SELECT ?node { ${call} ${call} }`, [], { remote })
    })

    it('calls nothing that is not allowed', async () => {
      await rejectsWith(rowsOf(store, labels('/sparql')), 'REMOTE_NOT_ALLOWED')
      await assertRows(store, labels('/sparql', 'SILENT'), [':a -', ':b -', ':c -'])
      assert.deepEqual(requests, [])
    })

    it('fails with the endpoint, unless it is SILENT', async () => {
      await rejectsWith(rowsOf(store, labels('/gone'), { remote }), 'REMOTE_FAILED')
      await assertRows(store, labels('/gone', 'SILENT'), [':a -', ':b -', ':c -'], { remote })
    })

    it("ends at the query's deadline, also when it is SILENT", () =>
      rejectsWith(rowsOf(store, labels('/silent', 'SILENT'), { remote, timeout: 40 }), 'TIMEOUT'))
  })

  describe('FROM', () => {
    const query = () => `SELECT ?o FROM :g FROM <${origin}/doc> { :a :p ?o }`

    it('fetches a graph that the store lacks, and does not keep it', async () => {
      await assertRows(store, query(), ['"local"', '"fetched"'], { remote })
      assert.equal(await store.countQuads(), 4)
    })

    it('finds a graph empty that it may not fetch', async () => {
      await assertRows(store, query(), ['"local"'])
      assert.deepEqual(requests, [])
    })

    it('serves USING too', async () => {
      const update = `DELETE { ?s :n 1 } INSERT { ?s :n ?o } USING <${origin}/doc> WHERE { ?s :p ?o }`
      await store.update(PROLOGUE + update, { remote })
      await assertRows(store, 'SELECT ?o { :a :n ?o }', ['"fetched"'])
    })
  })

  describe('LOAD', () => {
    it('adds a document to a graph', async () => {
      await store.update(`${PROLOGUE} LOAD <${origin}/doc> INTO GRAPH :h`, { remote })
      assert.deepEqual(showQuads(await store.match(null, null, null, ex.h).toArray()), [
        ':a :p "fetched" :h',
      ])
    })

    it('keeps nothing of a document that fails, also when it is SILENT', async () => {
      await assert.rejects(store.update(`LOAD <${origin}/broken>`, { remote }), {
        name: 'RdfError',
      })
      await store.update(`LOAD SILENT <${origin}/broken>`, { remote })
      assert.equal(await store.countQuads(), 4)
    })

    it('reads neither a file nor an origin that is not allowed', async () => {
      const file = pathToFileURL('package.json')
      await rejectsWith(store.update(`LOAD <${file}>`, { remote }), 'REMOTE_NOT_ALLOWED')
      await rejectsWith(store.update(`LOAD <${origin}/doc>`), 'REMOTE_NOT_ALLOWED')
      assert.deepEqual(requests, [])
    })
  })
})
