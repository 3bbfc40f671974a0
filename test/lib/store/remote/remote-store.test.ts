import assert from 'node:assert/strict'
import { blankNode, literal, quad } from '../../../../lib/model/factory.js'
import { termKey } from '../../../../lib/model/terms.js'
import { MemoryStore, RemoteStore } from '../../../../lib/store/index.js'
import { sparqlEndpoint } from '../../../../middleware/sparql-endpoint.js'
import { listen } from '../../../support/servers.js'
import { describeStoreContract } from '../../../support/store-contract.js'
import {
  assertQuads,
  ex,
  PREFIX,
  q,
  quads,
  write,
} from '../../../support/store-contract/contract.js'

describe('RemoteStore on our own endpoint', () => {
  const behind = new MemoryStore()
  let server
  let requestCount = 0
  before(async () => {
    const endpoint = sparqlEndpoint({ store: behind, writable: true })
    server = await listen((request, response) => {
      requestCount++
      endpoint(request, response)
    })
  })
  after(() => server.close())

  async function emptyStore(options = {}) {
    await behind.update('DROP ALL')
    requestCount = 0
    return new RemoteStore({ endpoint: server.url, ...options })
  }

  // This service keeps literals as they are, so the store must not change them on the way.
  describeStoreContract('RemoteStore', async () => {
    const store = await emptyStore()
    return Object.assign(store, { guarantees: { ...store.guarantees, exactLiterals: true } })
  })
  describeStoreContract('RemoteStore with a defaultGraph', () =>
    emptyStore({ defaultGraph: ex('main') }),
  )

  it('sends a transaction as one request, in the order of its calls', async () => {
    await write(await emptyStore(), async transaction => {
      transaction.add(q('a p b'))
      void transaction.update(`${PREFIX} INSERT { ?o :q ?s } WHERE { ?s :p ?o }`)
      await transaction.deleteMatches(null, ex('p'))
      transaction.add(q('a p c'))
    })
    assert.equal(requestCount, 1)
    await assertQuads(behind.match(), quads('b q a', 'a p c'))
  })

  it('keeps new blank nodes connected, however many triples lie between', async () => {
    const node = blankNode()
    const between = Array.from({ length: 1500 }, (_, at) => q(`a r "${at}"`))
    const store = await emptyStore()
    await store.load([quad(ex('a'), ex('p'), node), ...between, quad(node, ex('q'), ex('b'))])
    assert.equal(await behind.ask(`${PREFIX} ASK { :a :p [ :q :b ] }`), true)
  })

  it('refuses what it cannot do truthfully', async () => {
    const store = await emptyStore()
    await store.update(`${PREFIX} INSERT DATA { [] :p :b }`)
    const [found] = await store.match().toArray()
    const attempts = [
      transaction => transaction.match(found.subject).toArray(),
      transaction => transaction.ask('ASK { ?s ?p ?o }', { bindings: { s: found.subject } }),
      transaction => transaction.delete(found),
      transaction => transaction.add(quad(found.subject, ex('q'), ex('c'))),
      transaction => transaction.deleteMatches(found.subject),
      transaction => transaction.deleteMatches().then(() => transaction.countQuads()),
      transaction => transaction.changeset(),
    ]
    for (const attempt of attempts) {
      await assert.rejects(write(store, attempt), { code: 'MISSING_GUARANTEE' })
    }
    assert.equal(await behind.countQuads(), 1)
  })

  it('keeps the text of a scoped transaction within its graph', async () => {
    const store = await emptyStore()
    await store.load(quads('a p outside', 'a p inside g'))
    const scoped = callback => store.transaction(callback, { writable: true, graph: ex('g') })
    await scoped(transaction =>
      transaction.update(`${PREFIX} INSERT { ?s :q ?o } WHERE { ?s :p ?o }`),
    )
    for (const text of ['DROP ALL', 'DELETE WHERE { GRAPH ?g { ?s ?p ?o } }']) {
      await assert.rejects(
        scoped(transaction => transaction.update(text)),
        { code: 'FORBIDDEN' },
      )
    }
    await assertQuads(behind.match(), quads('a p outside', 'a p inside g', 'a q inside g'))
  })

  describe('gives options the meaning that they have locally', () => {
    const bound = { bindings: { s: ex('a'), v: literal('x') } }
    const cases = [
      ['SELECT * { ?s :p ?o } ORDER BY DESC(?o)', bound],
      ['SELECT ?s ?v (BOUND(?v) AS ?is) {}', bound],
      ['SELECT ?s (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?s', bound],
      ['SELECT ?s (COUNT(*) AS ?n) { ?s :none ?o } GROUP BY ?s', bound],
      ['SELECT ?o { ?s :p ?o MINUS { ?s :q [] } }', bound],
      ['SELECT ?n { VALUES (?s ?n) { (:a 1) (:b 2) (UNDEF 3) } } ORDER BY ?n', bound],
      ['SELECT ?o { { SELECT ?o { ?s :q ?o } } }', bound],
      ['SELECT ?o { { :a ?v ?o } UNION { GRAPH ?v { :a :p ?o } } }', bound],
      ['SELECT * { ?s ?p ?o }', { dataset: { defaultGraphs: [ex('g')], namedGraphs: [] } }],
      ['SELECT * { ?s ?p ?o }', { dataset: { defaultGraphs: [], namedGraphs: [] } }],
    ]
    async function answer(store, text, options) {
      const solutions = await store.select(PREFIX + text, options)
      const rows = await solutions.toArray()
      return rows.map(row => solutions.variables.map(name => row[name] && termKey(row[name])))
    }
    for (const [text, options] of cases) {
      it(text, async () => {
        const store = await emptyStore()
        await store.load(quads('a p b', 'a p c', 'a q d', 'b p e', 'b q f', 'a p b g'))
        assert.deepEqual(await answer(store, text, options), await answer(behind, text, options))
      })
    }
  })

  it('checks its options at once, without repeating them', () => {
    const bad = [
      () => new RemoteStore(),
      () => new RemoteStore('ftp://user:secret@127.0.0.1/'),
      () => new RemoteStore(server.url, { headers: { authorization: 'secret\nx: y' } }),
      () => new RemoteStore(server.url, { credentials: 'user:secret' }),
      () => new RemoteStore(server.url, { retries: -1 }),
      () => new RemoteStore(server.url, { defaultGraph: 'main' }),
      () => new RemoteStore(server.url, { remote: { allow: '*' } }),
    ]
    for (const create of bad) {
      assert.throws(
        create,
        error => error.code === 'INVALID_OPTION' && !/secret/.test(error.message),
      )
    }
  })
})
