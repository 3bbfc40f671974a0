import assert from 'node:assert/strict'
import { serialize } from '../../../../lib/formats/serialize.js'
import { blankNode, literal, namedNode, quad } from '../../../../lib/model/factory.js'

describe('neighbouring lines of N-Quads', () => {
  const [iri, blank] = [namedNode('urn:a'), blankNode('urn:a')]

  it('keep apart the subjects and graphs that only share their value', async () => {
    const quads = [iri, iri, blank, iri].map(node => quad(node, iri, iri, node))
    assert.equal(await serialize(quads, 'nquads'), `${quads.join('\n')}\n`)
  })

  it('refuse a literal as the subject, also after an IRI with its text', async () => {
    const quads = [quad(iri, iri, iri), quad(literal('urn:a'), iri, iri)]
    await assert.rejects(serialize(quads, 'nquads'), { code: 'INVALID_TERM' })
  })
})
