import assert from 'node:assert/strict'
import fc from 'fast-check'
import {
  blankNode,
  literal,
  MemoryStore,
  namedNode,
  quad,
  serialize,
} from '../../../../lib/index.js'
import { DiskStore } from '../../../../lib/store/disk/disk-store.js'
import { MemoryAccount } from '../../../../lib/support/memory-account.js'
import { temporaryPaths } from '../../../support/directories.js'
import { ex } from '../../../support/terms.js'

const ALL = 'SELECT ?s ?none ?o { ?s ?p ?o }'

/** The document, or else the message of the error. */
async function written(store, query, isTransient, format = 'srj') {
  const result = await store.query(query, { isTransient, alwaysPlan: true })
  assert.equal(result.stored !== undefined, isTransient)
  return serialize(result, format).catch(error => error.message)
}

async function assertSame(store, query = ALL, format?) {
  assert.equal(
    await written(store, query, true, format),
    await written(store, query, false, format),
  )
}

describe('SPARQL JSON from a store’s ids', () => {
  const newPath = temporaryPaths()

  it('is what the terms give, whatever needs escaping or refusing', async () => {
    const unit = fc.constantFrom(...'aax_-1:"\\\n \0\x7fé\uffff😀<')
    const text = fc.string({ unit, maxLength: 3 })
    const tag = fc.constantFrom('en', 'de', 'en-gb', 'zh-hans-cn', 'zh-hans-sg')
    const term = fc.oneof(
      text.map(value => literal(value)),
      text.map(value => blankNode(`x${value}`.slice(value.length % 2))),
      fc.tuple(text, tag).map(([value, language]) => literal(value, language)),
      text.map(value => literal(value, { language: 'en', direction: 'rtl' })),
      fc.tuple(text, fc.constantFrom(ex.a, ex.b)).map(([value, type]) => literal(value, type)),
      text.map(value => quad(ex.s, ex.p, literal(value))),
    )
    const iri = fc.tuple(fc.constantFrom('urn:', 'a+b:', ':', ''), text)
    await fc.assert(
      fc.asyncProperty(fc.array(term, { minLength: 20 }), iri, async (terms, parts) => {
        const store = new MemoryStore(terms.map(each => quad(ex.s, ex.p, each)))
        await assertSame(store)
        await store.load([quad(ex.s, ex.q, namedNode(parts.join('') || 'a'))])
        await assertSame(store)
      }),
      { seed: 1, numRuns: 25 },
    )
  })

  it('keeps the computed terms of each batch, also in a long answer and in other formats', async () => {
    const store = new MemoryStore(Array.from({ length: 130 }, (_, n) => quad(ex.s, ex.p, n)))
    const query = 'SELECT ?a (?a * 1000 + ?b AS ?c) { ?s ?p ?a, ?b }'
    await assertSame(store, query)
    await assertSame(store, query, 'csv')
  })

  it('can be written from a disk store until the request ends', async () => {
    const directory = newPath()
    const filled = await DiskStore.open(directory)
    await filled.load(Array.from({ length: 300 }, (_, n) => quad(ex.s, ex.p, `text ${n}`)))
    await filled.close()
    const store = await DiskStore.open(directory)
    const memory = MemoryAccount.open()
    try {
      const result = await store.query(ALL, { isTransient: true, alwaysPlan: true, memory })
      assert.equal(await serialize(result, 'srj'), await written(store, ALL, false))
    } finally {
      memory.close()
      await store.close()
    }
  })
})
