import assert from 'node:assert/strict'
import { serialize } from '../../../../../lib/formats/serialize.js'
import { literal, namedNode, quad } from '../../../../../lib/model/factory.js'
import { xsd } from '../../../../../lib/model/vocab/xsd.js'

const node = namedNode('http://example.org/a')

for (const format of ['ntriples', 'turtle', 'jsonld']) {
  describe(`a value that another factory has not made a string, in ${format}`, () => {
    const write = objects =>
      serialize(
        objects.map(object => quad(node, node, object)),
        format,
      )

    it('is written as its text', async () => {
      const own = [literal('7', xsd.integer), literal('7', xsd.short), literal('7', 'en')]
      assert.equal(await write(own.map(term => ({ ...term, value: 7 }))), await write(own))
    })

    it('can be a URL', async () => {
      const url = { ...node, value: new URL(node.value) }
      assert.equal(await serialize([quad(url, url, url)], format), await write([node]))
    })

    it('is refused if it is missing', async () => {
      for (const value of [undefined, null]) {
        const refusal = { code: 'INVALID_TERM', message: `A literal's value is ${value}` }
        await assert.rejects(write([{ ...literal(''), value }]), refusal)
      }
    })
  })
}
