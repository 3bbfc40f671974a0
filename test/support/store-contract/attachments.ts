import assert from 'node:assert/strict'
import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { type Contract, ex, q, quads, write } from './contract.js'

export function attachmentTests({ given }: Contract) {
  const { test } = given('attachments')

  test('commits and rolls back records with the quads, apart from them', async store => {
    const key = `\ud800${'long'.repeat(1000)}`
    await write(store, ({ records }) => records!.set(key, 'kept'))
    const undone = write(store, ({ records }) => {
      records!.delete(key)
      assert.equal(records!.get(key), undefined)
      throw new Error('Undo')
    })
    await assert.rejects(undone, /Undo/)
    assert.equal(await store.transaction(({ records }) => records!.get(key)), 'kept')
    assert.equal(await store.countQuads(), 0)
  })

  test('lists records by prefix, a page at a time', async store => {
    await write(store, ({ records }) => {
      for (const key of ['b/3', 'a', 'b/1', 'c', 'b/2']) records!.set(key, key.toUpperCase())
    })
    await store.transaction(({ records }) => {
      const keys = (options?: object) => records!.list('b/', options).map(([key]) => key)
      assert.deepEqual(keys(), ['b/1', 'b/2', 'b/3'])
      assert.deepEqual(keys({ after: 'a', limit: 1 }), ['b/1'])
      assert.deepEqual(records!.list('b/', { after: 'b/2' }), [['b/3', 'B/3']])
    })
  })

  test('gives each graph a version of its own', async store => {
    const versionOf = (name: string) => store.transaction(read => read.graphVersion!(ex(name)))
    await store.load(quads('a p b g', 'a p b h'))
    const before = { g: await versionOf('g'), h: await versionOf('h') }
    const promised = await write(store, transaction => {
      transaction.delete(q('a p b g'))
      return transaction.graphVersion!(ex('g'))
    })
    assert.notEqual(promised, before.g)
    assert.equal(await versionOf('g'), promised)
    assert.equal(await versionOf('h'), before.h)
    assert.equal(await versionOf('a'), undefined)
  })

  test('keeps a blob for a reader that opened it before its deletion', async ({ blobs }) => {
    const { id, size } = await blobs!.write(Readable.from([Buffer.of(0, 255), Buffer.of(7)]))
    const reader = await blobs!.read(id)
    await blobs!.delete(id)
    assert.equal(size, 3)
    assert.deepEqual(await buffer(reader), Buffer.of(0, 255, 7))
    await assert.rejects(blobs!.read(id), { code: 'NOT_FOUND' })
  })

  test('passes on the error of a blob source, and finds no blob by a path', async ({ blobs }) => {
    async function* failing() {
      yield Buffer.of(1)
      throw new Error('The upload broke')
    }
    await assert.rejects(blobs!.write(failing()), /The upload broke/)
    await assert.rejects(blobs!.read('../data.mdb'), { code: 'NOT_FOUND' })
  })
}
