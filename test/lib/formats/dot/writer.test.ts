import assert from 'node:assert/strict'
import { instance } from '@viz-js/viz'
import { DomUtils, parseDocument } from 'htmlparser2'
import { serialize } from '../../../../lib/formats/serialize.js'
import { literal, namedNode, quad } from '../../../../lib/model/factory.js'
import { ex, rejectsWith, trig } from '../../../support/terms.js'

const toDot = quads => serialize(quads, 'dot', { prefixes: { ex: 'http://example.org/' } })

describe('DOT', () => {
  let graphviz
  before(async () => (graphviz = await instance()))

  /** The graph as Graphviz itself understands it. */
  async function drawn(quads) {
    const { objects = [], edges = [] } = graphviz.renderJSON(await toDot(quads))
    const labelOf = id => objects[id].label
    return {
      edges: edges.map(edge => `${labelOf(edge.tail)} ${edge.label} ${labelOf(edge.head)}`).sort(),
      nodes: objects.filter(object => !object.nodes).length,
      clusters: objects
        .filter(object => object.nodes)
        .map(cluster => [cluster.label, ...cluster.nodes.map(labelOf)]),
    }
  }

  async function svgTexts(quads) {
    const svg = graphviz.renderString(await toDot(quads), { format: 'svg' })
    const document = parseDocument(svg, { xmlMode: true })
    return DomUtils.getElementsByTagName('text', document).map(DomUtils.textContent)
  }

  it('draws a resource once, and a value each time it is used', async () => {
    const { edges, nodes } = await drawn(trig(':a :p :b, "x" . :b :p "x", [] .'))
    assert.deepEqual(edges, ['ex:a ex:p ex:b', 'ex:a ex:p x', 'ex:b ex:p _:b1', 'ex:b ex:p x'])
    assert.equal(nodes, 5)
  })

  it('draws an empty graph', async () => {
    assert.deepEqual(await drawn([]), { edges: [], nodes: 0, clusters: [] })
  })

  it('frames each named graph, in whatever order its quads come', async () => {
    const { clusters, nodes } = await drawn(trig(':g { :a :p :b } :a :p :c . :g { :b :p :d }'))
    assert.deepEqual(clusters, [['ex:g', 'ex:a', 'ex:b', 'ex:d']])
    assert.equal(nodes, 5)
  })

  it('shows languages, datatypes and triple terms', async () => {
    const texts = await svgTexts([
      ...trig(':a :p "chat"@fr, 7 .'),
      quad(ex.a, ex.p, quad(ex.s, ex.p, literal('o'))),
    ])
    for (const text of ['(fr)', '(xsd:integer)', '<<( ex:s ex:p "o" )>>']) {
      assert.ok(texts.includes(text), text)
    }
  })

  for (const text of ['"] x [URL="javascript:a()', '\\N \\G \\l \\', '&amp; &x; <b>', '{a|b}']) {
    it(`shows ${text} as it is`, async () => {
      assert.deepEqual(await svgTexts([quad(ex.s, ex.p, literal(text))]), ['ex:s', text, 'ex:p'])
    })
  }

  it('copes with control characters and with very long terms', async () => {
    const long = 'x'.repeat(50_000)
    const texts = await svgTexts([
      quad(namedNode(`data:,${long}`), ex.p, literal(`\0\u0007${long}`)),
    ])
    assert.deepEqual(
      texts.map(text => text.length),
      [...Array(8).fill(60), 'ex:p'.length],
    )
    assert.ok(texts[4].startsWith('\ufffd\ufffdxxx'))
  })

  it('refuses an IRI that no syntax allows', () =>
    rejectsWith(toDot([quad(ex.s, ex.p, namedNode('http://example.org/"'))]), 'INVALID_TERM'))

  it('breaks long text that has no spaces, and loses none of it', async () => {
    const texts = await svgTexts([quad(ex.s, ex.p, literal('𠮷'.repeat(70)))])
    assert.deepEqual(
      texts.filter(text => text.includes('𠮷')),
      ['𠮷'.repeat(60), '𠮷'.repeat(10)],
    )
  })
})
