import assert from 'node:assert/strict'
import { Store as N3Store } from 'n3'
import { MemoryStore } from '../../../../lib/store/memory/memory-store.js'
import { siteOf, SKOS } from '../../../support/site.js'
import { assertIsomorphic, ex, trig } from '../../../support/terms.js'

const OPEN = `:top a :Kind; skos:prefLabel "Cat family" .
  :open a :Kind; skos:prefLabel "Open cat"; skos:broader :top; :has [ :value 1 ] .`
const REFUSED = `:secret a :Kind; skos:prefLabel "Secret cat"; skos:broader :top; skos:related :open;
  skos:topConceptOf :top; :has [ rdfs:label "Secret cat's part"; :near :open ] .`
const TYPE = encodeURIComponent('http://www.w3.org/1999/02/22-rdf-syntax-ns#type')
const PATHS = ['/top', '/open', '/Kind', `/Kind?incoming=${TYPE}`, '/has', '/near', '/-/about']
PATHS.push('/-/search?q=cat', '/-/search?q=part', '/-/suggest?q=cat')

const authorize = async ({ headers }, _, { iri }) => headers.has('cookie') || !/secret/.test(iri)

describe('a site under authorize', () => {
  for (const Store of [MemoryStore, N3Store]) {
    it(`leaves a refused term out of other pages, on ${Store.name}`, async () => {
      const { ask, page } = siteOf(new Store(trig(SKOS + OPEN + REFUSED)), { authorize })
      for (const path of PATHS) {
        let forOwner = ''
        for (const accept of ['text/html', 'application/n-triples']) {
          forOwner += await (await ask(path, { accept, cookie: 'owner' })).text()
          const response = await ask(path, { accept })
          assert.equal(response.status, 200, path)
          assert.doesNotMatch(await response.text(), /secret/i, path)
        }
        assert.match(forOwner, /secret/i, path)
      }
      assert.deepEqual((await page('/Kind')).row('Instances 2', 'li'), ['Cat family', 'Open cat'])
      assert.deepEqual((await page('/-/search?q=cat')).texts('.results a').sort(), [
        'Cat family',
        'Open cat',
      ])
    })
  }

  it("shows a term's own link to a refused one, with no label and no trail", async () => {
    const { page } = siteOf(`${REFUSED} :low skos:broader :secret .`, { authorize })
    const low = await page('/low')
    assert.deepEqual([low.row('Broader'), low.trails()], [['secret'], []])
  })

  it('leaves a refused term out of its document', async () => {
    const { page, data } = siteOf(
      '<urn:doc#a> :p 1 . <urn:doc#b> :p 2 . <urn:doc#secret> :p [ :q 3 ] .',
      { authorize },
    )
    assert.deepEqual((await page('/')).texts('.members li'), ['a', 'b'])
    assert.deepEqual((await data('/')).map(({ object }) => object.value).sort(), ['1', '2'])
  })

  it("downloads the whole of another library's store, which it reads twice", async () => {
    const { data } = siteOf(new N3Store(trig(SKOS + OPEN)), { authorize })
    assertIsomorphic(await data('/-/download'), trig(SKOS + OPEN))
  })

  it('refuses a download that has a refused subject or graph', async () => {
    for (const hidden of [REFUSED, ':secret { :a :p 1 }']) {
      const { ask } = siteOf(`:g { ${OPEN} } ${hidden}`, { authorize })
      assert.equal((await ask('/-/download')).status, 403)
      assert.equal((await ask('/-/download', { cookie: 'owner' })).status, 200)
      assert.equal((await ask(`/-/download?graph=${ex.g.value}`)).status, 200)
    }
  })

  it('gives no 304 for a page that the client may now see more of', async () => {
    const { ask } = siteOf(OPEN + REFUSED, { authorize })
    const known = { 'if-none-match': (await ask('/top')).headers.get('etag') }
    assert.equal((await ask('/top', known)).status, 304)
    assert.equal((await ask('/top', { ...known, cookie: 'owner' })).status, 200)
  })

  it('asks about an IRI once, and about no more if the hook ignores it', async () => {
    const asked = []
    await siteOf(OPEN, { authorize: (_, action, { iri }) => asked.push(iri) > 0 }).page('/top')
    assert.ok(asked.includes(ex.open.value))
    assert.equal(new Set(asked).size, asked.length)
    let calls = 0
    await siteOf(OPEN, { authorize: () => ++calls > 0 }).page('/top')
    assert.equal(calls, 1)
  })

  it('takes a thrown 401 for a refusal, and any other error for a failure', async () => {
    const statusWith = async error => {
      const throwing = (_, action, { iri }) => iri !== ex.secret.value || Promise.reject(error)
      const { ask } = siteOf(OPEN + REFUSED, { authorize: throwing, onError() {} })
      return (await ask('/-/search?q=cat')).status
    }
    assert.equal(await statusWith(Object.assign(new Error('Log in'), { status: 401 })), 200)
    assert.equal(await statusWith(new Error('No database')), 500)
  })
})
