import assert from 'node:assert/strict'
import { MemoryStore } from '../../../lib/store/memory/memory-store.js'
import { testManyLinks, testThesaurus } from '../../support/site-contract.js'
import { siteOf } from '../../support/site.js'

describe('the pages of a site', () => {
  testThesaurus(quads => new MemoryStore(quads))
  testManyLinks(quads => new MemoryStore(quads))

  it('sort a list by label across its pages', async () => {
    const lines = Array.from(
      { length: 130 },
      (_, at) => `:i${at} a :T; rdfs:label "N ${130 - at}" .`,
    )
    const { page, ask } = siteOf(lines.join('\n'))
    const first = await page((await page('/-/about')).href('130'))
    assert.equal(first.heading, 'Instances of T 130')
    const second = await page(first.href('Next'))
    assert.deepEqual(
      [first, second].flatMap(each => each.texts('.columns li')),
      lines.map((_, at) => `N ${at + 1}`),
    )
    assert.equal((await ask('/T?incoming=urn:p&page=0')).status, 400)
  })

  it('end a trail at a cycle, and find top classes and concepts that are not stated', async () => {
    const { page } = siteOf(`:a skos:broader :b, :a . :b skos:broader :c . :c skos:broader :a .
      :top skos:narrower :low . :C rdfs:subClassOf :D . :D rdfs:subClassOf :D, <urn:Thing>, [ :on :p ] .`)
    assert.deepEqual((await page('/a')).trails(), ['c > b'])
    assert.deepEqual((await page('/C')).trails(), ['urn:Thing > D'])
    assert.deepEqual((await page('/-/about')).texts('.roots a'), ['top', 'low', 'D', 'C'])
    assert.deepEqual((await page('/p')).row('via On 1'), ['D indirectly'])
  })

  it('show blank nodes in cycles, broken lists and triple terms', async () => {
    const { page } = siteOf(`:a :loop _:x; :broken [ rdf:first 1; rdf:rest :b ]; :none ();
      :says <<( :b :p "c" )>> . _:x :next _:x . :b rdfs:label "Bee" .`)
    const term = await page('/a')
    assert.match(term.row('Loop')[0], /shown above/)
    assert.deepEqual(term.row('Broken', 'li'), ['1 integer', 'then Bee'])
    assert.deepEqual(term.row('None'), ['empty list'])
    assert.deepEqual(term.row('Says'), ['Bee P c'])
  })

  it('link only those parts of a triple term that have a page', async () => {
    const { page } = siteOf(':a :says <<( :a :only <<( :in :says :here )>> )>> .')
    assert.deepEqual((await page('/a')).row('Says', 'dd a'), ['a', 'Says'])
  })

  it('find the title and licence among several schemes, or with no class', async () => {
    const facts = `rdfs:label "Ours"; <http://purl.org/dc/terms/license> [ rdfs:label "Free" ] .`
    const schemes = `:other a skos:ConceptScheme; rdfs:label "Other" . :main a skos:ConceptScheme;`
    for (const subject of [schemes, ':a :p 1 . :b :p 1 . :']) {
      const overview = await siteOf(`${subject} ${facts}`).page('/-/about')
      assert.deepEqual([overview.heading, overview.row('Licence')], ['Ours', ['Free']])
    }
  })

  it('choose the nearest variety of a language', async () => {
    const tags = ['de-AT', 'de', 'en-US', 'en-GB', 'zh-Hans', 'zh-Hant', 'sr-Cyrl', 'sr-Latn']
    const { page } = siteOf(`:a rdfs:label ${tags.map(tag => `"${tag}"@${tag}`).join()} .`)
    for (const [languages, expected] of [
      ['de-CH', 'de'],
      ['de-CH, de-AT;q=0.9', 'de-AT'],
      ['en-AU, en-GB;q=0.9, en;q=0.8', 'en-GB'],
      ['zh-TW, zh;q=0.9', 'zh-Hant'],
      ['zh', 'zh-Hans'],
      ['sr-Latn-RS', 'sr-Latn'],
    ]) {
      assert.equal((await page('/a', { 'accept-language': languages })).heading, expected)
    }
  })

  it("choose the nearest of the reader's languages, and pass over tags that are not valid", async () => {
    const { page } = siteOf(':a rdfs:label "fr"@fr, "GB"@en-GB, "US"@en-US, "ar"@ar--rtl .')
    const headingFor = async (languages, query = '') =>
      (await page(`/a${query}`, { 'accept-language': languages })).heading
    assert.equal(await headingFor('de, fr-CH;q=0.8, en;q=0.5'), 'fr')
    assert.equal(await headingFor('en-US'), 'US')
    assert.equal(await headingFor('*, x_y, fr;q=0'), 'GB')
    assert.equal(await headingFor('fr', '?lang="><'), 'fr')
    assert.deepEqual(
      { ...(await page('/a?lang=ar')).all('h1')[0].attribs },
      { lang: 'ar', dir: 'rtl' },
    )
  })
})
