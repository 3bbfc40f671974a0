import assert from 'node:assert/strict'
import { inspect } from 'node:util'
import { namedNode } from '../../../lib/model/factory.js'
import { namespace } from '../../../lib/model/namespace.js'

const IRI = 'http://example.org/'
const AWKWARD = ['name', 'length', 'constructor', 'value', 'prototype', 'call', 'then', '__proto__']

describe('namespace', () => {
  const kinds = { open: namespace(IRI), strict: namespace(IRI, ['thing', ...AWKWARD]) }

  it('gives a new term for each use of an open name, so that a change to one stays there', () => {
    const ex = namespace(IRI)
    Object.assign(ex.item, { value: `${IRI}item/7`, label: 'Seven' })
    assert.deepEqual(ex.item, namedNode(`${IRI}item`))
  })

  for (const [kind, ex] of Object.entries(kinds)) {
    describe(kind, () => {
      it('makes terms by property and by call', () => {
        assert.deepEqual(ex.thing, namedNode(`${IRI}thing`))
        assert.deepEqual(ex('thing'), namedNode(`${IRI}thing`))
        assert.deepEqual(ex(''), namedNode(IRI))
      })

      it('has terms named like the members of a function', () => {
        for (const name of AWKWARD) assert.deepEqual(ex[name], namedNode(IRI + name))
      })

      it('shows as its IRI', () => {
        assert.equal(`${ex}`, IRI)
        assert.equal(JSON.stringify({ ex }), `{"ex":"${IRI}"}`)
        assert.equal(inspect(ex), `[Namespace <${IRI}>]`)
      })

      it('can be awaited', async () => {
        assert.equal(await ex, ex)
      })

      it('cannot be changed', () => {
        assert.throws(() => Object.assign(ex, { thing: 1 }), TypeError)
      })

      it('refuses a name that is not a string', () => {
        assert.throws(() => ex(undefined), { code: 'INVALID_ARGUMENT' })
      })
    })
  }

  describe('with a list of terms', () => {
    const shop = namespace(IRI, ['Order', 'total', 'deliveryDate'])

    it('suggests the term that was meant', () => {
      const meant = { totl: 'total', ttoal: 'total', order: 'Order', delivrydat: 'deliveryDate' }
      for (const [typo, term] of Object.entries(meant)) {
        const message = `<${IRI}> has no term "${typo}". Did you mean "${term}"?`
        assert.throws(() => shop[typo], { code: 'UNKNOWN_TERM', message })
        assert.throws(() => shop(typo), { code: 'UNKNOWN_TERM', message })
      }
    })

    it('suggests nothing when no term is near', () => {
      assert.throws(() => shop.name, { message: `<${IRI}> has no term "name"` })
    })

    it('lists its terms', () => {
      assert.deepEqual(Object.keys(shop), ['Order', 'total', 'deliveryDate'])
      assert.deepEqual(['total' in shop, 'name' in shop], [true, false])
    })

    it('can be awaited without a term named "then"', async () => {
      assert.equal(await shop, shop)
    })
  })

  it('refuses bad arguments', () => {
    assert.throws(() => namespace(undefined), { code: 'INVALID_ARGUMENT' })
    assert.throws(() => namespace(IRI, 'thing'), { code: 'INVALID_ARGUMENT' })
  })
})
