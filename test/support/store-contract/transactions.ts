import assert from 'node:assert/strict'
import { setImmediate } from 'node:timers/promises'
import { defaultGraph, literal, quad } from '../../../lib/model/factory.js'
import type { Transaction } from '../../../lib/store/store.js'
import { assertQuads, type Contract, deferred, ex, numbered, q, quads, write } from './contract.js'

export function transactionTests({ test, given }: Contract) {
  const isolated = given('isolation')

  test('is read-only unless asked otherwise', async store => {
    const writes: ((transaction: Transaction) => unknown)[] = [
      transaction => transaction.add(q('a p b')),
      transaction => transaction.addAll([q('a p b')]),
      transaction => transaction.delete(q('a p b')),
      transaction => transaction.deleteMatches(),
      transaction => transaction.dropGraph(ex('g')),
      transaction => transaction.update('CLEAR ALL'),
    ]
    for (const one of writes) await assert.rejects(store.transaction(one), { code: 'READ_ONLY' })
  })

  test('refuses options that are no object, and a signal that is none', async store => {
    const calls: ((options) => Promise<unknown>)[] = [
      options => store.load(quads('a p b'), options),
      options => store.query('ASK {}', options),
      options => store.where({ subject: ex('a'), predicate: ex('p'), object: '?o' }, options),
      options => store.update('CLEAR ALL', options),
      options => store.transaction(() => {}, options),
      options => store.transaction(transaction => transaction.query('ASK {}', options)),
      options => write(store, transaction => transaction.update('CLEAR ALL', options)),
    ]
    for (const call of calls) {
      await assert.rejects(call(null), { code: 'INVALID_OPTION', message: /not null/ })
      for (const signal of [null, 'stop', new AbortController()]) {
        await assert.rejects(call({ signal }), { code: 'INVALID_OPTION', message: /"signal"/ })
      }
    }
    await assertQuads(store.match(), [])
  })

  test('commits when the callback returns, and gives its result', async store => {
    await store.load(quads('a p b'))
    const result = await write(store, transaction => {
      transaction.delete(q('a p b'))
      transaction.add(q('a p c g'))
      return 'done'
    })
    assert.equal(result, 'done')
    await assertQuads(store.match(), quads('a p c g'))
  })

  test('rolls back when the callback throws', async store => {
    await store.load(quads('a p b'))
    const failing = write(store, async transaction => {
      await transaction.deleteMatches()
      transaction.add(q('a p c g'))
      throw new Error('Changed my mind')
    })
    await assert.rejects(failing, /Changed my mind/)
    await assertQuads(store.match(), quads('a p b'))
    assert.equal(await store.hasGraph(ex('g')), false)
  })

  test('lets the last change to a quad win', async store => {
    await store.load(quads('a p kept'))
    await write(store, transaction => {
      transaction.delete(q('a p kept'))
      transaction.add(q('a p kept'))
      transaction.add(q('a p gone'))
      transaction.delete(q('a p gone'))
    })
    await assertQuads(store.match(), quads('a p kept'))
  })

  test('deletes by pattern', async store => {
    await store.load(quads('a p b', 'a q b', 'b p a', 'a p c g'))
    await write(store, transaction => transaction.deleteMatches(ex('a'), ex('p')))
    await assertQuads(store.match(), quads('a q b', 'b p a'))
  })

  test('drops a named graph, and empties the default graph', async store => {
    await store.load(quads('a p b', 'a p b g', 'a p b h'))
    await write(store, async transaction => {
      await transaction.dropGraph(ex('g'))
      await transaction.dropGraph(defaultGraph())
    })
    await assertQuads(store.match(), quads('a p b h'))
    assert.deepEqual(await store.graphs(), [ex('h')])
  })

  test('can be scoped to one graph', async store => {
    await store.load(quads('a p outside', 'a p inside g', 'a p other h'))
    const scoped = async (transaction: Transaction) => {
      await assertQuads(transaction.match(), quads('a p inside'))
      assert.equal(await transaction.countQuads(null, null, null, ex('h')), 0)
      assert.deepEqual(await transaction.graphs(), [])
      await transaction.deleteMatches()
      transaction.add(q('a p new'))
    }
    await store.transaction(scoped, { writable: true, graph: ex('g') })
    await assertQuads(store.match(), quads('a p outside', 'a p new g', 'a p other h'))
  })

  test('refuses a write outside its scope', async store => {
    const escaping = write(store, transaction => transaction.inGraph(ex('g')).add(q('a p b h')))
    await assert.rejects(escaping, { code: 'FORBIDDEN' })
    assert.equal(await store.countQuads(), 0)
  })

  test('cannot be used after its callback', async store => {
    const leaked = await write(store, transaction => transaction)
    assert.throws(() => leaked.add(q('a p b')), { code: 'INVALID_ARGUMENT' })
  })

  test('rolls back when its signal aborts', async store => {
    const controller = new AbortController()
    const aborting = (transaction: Transaction) => {
      transaction.add(q('a p b'))
      controller.abort()
    }
    const options = { writable: true, signal: controller.signal }
    await assert.rejects(store.transaction(aborting, options), { code: 'ABORTED' })
    assert.equal(await store.countQuads(), 0)
  })

  isolated.test('sees its own writes, which nobody else does before the commit', async store => {
    await store.load(quads('a p b'))
    await write(store, async transaction => {
      transaction.add(q('a p c g'))
      transaction.delete(q('a p b'))
      await assertQuads(transaction.match(), quads('a p c g'))
      await assertQuads(transaction.inGraph(ex('g')).match(), quads('a p c'))
      await assertQuads(store.match(), quads('a p b'))
    })
  })

  isolated.test('keeps its snapshot while others write', async store => {
    await store.load(numbered(3000))
    await store.transaction(async transaction => {
      await write(store, other => other.deleteMatches())
      await store.load(numbered(3000, 'g'))
      await assertQuads(transaction.match(), numbered(3000))
    })
  })

  isolated.test('gives the net effect as its changeset', async store => {
    await store.load([...numbered(3000), ...quads('a p old', 'a p same', 'a p old g')])
    await write(store, async transaction => {
      await transaction.addAll(quads('a p same', 'a p new', 'a p brief', 'a p new g'))
      await transaction.deleteMatches(null, null, ex('brief'))
      await transaction.deleteMatches(null, null, ex('old'))
      const { added, removed } = await transaction.changeset()
      await assertQuads(added, quads('a p new', 'a p new g'))
      await assertQuads(removed, quads('a p old', 'a p old g'))
      await assertQuads((await transaction.inGraph(ex('g')).changeset()).added, quads('a p new'))
    })
  })

  isolated.test('loses no increment among concurrent writers', async store => {
    const counter = (value: number) => quad(ex('counter'), ex('is'), literal(String(value)))
    await store.load([counter(0)])
    const increment = async (transaction: Transaction) => {
      const [old] = await transaction.match(ex('counter')).toArray()
      await setImmediate()
      transaction.delete(old)
      transaction.add(counter(Number(old.object.value) + 1))
    }
    await Promise.all(Array.from({ length: 20 }, () => write(store, increment)))
    await assertQuads(store.match(), [counter(20)])
  })

  isolated.test('refuses a write from inside a write, instead of waiting for ever', async store => {
    const nested = write(store, async () => {
      await setImmediate()
      await store.load(quads('a p b'))
    })
    await assert.rejects(nested, { code: 'INVALID_ARGUMENT', message: /would wait/ })
    assert.equal(await store.load(quads('a p b')), 1)
  })

  isolated.test('stops waiting for its turn when its signal aborts', async store => {
    const gate = deferred()
    const first = write(store, transaction => gate.promise.then(() => transaction.add(q('a p b'))))
    const controller = new AbortController()
    const second = store.load(quads('a p c'), { signal: controller.signal })
    const third = write(store, transaction => transaction.countQuads())
    controller.abort()
    await assert.rejects(second, { code: 'ABORTED' })
    gate.resolve()
    await first
    assert.equal(await third, 1)
  })

  isolated.test('commits a write that the callback did not await', async store => {
    async function* slow() {
      await setImmediate()
      yield q('a p b')
    }
    await write(store, transaction => void transaction.addAll(slow()))
    assert.equal(await store.countQuads(), 1)
  })

  isolated.test('keeps what is added after a deletion that was not awaited', async store => {
    await store.load([...numbered(3000), ...numbered(3000, 'g')])
    const kept = [...numbered(3000).slice(-1), ...numbered(3000, 'g').slice(-1)]
    await write(store, transaction => {
      void transaction.deleteMatches(null, null, null, defaultGraph())
      transaction.add(kept[0])
      void transaction.dropGraph(ex('g'))
      transaction.add(kept[1])
    })
    await assertQuads(store.match(), kept)
    assert.deepEqual(await store.graphs(), [ex('g')])
  })

  given('versions').test('keeps its version when its changes cancel out', async store => {
    await store.load(quads('a p b'))
    const version = await store.version()
    await write(store, transaction => {
      transaction.delete(q('a p b'))
      transaction.add(q('a p b'))
      transaction.add(q('a p c'))
      transaction.delete(q('a p c'))
    })
    assert.equal(await store.version(), version)
  })

  isolated.test('never commits half a write, even if its error is caught', async store => {
    const half = write(store, transaction =>
      transaction.addAll([q('a p b'), 'no quad' as never]).catch(() => {}),
    )
    await assert.rejects(half, { code: 'INVALID_ARGUMENT' })
    assert.equal(await store.countQuads(), 0)
  })
}
