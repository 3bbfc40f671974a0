import assert from 'node:assert/strict'
import { Dataset } from '../../../lib/model/dataset.js'
import { blankNode, literal, namedNode, quad } from '../../../lib/model/factory.js'
import { createList, readList } from '../../../lib/model/list.js'
import { RDF_FIRST, RDF_NIL, RDF_REST } from '../../../lib/model/well-known.js'

const [a, b] = [blankNode('a'), blankNode('b')]
const graph = namedNode('urn:graph')
const first = (cell, value) => quad(cell, RDF_FIRST, literal(value))
const rest = (cell, next) => quad(cell, RDF_REST, next)

describe('RDF lists', () => {
  it('makes rdf:nil of no items, and reads it as none', () => {
    assert.deepEqual(createList([]), { head: RDF_NIL, quads: [] })
    assert.deepEqual(readList(new Dataset(), RDF_NIL), [])
  })

  it('reads back a long list with repeats', () => {
    const items = Array.from({ length: 12_000 }, (_, index) => literal(index % 3))
    const { head, quads } = createList(items)
    assert.equal(quads.length, 24_000)
    assert.deepEqual(readList(new Dataset(quads), head), items)
  })

  it('keeps to the graph that it is given', () => {
    const { head, quads } = createList([a], { graph })
    assert.deepEqual(readList(new Dataset(quads), head), [a])
    const crowded = new Dataset([...quads, first(head, 'other')])
    assert.deepEqual(readList(crowded, head, { graph }), [a])
  })

  const faults = {
    'cell 0 has no rdf:first': [rest(a, RDF_NIL)],
    'cell 1 has no rdf:rest': [first(a, 1), rest(a, b), first(b, 2)],
    'cell 0 has 2 values of rdf:first': [first(a, 1), first(a, 2), rest(a, RDF_NIL)],
    'cell 2 is _:a again, which makes a cycle': [first(a, 1), rest(a, b), first(b, 2), rest(b, a)],
    'cell 1 is "x", not an IRI or a blank node': [first(a, 1), rest(a, literal('x'))],
  }
  for (const [fault, quads] of Object.entries(faults)) {
    it(`says that ${fault}`, () => {
      assert.throws(() => readList(new Dataset(quads), a), {
        code: 'INVALID_LIST',
        message: `The list that starts at _:a is malformed: ${fault}`,
      })
    })
  }

  it('refuses items that are not terms, and a source that cannot be read at once', () => {
    assert.throws(() => createList([1, 'a']), { code: 'INVALID_ARGUMENT' })
    const store = { async *match() {} }
    assert.throws(() => readList(store, a), { code: 'INVALID_ARGUMENT' })
  })
})
