import assert from 'node:assert/strict'
import express from 'express'
import { Store as N3Store } from 'n3'
import request from 'supertest'
import { MemoryStore } from '../../../lib/store/memory/memory-store.js'
import { site } from '../../../middleware/site.js'
import { siteOf } from '../../support/site.js'
import { assertIsomorphic, ex, trig } from '../../support/terms.js'

const HTML = { accept: 'text/html' }
const DATA = ':a rdfs:label "Ay"@en, "Ah"@de; :p :b .'
const PATHS = ['/', '/a', '/b', '/-/about', '/-/search?q=a', '/-/suggest?q=a', '/-/download']
PATHS.push('/.well-known/void', `/-/resource?iri=${ex.p.value}`, `/b?incoming=${ex.p.value}`)

describe('site', () => {
  it('is whole under a path in Express, and passes on what is not its own', async () => {
    const app = express().use('/kb', site({ store: new MemoryStore(trig(DATA)) }))
    const agent = request(app.use((_, res) => res.status(418).end()))
    const { text } = await agent.get('/kb').set(HTML).expect(200)
    const header = /<header>.*<\/header>/s.exec(text)[0]
    const links = [...header.matchAll(/(?:href|action)="([^"#]+)"/g)]
    assert.equal(links.length, 5)
    for (const [, href] of links) {
      await agent.get(new URL(href, 'http://host/kb').pathname).set(HTML).expect(200, /<h1/)
    }
    for (const path of ['/kb/nothing', '/kb/-/health', '/a']) await agent.get(path).expect(418)
    await agent.post('/kb/a').expect(418)
  })

  it('serves an empty store, and follows its writes', async () => {
    const { store, page, site } = siteOf('')
    assert.deepEqual(await site.published(), { namespace: undefined, example: undefined })
    assert.deepEqual((await page('/')).texts('.figures b'), ['0', '0', '0'])
    await store.load(trig(DATA))
    assert.deepEqual((await site.published()).example, { iri: ex.a.value, path: '/a' })
    assert.equal((await page('/')).texts('.figures li')[0], '3 statements')
  })

  it('gives a tag that changes with the format, language, options and data', async () => {
    const { store, ask } = siteOf(DATA)
    const { headers } = await ask('/a', HTML)
    assert.equal(headers.get('vary'), 'Accept-Language, Accept')
    const known = { ...HTML, 'if-none-match': headers.get('etag') }
    assert.equal((await ask('/a', known)).status, 304)
    assert.equal((await ask('/a', { ...known, accept: 'text/turtle' })).status, 200)
    assert.equal((await ask('/a', { ...known, 'accept-language': 'de' })).status, 200)
    assert.equal((await siteOf(store, { title: 'New' }).ask('/a', known)).status, 200)
    await store.load(trig(':b rdfs:label "Bee" .'))
    assert.equal((await ask('/a', known)).status, 200)
  })

  it('offers all the data, and each graph, for download', async () => {
    const { data, page, ask } = siteOf(':a :p 1 . :g { :b :p 2 }')
    const all = (await page('/-/about')).href('N-Quads')
    assertIsomorphic(await data(all), trig(':a :p 1 . :g { :b :p 2 }'))
    assertIsomorphic(await data(`/-/download?graph=${ex.g.value}`), trig(':g { :b :p 2 }'))
    assert.equal((await ask(`/-/download?graph=${ex.a.value}`)).status, 404)
  })

  it('takes a title, a style sheet, a footer and a public URL', async () => {
    const { page, ask, data } = siteOf(DATA, {
      title: 'A & <B>',
      stylesheet: 'https://cdn.example/site.css',
      footer: '<i>Text</i>',
      workbench: './',
      endpoint: 'sparql',
      publicUrl: 'https://data.example/kb',
    })
    const term = await page('/kb/a')
    assert.deepEqual(
      [term.texts('title'), term.texts('footer')],
      [['Ay · A & <B>'], ['<i>Text</i>']],
    )
    assert.equal(term.href('Workbench'), 'http://local.test/kb/')
    assert.equal(term.all('link').at(-1).attribs.href, 'https://cdn.example/site.css')
    const policy = (await ask('/a', HTML)).headers.get('content-security-policy')
    assert.match(policy, /style-src [^;]* https:\/\/cdn\.example;/)
    const values = (await data('/-/about')).map(({ object }) => object.value)
    assert.ok(values.includes('https://data.example/kb/sparql'))
    const marked = await siteOf(DATA, { footer: { html: '<i>Text</i>' } }).page('/a')
    assert.deepEqual(marked.texts('footer i'), ['Text'])
  })

  it('refuses bad options at set-up', () => {
    const store = new MemoryStore()
    const bad = { baseIRI: 'terms', publicUrl: '/kb', workbench: 'javascript:x', footer: 1 }
    for (const [name, value] of Object.entries({ ...bad, reserved: ['x'], styleSheet: '/a.css' })) {
      assert.throws(() => site({ store, [name]: value }), new RegExp(`"${name}"`))
    }
    assert.throws(
      () => site({ store: new N3Store(), graphAccess: () => () => true }),
      /graphAccess/,
    )
  })

  it('asks authorize before each page, about a term and its document', async () => {
    const { ask } = siteOf(DATA, { authorize: () => false })
    for (const path of [...PATHS, '/-/resource?iri=urn:none']) {
      assert.equal((await ask(path)).status, 403, path)
    }
    const hashes = '<urn:doc#a> :p 1 . <urn:doc#b> :p 1 .'
    for (const [denied, statuses] of [
      ['urn:doc', [403, 403, 403]],
      ['urn:doc#a', [403, 200, 200]],
    ]) {
      const { ask } = siteOf(hashes, { authorize: (_, action, { iri }) => iri !== denied })
      const answers = await Promise.all(['/a', '/b', '/'].map(path => ask(path)))
      assert.deepEqual(
        answers.map(({ status }) => status),
        statuses,
      )
    }
  })

  const OPEN = `:open { ${DATA} }`
  const HIDDEN = `:hidden { :b rdfs:label "a secret"@fr; skos:broader :a; a :Secret . :c :p :b .
    <http://example.org/a#secret> :p 1 . <http://secret.test/1> :p 1 . <http://secret.test/2> :p 1 .
    <http://secret.test/3> :p 1 . <http://secret.test/> a skos:ConceptScheme; rdfs:label "Secret" }`
  const ALL = [
    ...PATHS,
    '/c',
    '/1',
    '/hidden',
    '/-/search?q=secret',
    `/-/download?graph=${ex.hidden.value}`,
  ]

  async function answersOf({ ask }, headers = {}) {
    const answers = []
    for (const path of ALL) {
      for (const accept of ['text/html', 'application/n-triples']) {
        const response = await ask(path, { accept, ...headers })
        answers.push([path, response.status, await response.text()])
      }
    }
    return answers
  }

  it('shows under graphAccess what a store without the hidden graphs would', async () => {
    const graphAccess =
      ({ headers }) =>
      graph =>
        headers.has('authorization') || !graph.equals(ex.hidden)
    const guarded = siteOf(OPEN + HIDDEN, { graphAccess })
    // The first client fills every cache.
    assert.match(JSON.stringify(await answersOf(guarded, { authorization: 'x' })), /a secret/)
    assert.deepEqual(await answersOf(guarded), await answersOf(siteOf(OPEN)))
    assert.equal((await guarded.ask('/a')).headers.get('cache-control'), 'private, no-cache')
  })

  it('shows only the one graph that it is given', async () => {
    const scoped = siteOf(OPEN + HIDDEN, { graph: ex.open })
    assert.deepEqual(await answersOf(scoped), await answersOf(siteOf(DATA)))
  })
})
