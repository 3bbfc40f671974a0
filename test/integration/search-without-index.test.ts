import assert from 'node:assert/strict'
import { Store } from 'n3'
import { literal, namedNode, quad } from '../../lib/model/index.js'
import { MemoryStore, RemoteStore } from '../../lib/store/index.js'
import { searchAnyStore } from '../../lib/store/search/any-store.js'
import { asStore } from '../../lib/store/source/source-store.js'
import { sparqlEndpoint } from '../../middleware/sparql-endpoint.js'
import { listen } from '../support/servers.js'

const iri = name => namedNode(`urn:${name}`)
const HOSTILE = '") } ; DROP ALL # \\u0022 .*'

describe('A search on a store with no index', () => {
  const quads = [
    ...Array.from({ length: 1100 }, (_, at) => quad(iri(at), iri('note'), literal(`a tom ${at}`))),
    quad(iri('tom'), iri('label'), literal('Tom'), iri('g')),
    quad(iri('a'), iri('label'), literal('Wild cat', 'en-gb')),
    quad(iri('b'), iri('label'), literal('wild cattle', 'de'), iri('g')),
    quad(iri('c'), iri('note'), literal('bewildered bobcat')),
    quad(iri('d'), iri('note'), literal(HOSTILE)),
  ]
  const local = new MemoryStore(quads)
  let server
  before(async () => (server = await listen(sparqlEndpoint({ store: local }))))
  after(() => server.close())

  for (const [name, open] of [
    ['a service', () => new RemoteStore(server.url)],
    ["another library's source", () => asStore(new Store(quads))],
  ] as const) {
    it(`gives the hits of a local store, on ${name}`, async () => {
      for (const [text, options, count] of [
        ['WILD ca', {}, 2],
        ['wild', { language: 'en' }, 1],
        ['wild', { language: ['', 'de'], predicates: [iri('label'), 'urn:> {'] }, 1],
        ['wild', { predicates: [] }, 0],
        ['tom', { limit: 1 }, 1],
        [HOSTILE, {}, 1],
      ] as const) {
        const hits = await open().transaction(data => searchAnyStore(data, text, options))
        assert.equal(hits.length, count, text)
        assert.deepEqual(hits, await searchAnyStore(local, text, options))
      }
    })
  }
})
