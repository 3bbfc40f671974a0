import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { Readable } from 'node:stream'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import express from 'express'
import { SparqlEndpointFetcher } from 'fetch-sparql-endpoint'
import StreamClient from 'sparql-http-client'
import ParsingClient from 'sparql-http-client/ParsingClient.js'
import { graphStore, literal, MemoryStore, quad, sparqlEndpoint } from '../../middleware/index.js'
import { PREFIX } from '../support/protocols.js'
import { listen } from '../support/servers.js'
import { assertIsomorphic, ex, readIndependently, trig } from '../support/terms.js'

const DATA = ':s :p "žluť + 1"@cs .'
const SELECT = `${PREFIX} SELECT ?o { :s :p ?o }`
const CONSTRUCT = `${PREFIX} CONSTRUCT WHERE { :s :p ?o }`
const INSERT = `${PREFIX} INSERT DATA { :new :p 1 }`
const ASK = `${PREFIX} ASK { :new :p 1 }`

const collect = stream => Readable.from(stream).toArray()

describe('real SPARQL clients', () => {
  let server
  let store

  beforeEach(async () => {
    store = new MemoryStore(trig(DATA))
    server = await listen(
      express()
        .use('/sparql', sparqlEndpoint({ store, writable: true }))
        .use('/with-format', sparqlEndpoint({ store, writable: true, formatParameter: true }))
        .use('/graphs', graphStore({ store, writable: true })),
    )
  })
  afterEach(() => server.close())

  for (const options of [{ method: 'GET' }, { method: 'POST' }, { directPost: true }]) {
    it(`fetch-sparql-endpoint with ${JSON.stringify(options)}`, async () => {
      const client = new SparqlEndpointFetcher(options)
      const url = `${server.url}/sparql`
      const [{ o }] = await collect(await client.fetchBindings(url, SELECT))
      assert.ok(literal('žluť + 1', 'cs').equals(o))
      assertIsomorphic(await collect(await client.fetchTriples(url, CONSTRUCT)), trig(DATA))
      assert.equal(await client.fetchAsk(url, ASK), false)
      await client.fetchUpdate(url, INSERT)
      assert.equal(await client.fetchAsk(url, ASK), true)
    })
  }

  for (const operation of ['get', 'postUrlencoded', 'postDirect']) {
    it(`sparql-http-client with ${operation}`, async () => {
      const url = `${server.url}/sparql`
      const { query } = new ParsingClient({ endpointUrl: url, updateUrl: url })
      const [{ o }] = await query.select(SELECT, { operation })
      assert.ok(literal('žluť + 1', 'cs').equals(o))
      assertIsomorphic(await query.construct(CONSTRUCT, { operation }), trig(DATA))
      assert.equal(await query.ask(ASK, { operation }), false)
      // Its `postDirect` labels an update as a query, which the protocol does not allow.
      await query.update(INSERT)
      assert.equal(await query.ask(ASK, { operation }), true)
    })
  }

  it('sparql-http-client on the Graph Store', async () => {
    const { store: graphs } = new StreamClient({ storeUrl: `${server.url}/graphs` })
    const quads = [1, 2].map(value => quad(ex.s, ex.p, literal(value), ex.g))
    await graphs.put(Readable.from([quads[0]]), { graph: ex.g })
    await graphs.post(Readable.from([quads[1]]), { graph: ex.g })
    assertIsomorphic(await store.match(null, null, null, ex.g).toArray(), quads)
    assertIsomorphic(await collect(graphs.get(ex.g)), quads)
  })

  for (const path of ['/sparql', '/with-format']) {
    it(`SPARQLWrapper on ${path}`, async () => {
      const script = fileURLToPath(new URL('fixtures/sparqlwrapper-client.py', import.meta.url))
      const args = [script, server.url + path, SELECT, CONSTRUCT, INSERT, ASK]
      // Debian's package is for the system's Python, whatever comes first on the path.
      const { stdout } = await promisify(execFile)('/usr/bin/python3', args)
      const { values, graphs, asked } = JSON.parse(stdout)
      assert.deepEqual(values, Array(6).fill('žluť + 1'))
      assert.equal(graphs.length, 4)
      for (const { type, text } of graphs)
        assertIsomorphic(readIndependently(text, type), trig(DATA))
      assert.deepEqual(asked, [false, true])
    })
  }
})
