import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { setTimeout } from 'node:timers/promises'
import { promisify } from 'node:util'
import { literal, namedNode, quad } from '../../lib/model/index.js'
import { DiskStore } from '../../lib/store/disk/index.js'
import { MemoryStore } from '../../lib/store/index.js'
import { searchAnyStore } from '../../lib/store/search/any-store.js'
import { asStore } from '../../lib/store/source/source-store.js'
import { temporaryPaths } from '../support/directories.js'

const DISK = new URL('../../dist/disk.js', import.meta.url)
const label = (name, text) => quad(namedNode(`urn:${name}`), namedNode('urn:label'), literal(text))

/** Enough words for three segments. */
function* manyLabels() {
  for (let at = 0; at < 60_000; at++) {
    yield label(at, `a b c d e f g h i j k l m n o p q r s n${at} group${at % 10}`)
  }
}

describe('Text search at scale', function () {
  this.timeout(60_000)
  const newPath = temporaryPaths()

  it('finds through the index what a scan finds, in any script', async () => {
    let seed = 1
    const below = count => Math.floor(((seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff) * count)
    const alphabets = [
      'aAbB1 ',
      'aaaaaaab',
      'еЁйИ\u0306 ',
      '猫一野𠮷a',
      'ป่าำ',
      'ßsSςΣİﬁ-',
      'ꀀꄀ𐐀𐐨 ',
    ]
    const text = () => {
      const letters = [...alphabets[below(alphabets.length)]]
      return Array.from(
        { length: below([8, 40, 120][below(3)]) },
        () => letters[below(letters.length)],
      )
    }
    const texts = Array.from({ length: 1000 }, text)
    const quads = texts.map((letters, at) => label(at, letters.join('')))
    const [store, source] = [new MemoryStore(quads), asStore({ match: () => quads })]
    let hitCount = 0
    for (let round = 0; round < 150; round++) {
      const start = below(2) * below(6)
      const words = texts[below(texts.length)].slice(start, start + 1 + below(36)).join('')
      const query = [words, words, `"${words}"`, `${words}*`][below(4)]
      const hits = await store.search(query)
      assert.deepEqual(hits, await searchAnyStore(source, query), query)
      hitCount += hits.length
    }
    assert.ok(hitCount > 1000)
  })

  it('indexes literals of megabytes, also those with no spaces', async () => {
    const texts = [
      'é'.repeat(3e6) + ' needle',
      'x' + '\u0301\u0323'.repeat(1e5),
      'hay '.repeat(3e5),
    ]
    const store = new MemoryStore(texts.map((text, at) => label(at, text)))
    const subjects = async text => (await store.search(text)).map(({ subject }) => subject.value)
    assert.deepEqual([await subjects('needle'), await subjects('hay')], [['urn:0'], ['urn:2']])
  })

  it('is built by several processes with small heaps at once, beside a writer', async () => {
    const directory = newPath()
    const store = await DiskStore.open(directory)
    await store.load(manyLabels())
    const program = `
      const { DiskStore } = await import(${JSON.stringify(DISK)})
      const store = await DiskStore.open(process.argv[1], { cacheSize: 1e7 })
      console.log((await store.search('s group3')).length)
      await store.close()`
    const flags = ['--max-old-space-size=96', '--input-type=module', '-e', program, directory]
    const searches = Promise.all([1, 2].map(() => promisify(execFile)(process.execPath, flags)))
    for (let at = 0; at < 10; at++)
      await store.load([label(`new${at}`, await setTimeout(100, 'new'))])
    for (const { stdout, stderr } of await searches) assert.equal(stdout + stderr, '6000\n')
    assert.equal((await store.search('new')).length, 10)
    assert.equal((await store.search('n59999')).length, 1)
    assert.equal((await store.verify()).quads, 60_010)
    await store.close()
  })

  it('can be given up, and its store closed, while it is being built', async () => {
    const store = await DiskStore.open(newPath())
    await store.load(manyLabels())
    await assert.rejects(store.search('a', { signal: AbortSignal.timeout(20) }))
    const query = 'ASK { ?s <http://jena.apache.org/text#query> "a" }'
    await assert.rejects(store.ask(query, { timeout: 20 }), { code: 'TIMEOUT' })
    const refused = assert.rejects(store.search('a'), { code: 'STORE_CLOSED' })
    await store.close()
    await refused
  })

  it('does not wait for a write that waits for it', async () => {
    const store = await DiskStore.open(newPath())
    await store.load([label('cat', 'Cat')])
    const writing = store.transaction(() => setTimeout(1).then(() => searching), { writable: true })
    const searching = store.search('cat')
    assert.equal((await writing).length, 1)
    await store.close()
  })
})
