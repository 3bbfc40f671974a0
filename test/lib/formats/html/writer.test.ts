import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import { Readable } from 'node:stream'
import fc from 'fast-check'
import { DomUtils, parseDocument } from 'htmlparser2'
import { RdfaParser } from 'rdfa-streaming-parser'
import { parse } from '../../../../lib/formats/parse.js'
import { serialize } from '../../../../lib/formats/serialize.js'
import { Dataset } from '../../../../lib/model/dataset.js'
import { blankNode, fromQuad, literal, namedNode, quad } from '../../../../lib/model/factory.js'
import { createList } from '../../../../lib/model/list.js'
import { Solutions } from '../../../../lib/model/solutions.js'
import { RDF_FIRST, RDF_NIL, RDF_REST } from '../../../../lib/model/well-known.js'
import { assertIsomorphic, ex, generateQuads, rejectsWith, trig } from '../../../support/terms.js'

const prefixes = { ex: 'http://example.org/' }
const page = (value, options = {}) => serialize(value, 'html', { prefixes, ...options })

const elements = (html, name) => DomUtils.getElementsByTagName(name, parseDocument(html))
const texts = (html, name) => elements(html, name).map(DomUtils.textContent)
const hrefs = html => elements(html, 'a').map(({ attribs }) => attribs.href)
const titleOf = html => texts(html, 'title')[0]

/** The parser's default profile has every feature on, so it finds the most stray statements. */
async function readRdfa(html) {
  const parser = Readable.from([html]).pipe(new RdfaParser({ baseIRI: 'http://page.example/doc' }))
  return (await parser.toArray()).map(fromQuad)
}

async function assertReadsBack(quads, options = {}) {
  assertIsomorphic(await readRdfa(await page(quads, options)), quads)
}

function chain(length) {
  const nodes = Array.from({ length: length + 1 }, () => blankNode())
  return nodes.slice(1).map((node, at) => quad(nodes[at], ex.next, node))
}

