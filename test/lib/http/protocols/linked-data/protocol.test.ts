import assert from 'node:assert/strict'
import express from 'express'
import { linkedDataProtocol } from '../../../../../lib/http/protocols/linked-data/protocol.js'
import { sparqlProtocol } from '../../../../../lib/http/protocols/sparql-endpoint/protocol.js'
import { literal, quad } from '../../../../../lib/model/factory.js'
import { createList } from '../../../../../lib/model/list.js'
import { MemoryStore } from '../../../../../lib/store/memory/memory-store.js'
import { RemoteStore } from '../../../../../lib/store/remote/remote-store.js'
import { fetchHandler } from '../../../../../middleware/adapters/fetch/adapter.js'
import { linkedData } from '../../../../../middleware/linked-data.js'
import { listen, send, SERVERS, serveProtocol } from '../../../../support/servers.js'
import { assertIsomorphic, ex, readIndependently, trig } from '../../../../support/terms.js'

const baseIRI = 'http://example.org'

/** A client for some data, served from another host than its IRIs name. */
function serve(data, options = {}) {
  const store = typeof data === 'string' ? new MemoryStore(trig(data)) : data
  const all = { store, baseIRI, ...options }
  const handle = fetchHandler(linkedDataProtocol(all), all)
  const ask = (path, headers = {}) => handle(new Request(`http://local.test${path}`, { headers }))
  async function assertDescribes(path, expected) {
    const response = await ask(path, { accept: 'application/n-quads' })
    assert.equal(response.status, 200, path)
    assertIsomorphic(
      readIndependently(await response.text(), 'application/n-quads'),
      trig(expected),
    )
  }
  return { store, ask, assertDescribes }
}

