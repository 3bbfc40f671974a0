import assert from 'node:assert/strict'
import fc from 'fast-check'
import N3 from 'n3'
import { Dataset } from '../../../lib/model/dataset.js'
import { defaultGraph, literal, quad } from '../../../lib/model/factory.js'
import { awkwardQuads } from '../../support/arbitraries.js'
import { ex, trig } from '../../support/terms.js'

describe('Dataset', () => {
  it('says what to do when it is given a stream', () => {
    const stream = (async function* () {})()
    assert.throws(() => new Dataset(stream), { code: 'INVALID_ARGUMENT', message: /toArray/ })
  })

  it("is a set, whichever library's terms it is given", () => {
    const theirs = N3.DataFactory.quad(ex.s, ex.p, N3.DataFactory.literal('a', 'en'))
    const dataset = new Dataset([quad(ex.s, ex.p, literal('a', 'EN')), theirs])
    assert.deepEqual([dataset.size, dataset.has(theirs)], [1, true])
    assert.equal(dataset.delete(theirs).size, 0)
  })

  it('keeps apart literals that differ only in form, datatype or direction', () => {
    assert.equal(
      new Dataset(trig(':s :p 7, 007, "7", "7"^^xsd:short, "7"@ar, "7"@ar--rtl .')).size,
      6,
    )
  })

  it('matches the default graph only when asked', () => {
    const dataset = new Dataset(trig(':s :p 1 . :g { :s :p 2 }'))
    assert.deepEqual(
      [dataset.match(ex.s).size, dataset.match(null, null, null, defaultGraph()).size],
      [2, 1],
    )
  })

  it('matches as a scan would, also after changes', () => {
    const property = fc.property(
      awkwardQuads,
      awkwardQuads,
      fc.subarray(['subject', 'predicate', 'object', 'graph']),
      (first, later, bound) => {
        const dataset = new Dataset(first)
        for (const [at, each] of later.entries()) {
          const pattern = ['subject', 'predicate', 'object', 'graph'].map(name =>
            bound.includes(name) ? each[name] : null,
          )
          dataset.add(each)
          if (first[at]) dataset.delete(first[at])
          const scanned = [...dataset].filter(other =>
            bound.every(name => other[name].equals(each[name])),
          )
          assert.deepEqual([...dataset.match(...pattern)], scanned)
        }
      },
    )
    fc.assert(property, { seed: 1, numRuns: 100 })
  })

  it('deletes by pattern', () => {
    assert.deepEqual(
      new Dataset(trig(':s :p 1, 2 ; :q 3 .')).deleteMatches(null, ex.p).toArray(),
      trig(':s :q 3 .'),
    )
  })

  it('refuses what is not a quad', () => {
    assert.throws(() => new Dataset([{ subject: 's' }]), { code: 'INVALID_ARGUMENT' })
  })
})