describe('HTML pages', () => {
  describe('RDFa', () => {
    const cases = {
      'lexical forms': ':s :p "007"^^xsd:short, "1.50"^^xsd:double, "2020-01-01", "x"^^:type .',
      'white space': ':s :p "", " ", "  a\\t\\tb\\n\\nc ", "a\\r\\nb", "\\u00a0" .',
      languages: ':s :p "chat"@fr, "chat"@en-gb, "chat" ; rdfs:label "Katze"@de .',
      'control characters': ':s :p "a\\u0007b\\u0085c\\u0096d" .',
      markup: `:s :p "<b>&amp;</b>", "<b>x</b>"^^rdf:XMLLiteral, "<i>'\\""^^rdf:HTML .`,
      lists: ':s :p (1 "two" :three), (1 "two" :three), (), (() (1 (2)) [ :q 3 ]) .',
      'lists that are not well formed':
        ':s :p [ rdf:first 1, 2 ; rdf:rest () ], [ rdf:first 1 ; rdf:rest [ rdf:first 2 ] ] .',
      'a list with a shared tail':
        ':s :p [ rdf:first 1 ; rdf:rest _:t ] ; :q _:t . _:t rdf:first 2 ; rdf:rest () .',
      'shared, empty and cyclic blank nodes':
        ':s :p _:a, [] ; :q _:a . _:a :r 1 . _:x :p _:y . _:y :p _:x . _:z :p _:z .',
      'schemes that look like prefixes':
        '<dc:s> <schema:p> <xsd:o>, <DC:o>, <constructor:o>, "1"^^<rdf:t>, <urn:x:y>, <a+b:c> .',
      'unsafe schemes': '<javascript:s()> <javascript:p()> <javascript:o()>, <data:text/html,x> .',
      'ampersands in IRIs': `<http://example.org/?a&copy=1&amp;b='> :p <mailto:a@example.org> .`,
    }
    for (const [name, text] of Object.entries(cases)) {
      it(`reads back ${name}`, () => assertReadsBack(trig(text)))
    }

    it('adds nothing for the page’s own links', () =>
      assertReadsBack(trig(':s :p :o . :o rdfs:label "O" .'), {
        documentIRI: 'http://page.example/s',
        localLinks: { 'http://example.org/': '/' },
        alternates: [{ name: 'Turtle', mediaType: 'text/turtle', href: '?format=ttl' }],
      }))

    it('reads back dot segments and IPv6 hosts, with our own reader', async () => {
      const iris = ['http://example.org/a/../b', 'http://[::1]/./p'].map(iri => namedNode(iri))
      const quads = iris.map(iri => quad(iri, iri, iri))
      assertIsomorphic(await parse(await page(quads), { format: 'html' }).toArray(), quads)
    })

    it('reads back any small graph', async () => {
      const node = fc.constantFrom(ex.a, ex.b, RDF_NIL, ...[...'wxyz'].map(name => blankNode(name)))
      const text = fc.string({ unit: 'grapheme' })
      const value = fc.oneof(
        node,
        node,
        text.map(content => literal(content)),
        text.map(content => literal(content, 'de')),
      )
      const statement = fc.tuple(node, fc.constantFrom(ex.p, RDF_FIRST, RDF_REST), value)
      const graph = fc.array(statement).map(all => new Dataset(all.map(terms => quad(...terms))))
      await fc.assert(
        fc.asyncProperty(graph, quads => assertReadsBack(quads)),
        { seed: 9, numRuns: 150 },
      )
    })

    it('shows named graphs, and reads back their union', async () => {
      const html = await page(trig(':g { :s :p _:a } :s :q 1 . :h { _:a :r 2 }'))
      assert.deepEqual(texts(html, 'h2'), ['Graph ex:g', 'Graph ex:h'])
      assertIsomorphic(await readRdfa(html), trig(':s :p _:a ; :q 1 . _:a :r 2 .'))
    })

    it('shows what it cannot carry, leaves it out, and says so', async () => {
      const html = await page([
        quad(ex.s, ex.p, literal('kept')),
        quad(ex.s, ex.p, literal('שלום', { language: 'he', direction: 'rtl' })),
        quad(ex.s, ex.p, literal('a\0b')),
        quad(ex.s, ex.p, quad(ex.a, ex.b, literal('c'))),
        quad(ex.s, namedNode('http://example.org/a\u00a0http://example.org/b'), literal('split')),
      ])
      assertIsomorphic(await readRdfa(html), trig(':s :p "kept" .'))
      const values = ['kept', 'שלום he--rtl', 'a␀b', '<<( ex:a ex:b c )>>', 'split']
      assert.deepEqual(texts(html, 'dd'), values)
      assert.match(texts(html, 'footer')[0], /leaves out 4 statements/)
    })
  })

  describe('title', () => {
    const people = trig(':a rdfs:label "Ann" ; :knows :b . :b rdfs:label "Bo" ; :knows :a .')

    it('is the label, in English if there is one', async () => {
      assert.equal(titleOf(await page(trig(':s rdfs:label "Katze"@de, "Cat"@en .'))), 'Cat')
    })

    it('is the prefixed name of a resource with no label', async () => {
      assert.equal(titleOf(await page(trig(':s :p [ rdfs:label "inner" ] .'))), 'ex:s')
    })

    it('is that of the resource at the document’s URL', async () => {
      const localLinks = { 'http://example.org/': '/kb/' }
      for (const documentIRI of [
        'http://example.org/b',
        'http://localhost/kb/b.html?format=html',
      ]) {
        assert.equal(titleOf(await page(people, { documentIRI, localLinks })), 'Bo')
      }
    })

    it('follows a fragment, and a primary topic', async () => {
      const me = ':x :p <http://example.org/doc#me> . <http://example.org/doc#me> rdfs:label "Me" .'
      const topic = ':doc <http://xmlns.com/foaf/0.1/primaryTopic> <http://example.org/doc#me> .'
      for (const text of [me, me + topic]) {
        const html = await page(trig(text), { documentIRI: ex.doc.value })
        assert.equal(titleOf(html), 'Me')
        assert.equal(elements(html, 'section')[0].attribs.id, 'me')
      }
    })

    it('does not pass a collection off as its first member', async () => {
      assert.equal(titleOf(await page(people)), 'Ann and 1 other')
    })

    it('can be given', async () => {
      assert.equal(titleOf(await page(people, { title: 'A </title> B' })), 'A </title> B')
    })
  })

  describe('links', () => {
    it('are made only for safe schemes', async () => {
      const unsafe = [
        'javascript:a()',
        'JavaScript:a()',
        'data:text/html,a',
        'vbscript:a',
        'file:///a',
      ]
      const objects = [...unsafe, 'mailto:a@example.org'].map(iri => namedNode(iri))
      const html = await page(objects.map(object => quad(ex.s, ex.p, object)))
      assert.deepEqual(hrefs(html), [ex.s.value, ex.p.value, 'mailto:a@example.org'])
      assert.deepEqual(texts(html, 'dd').slice(0, unsafe.length), unsafe)
    })

    it('lead to the local copy, but never to a script', async () => {
      const localLinks = { 'http://example.org/': '/kb/', 'urn:x:': '' }
      const html = await page(trig(':s :p <urn:x:javascript:a()> .'), { localLinks })
      assert.deepEqual(hrefs(html), ['/kb/s', '/kb/p'])
    })

    it('offer the other formats', async () => {
      const alternates = [{ name: 'Turtle', mediaType: 'text/turtle', href: 's.ttl?a="b"' }]
      const html = await page([], { alternates })
      assert.deepEqual([hrefs(html), texts(html, 'nav')], [['s.ttl?a="b"'], ['Turtle']])
    })
  })

  it('keeps markup in the data as text', async () => {
    const markup = '"><script>alert(1)</script><img src=x>'
    const html = await page([
      quad(ex.s, namedNode('http://xmlns.com/foaf/0.1/name'), literal(markup)),
    ])
    assert.deepEqual([...elements(html, 'script'), ...elements(html, 'img')], [])
    assert.deepEqual(
      [titleOf(html), ...texts(html, 'h1'), ...texts(html, 'dd')],
      Array(3).fill(markup),
    )
  })

  it('refuses or encodes an IRI that no syntax allows', async () => {
    const quads = [quad(ex.s, ex.p, namedNode('http://example.org/a b'))]
    await rejectsWith(page(quads), 'INVALID_TERM', /a b/)
    const encoded = await readRdfa(await page(quads, { invalidIris: 'encode' }))
    assertIsomorphic(encoded, trig(':s :p <http://example.org/a%20b> .'))
  })

  it('brings a policy that allows its own style and nothing else', async () => {
    const html = await page([])
    const hash = createHash('sha256').update(texts(html, 'style')[0]).digest('base64')
    const policy = elements(html, 'meta').find(meta => meta.attribs['http-equiv']).attribs.content
    assert.ok(policy.startsWith(`default-src 'none'; style-src 'sha256-${hash}';`))
  })

  it('gives the same bytes however the blank nodes are labelled', async () => {
    const text = ':s :p [ :q (1 2) ], [] .'
    assert.equal(await page(trig(text)), await page(trig(text)))
  })

  it('nests blank nodes and lists in place', async () => {
    const html = await page(trig(':s :address [ :city "Oslo" ] ; :steps ("a" "b") .'))
    assert.equal(elements(html, 'section').length, 1)
    assert.deepEqual(texts(html, 'li'), ['a', 'b'])
  })

  describe('large data', () => {
    it('says that it shows a part, and stops the source', async () => {
      let isStopped = false
      function* endless() {
        try {
          yield* generateQuads(Infinity)
        } finally {
          isStopped = true
        }
      }
      const html = await page(endless(), { maxPageRows: 10 })
      assert.match(html, /only the first 10 statements/)
      assertIsomorphic(await readRdfa(html), [...generateQuads(10)])
      assert.ok(isStopped)
    })

    it('does not call a page that is just full partial', async () => {
      assert.doesNotMatch(await page([...generateQuads(10)], { maxPageRows: 10 }), /only the first/)
    })

    it('reads back a chain deeper than it nests', () => assertReadsBack(chain(23)))

    it('writes long chains, lists and broken lists', async () => {
      const list = createList(Array.from({ length: 5000 }, (_, at) => literal(at)))
      const listed = [quad(ex.s, ex.p, list.head), ...list.quads]
      const broken = listed.filter(({ object }) => !RDF_NIL.equals(object))
      for (const quads of [chain(10_000), listed, broken]) {
        const html = await page(quads, { maxPageRows: Infinity })
        assert.equal(html.match(/ property="http/g).length, quads.length)
      }
    })
  })

  describe('results', () => {
    const solutions = rows => Solutions.fromRows(['a', '__proto__'], () => [rows])

    it('are a table', async () => {
      const html = await page(
        solutions([
          [ex.s, literal('<b>', 'en')],
          [namedNode('javascript:a()'), undefined],
          [blankNode('x'), literal(1)],
        ]),
      )
      assert.deepEqual(texts(html, 'th'), ['a', '__proto__'])
      const cells = ['ex:s', '<b> en', 'javascript:a()', '', '_:b1', '1 xsd:integer']
      assert.deepEqual(texts(html, 'td'), cells)
      assert.deepEqual(hrefs(html), [ex.s.value])
    })

    it('say when they are only a part', async () => {
      const html = await page(solutions(Array(3).fill([ex.s, ex.o])), { maxPageRows: 2 })
      assert.match(html, /only the first 2 results/)
      assert.equal(elements(html, 'td').length, 4)
    })

    it('show a boolean', async () => {
      assert.equal(texts(await page(false), 'main')[0].trim(), 'false')
    })
  })
})