describe('linkedData', () => {
  for (const serverName of Object.keys(SERVERS)) {
    it(`describes an IRI below its mount point on ${serverName}`, async () => {
      const store = new MemoryStore()
      const server = await serveProtocol(serverName, linkedDataProtocol({ store }), {}, '/kb')
      try {
        await store.load(trig(`<${server.url}/kb/ann> :p 1 .`))
        const { headers, text } = await send(`${server.url}/kb/ann`, {
          headers: { accept: 'text/turtle' },
        })
        assertIsomorphic(
          readIndependently(text, headers['content-type']),
          await store.match().toArray(),
        )
        assert.equal(headers.vary, 'Accept')
        assert.equal((await send(`${server.url}/kb/bob`)).status, 404)
      } finally {
        await server.close()
      }
    })
  }

  it('passes on an unknown IRI, a write and a preflight for another route', async () => {
    const middleware = linkedData({
      store: new MemoryStore(trig(':ann :knows :bob .')),
      baseIRI,
      cors: true,
    })
    const server = await listen(express().use(middleware, (_, response) => response.send('next')))
    const preflight = {
      method: 'OPTIONS',
      headers: { origin: 'https://app.example', 'access-control-request-method': 'GET' },
    }
    try {
      for (const [path, init] of [
        ['/bob'],
        ['/%FF%'],
        ['/ann?x=1'],
        ['/ann', { method: 'PUT' }],
        ['/bob', preflight],
      ]) {
        assert.equal((await send(server.url + path, init)).text, 'next')
      }
      assert.equal((await send(`${server.url}/ann`, preflight)).status, 204)
    } finally {
      await server.close()
    }
  })

  it('follows blank nodes, through cycles and graphs, but not IRIs', async () => {
    const own = ':ann :p _:a, :bob . _:a :p _:b . _:b :p _:a . :g { :ann :q (1 2) }'
    await serve(`${own} :bob :p :ann .`).assertDescribes('/ann', own)
  })

  it('copes with a long list', async () => {
    const { head, quads } = createList(Array.from({ length: 5000 }, (_, index) => literal(index)))
    const response = await serve(new MemoryStore([quad(ex.ann, ex.p, head), ...quads])).ask('/ann')
    assert.equal((await response.text()).trim().split('\n').length, 10_001)
  })

  it('publishes one graph with the option "graph"', async () => {
    const { ask, assertDescribes } = serve(
      ':g { :ann :p 1 } :h { :ann :p 2 . <http://example.org/bob#me> :p 3 }',
      { graph: ex.g },
    )
    await assertDescribes('/ann', ':ann :p 1 .')
    assert.equal((await ask('/bob')).status, 404)
  })

  it('gathers hash IRIs, as the data changes', async () => {
    const own = ':doc :p 1 . :doc\\#a :p 2 . :doc\\# :p 3 .'
    const { store, ask, assertDescribes } = serve(`${own} :doc2\\#a :p 4 .`)
    await assertDescribes('/doc', own)
    await store.load(trig(':doc\\#b :p 5 .'))
    await assertDescribes('/doc', `${own} :doc\\#b :p 5 .`)
    await store.update('DELETE WHERE { ?s ?p 4 }')
    assert.equal((await ask('/doc2')).status, 404)
    await store.compact()
    await assertDescribes('/doc', `${own} :doc\\#b :p 5 .`)
  })

  for (const [path, iri] of [
    ['/caf%C3%A9', '/café'],
    ['/caf%c3%a9', '/caf%C3%A9'],
    ['/caf%C3%A9', '/caf%c3%a9'],
    ['/%F0%9D%84%9E%20x', '/𝄞%20x#it'],
    ['/a%2Fb', '/a%2Fb'],
    ['/%7Eann', '/~ann'],
    ['/Paris_%28Texas%29', '/Paris_(Texas)'],
    ['/item?id=1&x=a%20b', '/item?id=1&x=a%20b'],
    ['/', ''],
  ]) {
    it(`finds <${iri}> at ${path}`, () => {
      const triple = `<${baseIRI}${iri}> :p 1 .`
      return serve(`${triple} <${baseIRI}/a/b> :p 2 .`).assertDescribes(path, triple)
    })
  }

  it('finds an IRI with a Unicode host', () => {
    const triple = '<https://bücher.example/a> :p 1 .'
    return serve(triple, { baseIRI: 'https://bücher.example' }).assertDescribes('/a', triple)
  })

  it('adds incoming links up to the cap', async () => {
    const data = ':ann :p :ann . :a :p :ann, :bob . :b :p :ann . :c :p :ann .'
    await serve(data, { incoming: true }).assertDescribes('/bob', ':a :p :bob .')
    const response = await serve(data, { incoming: 2 }).ask('/ann')
    assert.equal((await response.text()).trim().split('\n').length, 3)
  })

  it('redirects from a thing to its document with 303', async () => {
    const data = '<http://example.org/id/ann> :p 1 . <http://example.org/doc/ann> :p 2 .'
    const { ask, assertDescribes } = serve(`${data} :id\\/list\\#a :p 3 .`, {
      seeOther: { from: '/id/', to: '/doc/' },
    })
    const response = await ask('/id/ann')
    assert.equal(response.status, 303)
    assert.equal(
      new URL(response.headers.get('location'), 'http://local.test/id/ann').href,
      'http://local.test/doc/ann',
    )
    await assertDescribes('/doc/ann', data)
    await assertDescribes('/id/list', ':id\\/list\\#a :p 3 .')
    assert.equal((await ask('/id/bob')).status, 404)
    await serve(':ann :p 1 .', { seeOther: { from: '/', to: '/doc/' } }).assertDescribes(
      '/doc/ann',
      ':ann :p 1 .',
    )
  })

  it('takes a format from the URL where that is turned on, unless it is part of the IRI', async () => {
    const { ask } = serve(':ann :p 1 . :notes.ttl :p 2 .', {
      formatParameter: true,
      extensions: true,
    })
    const typeOf = async path => (await ask(path)).headers.get('content-type').split(';')[0]
    assert.equal(await typeOf('/ann?format=jsonld'), 'application/ld+json')
    assert.equal(await typeOf('/ann.ttl'), 'text/turtle')
    assert.equal(await typeOf('/notes.ttl'), 'application/n-triples')
  })

  it('links a page to its other formats by their extensions', async () => {
    const data =
      ':ann :p 1 . :notes.ttl :p 2 . :a\\/ :p 3 . : :p 4 . <http://example.org/q?id=1> :p 5 .'
    const { ask, assertDescribes } = serve(data, { extensions: true })
    for (const [path, expected] of Object.entries({
      '/ann': ':ann :p 1 .',
      '/ann.html': ':ann :p 1 .',
      '/notes.ttl': ':notes.ttl :p 2 .',
      '/a/': ':a\\/ :p 3 .',
      '/': ': :p 4 .',
      '/q?id=1': '<http://example.org/q?id=1> :p 5 .',
    })) {
      const page = await (await ask(path, { accept: 'text/html' })).text()
      const [, href] = /<a href="([^"]*)" type="application\/n-quads"/.exec(page)
      const { pathname, search } = new URL(href, `http://local.test${path}`)
      assert.match((await ask(pathname + search)).headers.get('content-type'), /n-quads/)
      await assertDescribes(pathname + search, expected)
    }
  })

  it("describes from a service's named graphs too", async () => {
    const store = new MemoryStore(trig(':ann :p 1 . :g { :ann :q [ :r 2 ] }'))
    const server = await serveProtocol('node:http', sparqlProtocol({ store }))
    try {
      await serve(new RemoteStore(server.url)).assertDescribes('/ann', ':ann :p 1; :q [ :r 2 ] .')
    } finally {
      await server.close()
    }
  })

  it('links from page to page on the local server', async () => {
    const { ask } = serve(':a\\/ann :knows :bob .')
    const page = await (await ask('/a/ann', { accept: 'text/html' })).text()
    const links = [...page.matchAll(/<a [^>]*href="([^"]*)"/g)].map(
      ([, href]) => new URL(href, 'http://local.test/a/ann').href,
    )
    assert.ok(links.includes('http://local.test/bob'), String(links))
  })

  it('gives 304 until the description changes', async () => {
    const { store, ask } = serve(':ann :p 1 .')
    const headers = { 'if-none-match': (await ask('/ann')).headers.get('etag') }
    await store.load(trig(':bob :p 1 .'))
    assert.equal((await ask('/ann', headers)).status, 304)
    await store.load(trig(':ann :p 2 .'))
    assert.equal((await ask('/ann', headers)).status, 200)
  })

  it('asks authorize about the IRI in the data, however it was spelt', async () => {
    const { ask } = serve(':ann :p 1 . :bob :p 2 .', {
      authorize: (_, action, { iri }) => action === 'read' && iri !== ex.bob.value,
    })
    assert.deepEqual([(await ask('/ann')).status, (await ask('/%62ob')).status], [200, 403])
  })

  it('stands in front of a SPARQL endpoint', async () => {
    const own = ':doc :p [ :q [ :r 1 ] ] . :doc\\#a :p 2 .'
    const server = await serveProtocol(
      'node:http',
      sparqlProtocol({ store: new MemoryStore(trig(`${own} :bob :p 3 .`)) }),
    )
    await serve(new RemoteStore(server.url))
      .assertDescribes('/doc', own)
      .finally(() => server.close())
  })

  it('refuses bad options', () => {
    const store = new MemoryStore()
    for (const options of [
      { store: undefined },
      { incoming: -1 },
      { graph: 'g' },
      { seeOther: { from: 'id', to: '/doc/' } },
      { baseIRI: 'x' },
    ]) {
      assert.throws(() => linkedData({ store, ...options }), { code: 'INVALID_OPTION' })
    }
  })
})
