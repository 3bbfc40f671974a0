import assert from 'node:assert/strict'
import { blankNode, literal, quad } from '../../../../lib/model/factory.js'
import { xsd } from '../../../../lib/model/vocab/index.js'
import { toValue } from '../../../../lib/model/xsd/index.js'
import { ValueCache } from '../../../../lib/sparql/runtime/value-cache.js'
import { ex } from '../../../support/terms.js'

const TERMS = [
  ex.a,
  blankNode('a'),
  literal('a'),
  literal(''),
  literal('a', 'en'),
  literal('a', { language: 'en', direction: 'rtl' }),
  literal('b', 'en'),
  literal('007', xsd.short),
  literal('x', xsd.short),
  literal('2020-01-01T00:00:00+02:00', xsd.dateTime),
  literal('long'.repeat(2000)),
  quad(ex.a, ex.b, literal('c')),
]
/** Puts each term in a page of its own, far from the last. */
const SPACING = 100_003

function countingDictionary() {
  return {
    decoded: 0,
    decode(id) {
      this.decoded++
      return TERMS[id / SPACING]
    },
  }
}

function readAll(cache, dictionary) {
  for (const [at, term] of TERMS.entries()) {
    assert.deepEqual(cache.value(at * SPACING, dictionary), toValue(term))
    assert.deepEqual(cache.term(at * SPACING, dictionary), term)
  }
}

describe('ValueCache', () => {
  it('gives terms back as they were, and decodes again only long texts and triple terms', () => {
    const cache = new ValueCache(Infinity)
    readAll(cache, countingDictionary())
    const dictionary = countingDictionary()
    readAll(cache, dictionary)
    assert.equal(dictionary.decoded, 4)
  })

  it('lets go of its terms when they pass its budget', () => {
    const cache = new ValueCache(10_000)
    readAll(cache, countingDictionary())
    const dictionary = countingDictionary()
    readAll(cache, dictionary)
    assert.ok(dictionary.decoded >= TERMS.length)
  })
})
