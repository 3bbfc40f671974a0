import assert from 'node:assert/strict'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Dataset } from '../../../lib/model/dataset.js'
import { defaultGraph, literal } from '../../../lib/model/factory.js'
import { assertQuads, type Contract, ex, numbered, q, quads, write } from './contract.js'

const DATA = quads('a p b', 'a p "x"', 'a q b', 'b p b', 'a p b g', 'b q a g', 'a p b h')

async function withFile(name: string, text: string, use: (path: string) => Promise<unknown>) {
  const directory = await mkdtemp(join(tmpdir(), 'rdfware-'))
  try {
    await writeFile(join(directory, name), text)
    await use(join(directory, name))
  } finally {
    await rm(directory, { recursive: true })
  }
}

export function readingTests({ test, given }: Contract) {
  test('starts empty', async store => {
    await assertQuads(store.match(), [])
    assert.equal(await store.countQuads(), 0)
    assert.deepEqual(await store.graphs(), [])
    assert.equal(await store.hasGraph(defaultGraph()), true)
  })

  test('matches and counts every shape of pattern', async store => {
    await store.load(DATA)
    const model = new Dataset(DATA)
    for (const subject of [null, ex('a')]) {
      for (const predicate of [null, ex('p')]) {
        for (const object of [null, ex('b')]) {
          for (const graph of [null, defaultGraph(), ex('g')]) {
            const expected = model.match(subject, predicate, object, graph).toArray()
            await assertQuads(store.match(subject, predicate, object, graph), expected)
            assert.equal(await store.countQuads(subject, predicate, object, graph), expected.length)
          }
        }
      }
    }
  })

  test('finds nothing for a term that is unknown, or is in no such position', async store => {
    await store.load(DATA)
    await assertQuads(store.match(ex('unknown')), [])
    await assertQuads(store.match(null, null, null, ex('a')), [])
    assert.equal(await store.countQuads(null, null, literal('y')), 0)
  })

  test('holds a quad once, however often it is added', async store => {
    assert.equal(await store.load(quads('a p b', 'a p b')), 2)
    await store.load(quads('a p b'))
    assert.equal(await store.countQuads(), 1)
  })

  test('gives a large match whole', async store => {
    const data = numbered(2500)
    await store.load(data)
    await assertQuads(store.match(), data)
  })

  test('gives an RDF/JS stream', async store => {
    await store.load(DATA)
    const found: ReturnType<typeof q>[] = []
    await new Promise((resolve, reject) => {
      const stream = store.match(ex('b'))
      stream
        .on('data', quad => found.push(quad))
        .on('end', resolve)
        .on('error', reject)
    })
    await assertQuads(found, quads('b p b', 'b q a g'))
  })

  test('lists its named graphs', async store => {
    await store.load(DATA)
    assert.deepEqual((await store.graphs()).map(graph => graph.value).sort(), [
      ex('g').value,
      ex('h').value,
    ])
    assert.equal(await store.hasGraph(ex('g')), true)
    assert.equal(await store.hasGraph(ex('a')), false)
  })

  test('loads the default graph of a source into a chosen graph', async store => {
    await store.load(quads('a p b', 'a p c h'), { graph: ex('g') })
    await assertQuads(store.match(), quads('a p b g', 'a p c h'))
  })

  test('loads a file', store =>
    withFile('data.ttl', '@prefix : <http://example.org/> . :a :p :b, "x" .', async path => {
      assert.equal(await store.load(path), 2)
      await assertQuads(store.match(), quads('a p b', 'a p "x"'))
    }))

  test('loads nothing of a file with an error', store =>
    withFile('data.ttl', '@prefix : <http://example.org/> . :a :p :b . :a :p', async path => {
      await assert.rejects(store.load(path), { code: 'SYNTAX_ERROR' })
      assert.equal(await store.countQuads(), 0)
    }))

  test('loads nothing of a source that fails', async store => {
    async function* failing() {
      yield* numbered(1200)
      throw new Error('The source broke')
    }
    await assert.rejects(store.load(failing()), /The source broke/)
    assert.equal(await store.countQuads(), 0)
  })

  for (const count of [3, 3000]) {
    given('isolation').test(`shows ${count} quads as of the call, on each pass`, async store => {
      const data = numbered(count)
      await store.load(data)
      const stream = store.match()
      await write(store, transaction => transaction.deleteMatches())
      await store.load(quads('a p b'))
      await assertQuads(stream, data)
      await assertQuads(stream, data)
    })
  }

  given('versions').test('has a version that changes with the data alone', async store => {
    const versions = [await store.version()]
    await store.load(DATA)
    versions.push(await store.version())
    await store.load(DATA)
    await write(store, transaction => transaction.delete(q('not in store')))
    assert.equal(await store.version(), versions[1])
    await write(store, transaction => transaction.delete(DATA[0]))
    versions.push(await store.version())
    assert.equal(new Set(versions).size, 3)
  })

  given('emptyGraphs').test('keeps a graph without triples until it is dropped', async store => {
    await store.load(quads('a p b g'))
    await write(store, async transaction => {
      transaction.delete(q('a p b g'))
      transaction.delete(q('a p b a'))
      await transaction.createGraph(ex('h'))
    })
    assert.deepEqual(await store.graphs(), [ex('g'), ex('h')])
    await write(store, transaction => transaction.dropGraph(ex('g')))
    assert.deepEqual(await store.graphs(), [ex('h')])
  })

  test('refuses work once it is closed', async store => {
    await store.close()
    await assert.rejects(store.countQuads(), { code: 'STORE_CLOSED' })
    await assert.rejects(store.load(DATA), { code: 'STORE_CLOSED' })
  })
}
