import assert from 'node:assert/strict'
import { formats } from '../../../lib/formats/default-registry.js'
import { serialize } from '../../../lib/formats/serialize.js'
import { trig } from '../../support/terms.js'

const subjects = {
  id: 'subjects',
  mediaTypes: ['text/x-subjects'],
  extensions: ['subj'],
  async *writeQuads({ batches }) {
    for await (const quads of batches) yield quads.map(quad => `${quad.subject.value}\n`).join('')
  },
}

describe('the format registry', () => {
  for (const name of [
    'turtle',
    'Turtle',
    'ttl',
    '.TTL',
    'a/people.ttl',
    'Text/Turtle; charset=utf-8',
  ]) {
    it(`finds Turtle by ${name}`, () => assert.equal(formats.find(name)?.id, 'turtle'))
  }

  it('finds ids with or without hyphens', () => {
    assert.deepEqual(
      ['n-triples', 'JSON-LD', 'sparqljson'].map(name => formats.get(name).id),
      ['ntriples', 'jsonld', 'sparql-json'],
    )
  })

  it('settles a shared name by the kind of content', () => {
    assert.equal(formats.find('application/xml', 'quads').id, 'rdfxml')
    assert.equal(formats.find('application/xml', 'results').id, 'sparql-xml')
  })

  it("takes a user's format, in a copy that leaves the original alone", async () => {
    const own = formats.clone().register(subjects)
    assert.equal(
      await serialize(trig(':g { :s :p :o }'), 'subj', { formats: own }),
      'http://example.org/s\n',
    )
    assert.equal(formats.find('subjects'), undefined)
  })

  it('replaces a format where it stands, and narrows to a chosen few', () => {
    const own = formats.clone(['jsonld', 'ttl', 'nq']).register({ ...subjects, id: 'turtle' })
    assert.deepEqual(
      [...own].map(({ mediaTypes }) => mediaTypes[0]),
      ['application/ld+json', 'text/x-subjects', 'application/n-quads'],
    )
  })

  for (const fault of [
    { id: 'A b' },
    { mediaTypes: [] },
    { mediaTypes: ['text/x\r\nA: b'] },
    { extensions: ['.x'] },
    { writeQuads: undefined },
  ]) {
    it(`refuses a declaration with bad ${Object.keys(fault)}`, () => {
      assert.throws(() => formats.clone().register({ ...subjects, ...fault }), {
        code: 'INVALID_ARGUMENT',
      })
    })
  }
})
