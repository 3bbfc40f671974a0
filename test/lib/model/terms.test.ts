import assert from 'node:assert/strict'
import fc from 'fast-check'
import N3 from 'n3'
import {
  blankNode,
  factory,
  literal,
  namedNode,
  quad,
  variable,
} from '../../../lib/model/factory.js'
import { termKey } from '../../../lib/model/terms.js'
import { rdf, xsd } from '../../../lib/model/vocab/index.js'
import { objects } from '../../support/arbitraries.js'
import { ex } from '../../support/terms.js'

describe('terms', () => {
  it('give each kind of literal its datatype', () => {
    const literals = [
      literal('a'),
      literal('a', 'en'),
      literal('a', { language: 'ar', direction: 'rtl' }),
      literal('007', xsd.short),
    ]
    assert.deepEqual(
      literals.map(({ datatype }) => datatype),
      [xsd.string, rdf.langString, rdf.dirLangString, xsd.short],
    )
  })

  it('refuse what is neither a language nor a datatype', () => {
    for (const second of [5, { value: xsd.int.value }, { language: 5 }, literal('en')]) {
      assert.throws(() => literal('a', second), { code: 'INVALID_ARGUMENT' })
    }
  })

  it('put language tags in lower case', () => assert.equal(literal('a', 'en-GB').language, 'en-gb'))

  it('tell types, directions and triple terms apart', () => {
    assert.equal(namedNode('a').equals(blankNode('a')), false)
    assert.equal(variable('a').equals(variable('a')), true)
    assert.equal(
      literal('a', 'ar').equals(literal('a', { language: 'ar', direction: 'rtl' })),
      false,
    )
    assert.equal(
      quad(ex.s, ex.p, quad(ex.a, ex.b, ex.c)).equals(quad(ex.s, ex.p, quad(ex.a, ex.b, ex.d))),
      false,
    )
    assert.equal(literal('a').equals(null), false)
  })

  it('make a new blank node each time', () => assert.equal(blankNode().equals(blankNode()), false))

  it("serve as another library's factory", () => {
    const [parsed] = new N3.Parser({ factory }).parse('<urn:s> <urn:p> "a"@ar--rtl .')
    assert.deepEqual(parsed.object, literal('a', { language: 'ar', direction: 'rtl' }))
  })

  it('share a key exactly when they are equal', () => {
    const property = fc.property(objects, objects, (left, right) => {
      assert.equal(termKey(left) === termKey(right), left.equals(right))
    })
    fc.assert(property, { seed: 1, numRuns: 1000 })
  })

  it('refuse what is not text', () => {
    for (const make of [
      () => namedNode(undefined),
      () => blankNode(5),
      () => literal(5, 'en'),
      () => literal(null),
      () => literal('a', { language: '', direction: 'rtl' }),
    ]) {
      assert.throws(make, { code: 'INVALID_ARGUMENT' })
    }
  })
})
