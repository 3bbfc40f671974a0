import assert from 'node:assert/strict'
import { literal } from '../../../lib/model/factory.js'
import type { Transaction } from '../../../lib/store/store.js'
import { assertQuads, type Contract, ex, numbered, PREFIX, q, quads, write } from './contract.js'

export function sparqlTests({ test, given }: Contract) {
  test('answers each form of query', async store => {
    await store.load(quads('a p b', 'b p c'))
    const solutions = await store.select(`${PREFIX} SELECT ?end { :a :p/:p ?end }`)
    assert.deepEqual(
      (await solutions.toArray()).map(({ end }) => end?.value),
      [ex('c').value],
    )
    assert.equal(await store.ask(`${PREFIX} ASK { :a :p :b }`), true)
    assert.equal(await store.query(`${PREFIX} ASK { :a :p :c }`), false)
    const built = await store.construct(`${PREFIX} CONSTRUCT { ?o :q :a } { :a :p ?o }`)
    await assertQuads(built, quads('b q a'))
  })

  test('refuses a query of another form than the method takes', async store => {
    await assert.rejects(store.select('ASK {}'), { code: 'INVALID_QUERY' })
    await assert.rejects(store.ask('SELECT * {}'), { code: 'INVALID_QUERY' })
    await assert.rejects(store.construct('ASK {}'), { code: 'INVALID_QUERY' })
  })

  test('tells where a syntax error is', store =>
    assert.rejects(store.query('ASK\n{ ?s }'), { code: 'SYNTAX_ERROR', line: 2 }))

  test('takes input through bindings', async store => {
    await store.load(quads('a p "x"'))
    const ask = (text: string) => store.ask('ASK { ?s ?p ?o }', { bindings: { o: literal(text) } })
    assert.equal(await ask('x'), true)
    assert.equal(await ask('y" } UNION { } #'), false)
  })

  test('runs updates', async store => {
    await store.update(`${PREFIX} INSERT DATA { :a :p :b GRAPH :g { :a :p :c } }`)
    await store.update(`${PREFIX} DELETE { ?s :p :b } INSERT { ?s :q :b } WHERE { ?s :p :b }`)
    await assertQuads(store.match(), quads('a q b', 'a p c g'))
  })

  given('emptyGraphs').test(
    'changes nothing when a later operation of an update fails',
    async store => {
      const update = store.update(`${PREFIX} INSERT DATA { :a :p :b } ; DROP GRAPH :missing`)
      await assert.rejects(update, { name: 'RdfError' })
      assert.equal(await store.countQuads(), 0)
    },
  )

  given('isolation').test('mixes updates, queries and other writes in a transaction', store =>
    write(store, async transaction => {
      transaction.add(q('a p b'))
      await transaction.update(`${PREFIX} INSERT { ?o :q ?s } WHERE { ?s :p ?o }`)
      assert.equal(await transaction.ask(`${PREFIX} ASK { :b :q :a }`), true)
    }),
  )

  given('isolation').test('keeps queries and updates within the scope', async store => {
    await store.load(quads('a p outside', 'a p inside g', 'a p other h'))
    const scoped = async (transaction: Transaction) => {
      assert.equal(await transaction.ask('ASK { GRAPH ?g { ?s ?p ?o } }'), false)
      assert.equal(await transaction.ask(`${PREFIX} ASK FROM :h { ?s ?p :other }`), false)
      const union = await transaction.construct('CONSTRUCT WHERE { ?s ?p ?o }', {
        unionDefaultGraph: true,
      })
      await assertQuads(union, quads('a p inside'))
      await transaction.update(`${PREFIX} DROP ALL ; INSERT DATA { :a :p :new }`)
    }
    await store.transaction(scoped, { writable: true, graph: ex('g') })
    await assertQuads(store.match(), quads('a p outside', 'a p new g', 'a p other h'))
  })

  given('isolation').test('streams a long answer from the data as of the call', async store => {
    await store.load(numbered(12_000))
    const solutions = await store.select('SELECT * { ?s ?p ?o }')
    await store.update('CLEAR ALL')
    assert.equal((await solutions.toArray()).length, 12_000)
  })

  given('isolation').test('forgets the values of terms that were rolled back', async store => {
    const isOne = 'ASK { ?s ?p ?o FILTER(?o + 0 = 1) }'
    const undone = write(store, async transaction => {
      await transaction.update(`${PREFIX} INSERT DATA { :a :p 1 }`)
      assert.equal(await transaction.ask(isOne), true)
      throw new Error('Undo')
    })
    await assert.rejects(undone, /Undo/)
    await store.update(`${PREFIX} INSERT DATA { :a :p 2 }`)
    assert.equal(await store.ask(isOne), false)
  })
}
