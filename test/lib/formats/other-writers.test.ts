import assert from 'node:assert/strict'
import { serialize } from '../../../lib/formats/index.js'
import { blankNode, literal, namedNode, quad } from '../../../lib/model/factory.js'
import { failsAt, read } from '../../support/reading.js'
import { assertIsomorphic, ex, readIndependently, rejectsWith, trig } from '../../support/terms.js'

describe('TriX, RDF/JSON and N3', () => {
  it('write one graph element for each run of a graph in TriX', async () => {
    const text = await serialize(trig(':s :p "a<" . :g { :s :p 1, "b"@en }'), 'trix')
    assert.equal(text.match(/<graph>/g).length, 2)
    assert.match(text, /<graph>\s*<uri>http:\/\/example.org\/g<\/uri>\s*<triple>/)
    assert.match(text, /<plainLiteral>a&lt;<\/plainLiteral>/)
  })

  it('write each subject once in RDF/JSON', async () => {
    const quads = [
      quad(ex('s'), ex('p'), literal('a', 'en')),
      quad(blankNode('b'), ex('p'), ex('s')),
      quad(ex('s'), ex('p'), blankNode('b')),
    ]
    assert.deepEqual(JSON.parse(await serialize(quads, 'rdfjson')), {
      'http://example.org/s': {
        'http://example.org/p': [
          { type: 'literal', value: 'a', lang: 'en' },
          { type: 'bnode', value: '_:b' },
        ],
      },
      '_:b': { 'http://example.org/p': [{ type: 'uri', value: 'http://example.org/s' }] },
    })
  })

  it('write N3 that another parser reads', async () => {
    const quads = trig(':s a :T ; :p (1 [ :q "x"@en ]) .')
    assertIsomorphic(readIndependently(await serialize(quads, 'n3'), 'text/n3'), quads)
  })

  for (const format of ['trix', 'rdfjson', 'n3']) {
    it(`refuse what ${format} cannot carry`, async () => {
      await rejectsWith(serialize(trig(':s :p "a"@ar--rtl .'), format), 'CANNOT_CARRY', /direction/)
      await rejectsWith(
        serialize(trig(':s :p <<( :a :b :c )>> .'), format),
        'CANNOT_CARRY',
        /triple term/,
      )
      await rejectsWith(
        serialize([quad(ex('s'), ex('p'), namedNode('urn:a>b c'))], format),
        'INVALID_TERM',
      )
    })
  }

  it('are refused when of the wrong shape', async () => {
    await failsAt(
      read('<TriX><graph>\n<triple><uri>urn:s</uri></triple></graph></TriX>'),
      2,
      1,
      /one subject/,
    )
    await failsAt(
      read('<TriX><graph><uri>urn:g</uri>\n<uri>urn:h</uri></graph></TriX>'),
      2,
      1,
      /Unexpected/,
    )
    await failsAt(read('{"urn:s":\n{"urn:p": "o"}}', 'rdfjson'), 2, 11, /shape/)
    await failsAt(read('{"urn:s": {"urn:p": [\n{"type": "uri"}]}}', 'rdfjson'), 2, 15, /"value"/)
  })
})

describe('canonical N-Quads', () => {
  const canonical = (quads, options?) => serialize(quads, 'nquads', { canonical: true, ...options })

  it('are the same for isomorphic datasets, whatever their labels, order and repeats', async () => {
    const one = await read(
      '_:a <urn:p> _:b .\n_:b <urn:p> _:a .\n_:b <urn:q> "x"@ar--rtl _:a .',
      'nquads',
    )
    const other = await read(
      '_:c14n0 <urn:q> "x"@AR--rtl _:c14n1 .\n_:c14n0 <urn:p> _:c14n1 .\n_:c14n1 <urn:p> _:c14n0 .',
      'nquads',
      { blankNodePrefix: '' },
    )
    const text = await canonical(one)
    assert.equal(await canonical([...other, ...other]), text)
    assert.match(text, /^_:c14n0 /)
    assertIsomorphic(await read(text), one)
  })

  it('are sorted, and label nodes that look alike', async () => {
    const cycle = await read('_:x <urn:p> _:y .\n_:y <urn:p> _:x .\n<urn:a> <urn:p> "1" .')
    assert.equal(
      await canonical(cycle),
      '<urn:a> <urn:p> "1" .\n_:c14n0 <urn:p> _:c14n1 .\n_:c14n1 <urn:p> _:c14n0 .\n',
    )
  })

  it('check terms as the plain writer does', async () => {
    const quads = [quad(ex('s'), ex('p'), namedNode('urn:a b'))]
    await rejectsWith(canonical(quads), 'INVALID_TERM')
    assert.match(await canonical(quads, { invalidIris: 'encode' }), /<urn:a%20b>/)
    await rejectsWith(canonical(trig(':s :p <<( :a :b :c )>> .')), 'CANNOT_CARRY')
  })
})
