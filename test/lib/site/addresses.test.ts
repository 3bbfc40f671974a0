import assert from 'node:assert/strict'
import { literal, namedNode, quad } from '../../../lib/model/factory.js'
import { rdfs } from '../../../lib/model/vocab/rdfs.js'
import { MemoryStore } from '../../../lib/store/memory/memory-store.js'
import { siteOf } from '../../support/site.js'
import { assertIsomorphic, ex, trig } from '../../support/terms.js'

const ONTOLOGY = `PREFIX o: <http://example.org/onto#>
  <http://example.org/onto> a <http://www.w3.org/2002/07/owl#Ontology>; rdfs:label "Onto" .
  o:A rdfs:label "Ay" . o:B rdfs:label "Bee"; rdfs:subClassOf o:A .`

describe('the addresses of a site', () => {
  it('lead to every term, whatever its name', async () => {
    const plain = [
      'a',
      'a/b/',
      'café',
      '猫',
      'a%20b',
      'na%C3%AFve',
      'P_(T)',
      'a:b',
      'x.ttl',
      'sparqls',
    ]
    const odd = ['', '-/about', '-', '.well-known/void', 'sparql', 'LDP/x', 'a//b', '../up', '.']
    odd.push('q?id=1', 'doc#a', 'doc#b', '100%', 'a%2Fb', 'é%C3%A9', 'with space')
    const names = [...plain, ...odd]
    const store = new MemoryStore(
      names.flatMap((name, at) => [
        quad(ex.index, ex.has, namedNode(`http://example.org/${name}`)),
        quad(namedNode(`http://example.org/${name}`), rdfs.label, literal(`Term ${at}`)),
      ]),
    )
    const options = { title: 'Names', mountPath: '/kb', endpoint: 'sparql', reserved: ['/ldp/'] }
    const { page } = siteOf(store, options)
    const index = await page('/kb/index')
    for (const [at, name] of names.entries()) {
      const href = index.href(`Term ${at}`)
      assert.equal(href.includes('/kb/-/resource?'), odd.includes(name), name)
      const term = await page(href)
      assert.equal(term.heading, `Term ${at}`, name)
      assert.equal(term.href('Overview'), 'http://local.test/kb/-/about')
    }
    assert.equal((await page('/kb/q?id=1&lang=de')).heading, `Term ${names.indexOf('q?id=1')}`)
    assert.equal((await page('/kb/a?utm_source=x')).heading, 'Term 0')
    assert.equal((await page('/kb/P_%28T%29')).heading, 'Term 6')
  })

  it('give each term of a hash namespace a path, and its document the root', async () => {
    const { page, data, site } = siteOf(ONTOLOGY)
    assert.equal((await site.published()).namespace, 'http://example.org/onto#')
    assert.equal((await page('/B')).href('Ay'), 'http://local.test/A')
    assert.equal((await data('/B')).length, 2)
    for (const path of ['/', '/onto', '/onto?format=nquads']) {
      assertIsomorphic(await data(path), trig(ONTOLOGY))
    }
    const document = await page('/onto')
    assert.equal(document.heading, 'Onto')
    assert.deepEqual(
      document.all('.members a').map(({ attribs }) => attribs.id),
      ['A', 'B'],
    )
  })

  it("show a document's only hash IRI as its page", async () => {
    const { page } = siteOf('<http://example.org/ann#me> rdfs:label "Ann" . :b :p 1 . :c :p 1 .')
    assert.equal((await page('/ann')).heading, 'Ann')
  })

  it('publish the namespace that baseIRI names, also at its own path', async () => {
    const { page, ask } = siteOf(':a :p 1 . :b :p 1 . <http://o.test/v/x> rdfs:label "X" .', {
      baseIRI: 'http://o.test/v',
    })
    for (const path of ['/x', '/v/x']) assert.equal((await page(path)).heading, 'X')
    assert.equal((await ask('/a')).status, 404)
  })

  it('keep the mount path in the IRIs where the data has it, as linkedData does', async () => {
    const data = '<http://example.org/kb/a> :p <http://example.org/kb/b> .'
    const { page } = siteOf(data, { baseIRI: 'http://example.org', mountPath: '/kb' })
    assert.equal((await page('/kb/a')).href('b'), 'http://local.test/kb/b')
    assert.equal((await page('/kb')).href('Overview'), 'http://local.test/kb/-/about')
  })

  it('give a page to an IRI that is only an object, a predicate or a graph', async () => {
    const { page, data, ask } = siteOf('<urn:g> { :a <urn:p> <urn:o> }')
    for (const iri of ['urn:o', 'urn:p', 'urn:g']) {
      assert.equal((await page(`/-/resource?iri=${iri}`)).heading, iri)
      assert.equal((await data(`/-/resource?iri=${iri}`))[0].subject.value, ex.a.value)
    }
    for (const iri of ['urn:none', '<b> c']) {
      const missing = await ask(`/-/resource?iri=${iri}`, { accept: 'text/html' })
      assert.equal(missing.status, 404)
      assert.doesNotMatch(await missing.text(), /<b>/)
    }
    assert.equal((await ask('/-/resource')).status, 400)
  })
})
