import assert from 'node:assert/strict'
import { commonNamespace, namedNamespace } from '../../../../lib/site/data/namespace.js'

const at = names =>
  names.split(' ').map(name => (name.includes(':') ? name : `http://a.test/${name}`))

describe('the published namespace', () => {
  for (const [names, expected] of [
    ['v/x v/y w/z', 'v/'],
    ['onto onto#A onto#B', 'onto#'],
    ['v/ v/x v/y', 'v/'],
    ['people/ann#me people/bob#me people/cy#me', 'people/'],
    ['item/1/a item/2/a item/3/a item/4/a', 'item/'],
    ['x/ y/', ''],
    ['find?id=a/1 find?id=b/2', ''],
    ['x http://b.test/1 http://b.test/2', 'http://b.test/'],
    ['urn:isbn:1 urn:isbn:2 x', 'urn:isbn:'],
    ['http://a.test', ''],
    ['http://a.test#x http://a.test#y', 'http://a.test#'],
    ['http://b.test#x http://c.test#y tag:z', 'http://b.test/'],
  ]) {
    it(`of ${names} is ${at(expected)[0]}`, () => {
      assert.equal(commonNamespace(at(names)), at(expected)[0])
    })
  }

  it('is none without subjects', () => assert.equal(commonNamespace([]), undefined))

  it('gets the last character that baseIRI leaves out', () => {
    const iris = at('onto#A v/x obo/GO_1')
    const named = at('onto v obo/GO_ other# http://a.test').map(iri => namedNamespace(iri, iris))
    assert.deepEqual(named, at('onto# v/ obo/GO_ other# http://a.test/'))
  })
})
