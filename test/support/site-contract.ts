import assert from 'node:assert/strict'
import { fileURLToPath } from 'node:url'
import { open } from '../../lib/client/open.js'
import { namedNode, quad } from '../../lib/model/factory.js'
import { skos } from '../../lib/model/vocab/skos.js'
import { voidTerms } from '../../lib/model/vocab/void.js'
import { siteOf } from './site.js'
import { ex } from './terms.js'

export const THESAURUS = fileURLToPath(new URL('../fixtures/thesaurus.ttl', import.meta.url))
const thesaurus = () => open(THESAURUS).toArray()

const GERMAN = { 'accept-language': 'de' }

/** Adds the tests that a site must pass on any store which holds the thesaurus. */
export function testThesaurus(storeOf) {
  let client
  before(async () => (client = siteOf(await storeOf(await thesaurus()))))

  it("show a term in the reader's language, with blank nodes and lists in place", async () => {
    const page = await client.page('/c_4a3', GERMAN)
    assert.equal(page.heading, 'Wildkatze')
    assert.match(page.texts('.lead')[0], /^Eine kleine/)
    assert.deepEqual(page.row('Definition', 'summary'), ['3 in other languages'])
    assert.deepEqual(page.row('Oberbegriffe'), ['Beutegreifer', 'Katzen'])
    assert.deepEqual(page.row('Gewicht in kg'), ['4.5 decimal'])
    assert.deepEqual(page.row('Beute, nach Häufigkeit', 'li'), ['Mäuse', 'Vögel'])
    assert.deepEqual(page.row('Verwandte Begriffe 1'), ['Luchs'])
  })

  it('show a trail for each parent and a tree, in whichever direction they are stated', async () => {
    const page = await client.page('/c_4a3')
    const top = 'Wildlife Thesaurus > Animals'
    assert.deepEqual(page.trails(), [`${top} > Mammals > Cats`, `${top} > Predators`])
    const tree = ['Lynx', 'Wildcat', 'African wildcat', 'European wildcat']
    assert.deepEqual(page.texts('.tree a').slice(4), tree)
    const animals = await client.page(page.href('Animals'))
    assert.deepEqual(animals.texts('.closed'), ['Birds', 'Mammals', 'Predators', 'Habitats'])
  })

  it('keep the chosen language from page to page', async () => {
    const french = await client.page((await client.page('/c_4a3', GERMAN)).href('français'), GERMAN)
    assert.equal((await client.page(french.href('Félins'), GERMAN)).heading, 'Félins')
  })

  it('give a term as data, with its blank nodes and what points at it', async () => {
    const { subject } = (await thesaurus()).find(({ object }) => object.value === 'Wildcat')
    const quads = await client.data('/c_4a3')
    const triples = new Set(
      quads.map(
        ({ subject, predicate, object }) => `${subject.value} ${predicate.value} ${object.value}`,
      ),
    )
    const own = (await thesaurus()).filter(quad => quad.subject.equals(subject))
    assert.equal(triples.size, own.length + 6 + 3)
  })

  it('find names before other text, and a concept by its SKOS-XL label', async () => {
    const { page, data, ask } = client
    const found = (await page('/-/search?q=wildc')).texts('.results a')
    assert.deepEqual(found, ['Wildcat', 'African wildcat', 'European wildcat'])
    assert.deepEqual((await page('/-/search?q=ringed')).texts('.results a'), ['Wildcat'])
    assert.ok((await data('/-/search?q=lynx')).some(({ object }) => object.value === 'Luchs'))
    const [{ label, note, href }] = await (await ask('/-/suggest?q=waldk&lang=fr')).json()
    assert.deepEqual([label, note, href], ['Chat sauvage', 'Waldkatze', '../c_4a3?lang=fr'])
  })

  it('give the same facts in the overview and as VoID', async () => {
    const size = (await thesaurus()).length
    const page = await client.page('/-/about')
    assert.equal(page.heading, 'Wildlife Thesaurus')
    assert.match(page.row('Licence')[0], /publicdomain\/zero/)
    assert.equal(page.texts('.figures b')[0], String(size))
    assert.equal(
      page.texts('.roots a').join(),
      'Animals,Birds,Mammals,Predators,Habitats,Forests,Mountains',
    )
    assert.deepEqual(page.texts('.counts td').slice(0, 2), ['Concept skos:Concept', '15'])

    const quads = await client.data('/.well-known/void')
    const valuesOf = (property, node) =>
      quads
        .filter(
          ({ subject, predicate }) =>
            predicate.value === property.value && node.test(subject.value),
        )
        .map(({ object }) => object.value)
    assert.deepEqual(valuesOf(voidTerms.triples, /#dataset/), [String(size)])
    assert.deepEqual(valuesOf(voidTerms.uriSpace, /#dataset/), ['https://thesaurus.example/id/'])
    assert.deepEqual(valuesOf(voidTerms.entities, /./), ['15', '1', '1'])
  })
}

/** More links than a page reads at once. */
export function testManyLinks(storeOf) {
  it('count and page very many links', async () => {
    const children = Array.from({ length: 2050 }, (_, at) => namedNode(`${ex.c.value}${at}`))
    const quads = children.map(child => quad(child, skos.broader, ex.hub))
    const { page, data } = siteOf(await storeOf([...quads, quad(ex.a, ex.cites, ex.hub)]))
    const hub = await page('/hub')
    assert.equal(hub.row('Narrower 2,050', 'li').length, 24)
    assert.deepEqual(hub.row('via Cites 1'), ['a'])
    assert.ok(hub.all('.tree a').length <= 102)

    const list = hub.href('All 2,050')
    const last = await page(`${list}&page=21`)
    assert.equal(last.texts('.columns li').length, 50)
    assert.deepEqual(last.texts('.pager a'), ['Previous'])
    const before = (await data(last.href('Previous'))).map(({ subject }) => subject.value)
    const after = last.texts('.columns li').map(child => ex(child).value)
    assert.equal(new Set([...before, ...after]).size, 150)
  })
}
