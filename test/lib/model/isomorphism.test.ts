import assert from 'node:assert/strict'
import fc from 'fast-check'
import { blankNode, literal, namedNode, quad } from '../../../lib/model/factory.js'
import { isomorphic } from '../../../lib/model/isomorphism.js'
import { createList } from '../../../lib/model/list.js'

const p = namedNode('urn:p')
const q = namedNode('urn:q')
const node = label => blankNode(String(label))
const range = length => Array.from({ length }, (_, index) => index)
const arcs = pairs => pairs.map(([from, to]) => quad(node(from), p, node(to)))
const cycle = (name, length) => arcs(range(length).map(i => [name + i, name + ((i + 1) % length)]))
const withHub = quads => [...quads, ...quads.map(({ subject }) => quad(node('hub'), q, subject))]

/** Both of these are strongly regular with parameters (16, 6, 2, 2). */
function torus(name, steps) {
  const at = (x, y) => `${name}${x % 4},${y % 4}`
  return arcs(
    range(16).flatMap(i => steps.map(([x, y]) => [at(i >> 2, i), at((i >> 2) + x, i + y)])),
  )
}
const rook = name =>
  torus(name, [
    [0, 1],
    [0, 2],
    [0, 3],
    [1, 0],
    [2, 0],
    [3, 0],
  ])
const shrikhande = name =>
  torus(name, [
    [0, 1],
    [0, 3],
    [1, 0],
    [3, 0],
    [1, 1],
    [3, 3],
  ])

function permutations(items) {
  if (items.length === 0) return [[]]
  return items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map(r => [item, ...r]))
}

describe('isomorphic', () => {
  it('compares sets, whatever their order and repeats', () => {
    const [one, two] = [quad(p, p, literal(1)), quad(p, p, node('a'))]
    assert.ok(isomorphic([], []))
    assert.ok(isomorphic([one, two, one], new Set([quad(p, p, node('b')), one])))
    assert.ok(!isomorphic([one, two], [one]))
    assert.ok(!isomorphic([one], [two]))
    assert.ok(!isomorphic([two], [one]))
  })

  it('compares literals as terms', () => {
    const withValue = value => [quad(node('a'), p, value)]
    assert.ok(!isomorphic(withValue(literal('01', q)), withValue(literal('1', q))))
    assert.ok(!isomorphic(withValue(literal('a', 'en')), withValue(literal('a', 'fr'))))
  })

  it('uses one mapping for graph names, triple terms and the rest', () => {
    const data = (subject, inner, graph) => [
      quad(node(subject), p, quad(node(inner), p, q), node(graph)),
    ]
    assert.ok(isomorphic(data('a', 'a', 'b'), data('x', 'x', 'y')))
    assert.ok(!isomorphic(data('a', 'a', 'b'), data('x', 'y', 'y')))
    assert.ok(!isomorphic(data('a', 'b', 'a'), data('x', 'y', 'z')))
  })

  it('tells regular graphs apart', () => {
    const triangles = [...cycle('a', 3), ...cycle('b', 3)]
    assert.ok(!isomorphic(cycle('a', 6), triangles))
    assert.ok(!isomorphic(withHub(cycle('a', 6)), withHub(triangles)))
    assert.ok(!isomorphic(rook('a'), shrikhande('a')))
    assert.ok(isomorphic([...rook('a'), ...shrikhande('b')], [...shrikhande('c'), ...rook('d')]))
  })

  it('does not try every arrangement of parts that look alike', () => {
    const rooks = range(20).flatMap(i => rook(`r${i}-`))
    const odd = withHub([...shrikhande('s'), ...rooks])
    assert.ok(!isomorphic(odd, withHub([...rooks, ...rook('s')])))
    assert.ok(isomorphic(odd, withHub([...rooks, ...shrikhande('t')])))
  })

  it('copes with long lists, long cycles and many identical nodes', () => {
    const zeros = range(4000).map(() => literal(0))
    assert.ok(isomorphic(createList(zeros).quads, createList(zeros).quads.reverse()))
    assert.ok(!isomorphic(createList([p, ...zeros]).quads, createList([...zeros, p]).quads))
    assert.ok(!isomorphic(cycle('a', 4000), [...cycle('a', 2000), ...cycle('b', 2000)]))
    const star = () => zeros.map(() => quad(node('hub'), p, blankNode()))
    assert.ok(isomorphic(star(), star()))
  })

  it('agrees with trying every mapping', () => {
    const nodes = range(6)
    const mappings = permutations(nodes)
    const shuffle = fc.constantFrom(...mappings)
    // Every node has the same degree in these, so that refinement alone decides little.
    const graph = fc.tuple(shuffle, shuffle).map(both => both.flatMap(to => [...to.entries()]))
    const text = pairs => [...new Set(pairs.map(String))].sort().join(' ')
    const rename = (pairs, mapping) => pairs.map(pair => pair.map(end => mapping[end]))
    fc.assert(
      fc.property(graph, graph, shuffle, (left, right, renaming) => {
        const expected = mappings.some(mapping => text(rename(left, mapping)) === text(right))
        assert.equal(isomorphic(arcs(left), arcs(right)), expected)
        assert.ok(isomorphic(arcs(left), arcs(rename(left, renaming)).reverse()))
      }),
      { seed: 7, numRuns: 60 },
    )
  })

  it('refuses quads that are still to come', () => {
    assert.throws(() => isomorphic([], Promise.resolve([])), { code: 'INVALID_ARGUMENT' })
  })
})
