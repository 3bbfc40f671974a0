import assert from 'node:assert/strict'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { serialize } from '../../../../../lib/formats/serialize.js'
import { literal, namedNode, quad } from '../../../../../lib/model/factory.js'
import { namespace } from '../../../../../lib/model/namespace.js'
import { rdf } from '../../../../../lib/model/vocab/rdf.js'
import { xsd } from '../../../../../lib/model/vocab/xsd.js'

const ex = namespace('http://example.org/')

const write = (objects, format, options) =>
  serialize(
    objects.map(object => quad(ex.s, ex.p, object)),
    format,
    options,
  )

describe('datatypes and languages that documents share', () => {
  it('have their prefix declared in each document, as that document names it', async () => {
    const metres = [literal('1', ex.metres)]
    for (const prefix of ['a', 'a', 'b', 'a']) {
      assert.equal(
        await write(metres, 'turtle', { prefixes: { [prefix]: ex } }),
        `@prefix ${prefix}: <${ex}> .\n\n${prefix}:s ${prefix}:p "1"^^${prefix}:metres .\n`,
      )
    }
  })

  it('follow the schema.org that comes first in each document', async () => {
    const [old, secure] = ['http', 'https'].map(scheme =>
      literal('x', namedNode(`${scheme}://schema.org/Date`)),
    )
    assert.match(await write([old, secure], 'turtle'), /\^\^schema:Date, "x"\^\^<https:/)
    assert.match(await write([secure, old], 'turtle'), /\^\^schema:Date, "x"\^\^<http:/)
  })

  it('leave it to each value whether it has quotes', async () => {
    const numbers = ['x', '1', 'y'].map(text => literal(text, xsd.integer))
    assert.match(await write(numbers, 'turtle'), /"x"\^\^xsd:integer, 1, "y"\^\^xsd:integer/)
    for (const nativeTypes of [false, true]) {
      const [node] = JSON.parse(await write(numbers, 'jsonld', { nativeTypes }))
      const values = node[ex.p.value].map(value => value['@value'])
      assert.deepEqual(values, ['x', nativeTypes ? 1 : '1', 'y'])
    }
  })

  it('are refused every time if they are malformed', async () => {
    const malformed = [
      [literal('cat', 'e" n'), /"cat" has the malformed language tag/],
      [literal('cat', rdf.langString), /"cat" has the datatype of a tagged string/],
      [literal('cat', namedNode('urn:a> .')), /"urn:a> ." holds/],
    ]
    for (const [object, message] of [...malformed, ...malformed]) {
      for (const format of ['ntriples', 'turtle', 'jsonld']) {
        await assert.rejects(write([object], format), { code: 'INVALID_TERM', message })
      }
    }
  })

  it('are written all the same when they are too long to keep', async () => {
    const [iri, language] = [ex('a'.repeat(5000)), 'a'.repeat(5000)]
    const quads = [quad(ex.s, iri, literal('a', iri)), quad(ex.s, iri, literal('a', language))]
    assert.equal(await serialize(quads, 'ntriples'), `${quads.join('\n')}\n`)
  })
})

describe('what is kept of ever new predicates', () => {
  const MB = 1024 * 1024

  /** In MB. */
  async function heapKeptBy(documents, quadsOf, options) {
    setFlagsFromString('--expose-gc')
    const collectGarbage = runInNewContext('gc')
    collectGarbage()
    const before = process.memoryUsage().heapUsed
    for (let at = 0; at < documents; at++) await serialize(quadsOf(at), 'turtle', options)
    collectGarbage()
    return (process.memoryUsage().heapUsed - before) / MB
  }

  it('is not the text that their namespace was cut from', async () => {
    const kept = await heapKeptBy(60, at => {
      const [subject] = `http://schema.org/s ${'x'.repeat(MB / 2)}`.split(' ')
      return [quad(namedNode(subject), namedNode(`http://schema.org/p${at}`), 'x')]
    })
    assert.ok(kept < 16, `${kept} MB`)
  }).timeout(20_000)

  it('is bounded when a prefix hides how long they are', async () => {
    const long = namespace(`urn:${'n'.repeat(4000)}:`)
    const quadsOf = at =>
      Array.from({ length: 500 }, (_, number) => quad(ex.s, long(`p${at}_${number}`), 'x'))
    const kept = await heapKeptBy(12, quadsOf, { prefixes: { long } })
    assert.ok(kept < 16, `${kept} MB`)
  }).timeout(20_000)
})
