import assert from 'node:assert/strict'
import fc from 'fast-check'
import { blankNode, literal, namedNode, quad } from '../../../lib/model/factory.js'
import { QuadSet } from '../../../lib/model/quad-set.js'
import { quadKey } from '../../../lib/model/terms.js'

/** Terms of different kinds share their values, and one subject has more quads than a list holds. */
const nodes = ['urn:a', 'urn:b'].flatMap(value => [namedNode(value), blankNode(value)])
const anyQuad = fc
  .tuple(
    fc.constantFrom(...nodes),
    fc.constantFrom(...nodes),
    fc.constantFrom(nodes[0], nodes[1], literal('urn:a'), literal('urn:a', 'en')),
    fc.constantFrom(undefined, nodes[0]),
  )
  .map(terms => quad(...terms))

describe('a set of quads', () => {
  it('holds what a map by key holds, in the same order', () => {
    const step = fc.tuple(fc.constantFrom('add', 'add', 'add', 'delete'), anyQuad)
    const property = fc.property(fc.array(step, { maxLength: 400, size: 'max' }), steps => {
      const [set, byKey] = [new QuadSet(), new Map()]
      for (const [action, each] of steps) {
        const stored = byKey.get(quadKey(each))
        assert.equal(set.get(each), stored)
        if (action === 'add') {
          assert.equal(set.add(each), stored === undefined)
          byKey.set(quadKey(each), stored ?? each)
        } else {
          assert.equal(set.delete(each), stored)
          byKey.delete(quadKey(each))
        }
      }
      assert.deepEqual([...set], [...byKey.values()])
      for (const each of byKey.values()) set.delete(each)
      assert.equal(set.size, 0)
    })
    fc.assert(property, { seed: 7, numRuns: 30 })
  })

  it('compares the loose terms of other libraries alike, with few quads and with many', () => {
    const [node] = nodes
    const [tagged, number] = [quad(node, node, literal('4', 'en')), quad(node, node, 4)]
    const { datatype } = number.object
    const loose = [
      { ...number, object: { termType: 'Literal', value: '4', datatype } },
      { ...number, object: { ...number.object, value: 4 } },
      { ...number, graph: { termType: 'DefaultGraph' } },
    ]
    for (const others of [0, 40]) {
      const set = new QuadSet()
      for (let at = 0; at < others; at++) set.add(quad(node, node, `other ${at}`))
      set.add(tagged)
      set.add(number)
      for (const each of loose) assert.equal(set.get(each), number)
    }
  })
})
