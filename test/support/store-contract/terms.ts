import assert from 'node:assert/strict'
import type * as RDF from '@rdfjs/types'
import { blankNode, literal, namedNode, quad, variable } from '../../../lib/model/factory.js'
import type { Store } from '../../../lib/store/store.js'
import { assertQuads, type Contract, ex, q, write } from './contract.js'

const xsd = (name: string) => namedNode(`http://www.w3.org/2001/XMLSchema#${name}`)

async function assertKept(store: Store, objects: RDF.Quad_Object[]) {
  const data = objects.map(object => quad(ex('s'), ex('p'), object))
  await store.load(data)
  await assertQuads(store.match(), data)
  for (const one of data) await assertQuads(store.match(null, null, one.object), [one])
}

export function termTests({ test, given }: Contract) {
  test('keeps text that looks like syntax', store =>
    assertKept(store, [
      literal(''),
      literal('" . } ; DROP ALL #'),
      literal('line\nbreak\t\\u0041'),
      literal('žluť 𝄞'),
      literal('chat', 'fr'),
      literal('chat', 'en-gb'),
      literal('chat', ex('type')),
      literal(ex('o').value),
      ex('o'),
    ]))

  given('exactLiterals').test('keeps literals as they were written', store =>
    assertKept(store, [
      literal('007', xsd('short')),
      literal('7', xsd('short')),
      literal('7', xsd('integer')),
      literal('1.50', xsd('double')),
      literal('1', xsd('boolean')),
      literal('no date', xsd('date')),
    ]),
  )

  given('exactLiterals').test('keeps directions and triple terms', store =>
    assertKept(store, [
      literal('a', 'ar'),
      literal('a', { language: 'ar', direction: 'rtl' }),
      literal('a', { language: 'ar', direction: 'ltr' }),
      q('a p b'),
      quad(ex('a'), ex('p'), quad(ex('b'), ex('p'), literal('1', xsd('int')))),
    ]),
  )

  given('exactLiterals').test('tells apart long terms that differ at the end', store => {
    const long = 'x'.repeat(200_000)
    return assertKept(store, [
      literal(`${long}a`),
      literal(`${long}b`),
      ex(long),
      literal('é'.repeat(9000)),
    ])
  })

  given('stableBlankNodes').test('finds a blank node again that it gave out', async store => {
    await store.load([
      quad(blankNode(), ex('p'), literal('x')),
      quad(blankNode(), ex('p'), ex('o')),
    ])
    const [found] = await store.match(null, null, literal('x')).toArray()
    await assertQuads(store.match(found.subject), [found])
    await write(store, transaction => transaction.delete(found))
    assert.equal(await store.countQuads(), 1)
  })

  test('refuses a quad that RDF does not allow, and the rest of its load', async store => {
    const bad = [
      quad(variable('s'), ex('p'), ex('o')),
      quad(ex('s'), ex('p'), quad(ex('s'), ex('p'), variable('o'))),
      quad(literal('s') as never, ex('p'), ex('o')),
    ]
    for (const one of bad)
      await assert.rejects(store.load([q('a p b'), one]), { code: 'INVALID_TERM' })
    assert.equal(await store.countQuads(), 0)
  })
}
