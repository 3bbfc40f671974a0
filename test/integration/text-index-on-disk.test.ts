import assert from 'node:assert/strict'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { literal, namedNode, quad } from '../../lib/model/index.js'
import { DiskStorage } from '../../lib/storage/disk/disk-storage.js'
import { storedSegments } from '../../lib/storage/text/segments.js'
import { DiskStore } from '../../lib/store/disk/index.js'
import { temporaryPaths } from '../support/directories.js'
import { copyFixture } from '../support/format-fixture.js'

const labels = (word: string, count: number) =>
  Array.from({ length: count }, (_, at) =>
    quad(namedNode(`urn:${word}${at}`), namedNode('urn:label'), literal(`${word} ${at}`)),
  )
const count = async (store, text) => (await store.search(text)).length

/** How many terms the index on disk lacks, or undefined if there is none. */
async function termsNotStored(directory: string) {
  const settings = { create: false, readOnly: true, cacheSize: 1e6 }
  const storage = await DiskStorage.open(directory, settings)
  const { state, pages } = storage.snapshot()
  const { links, end } = storedSegments(state.roots, pages)
  await storage.close()
  return links.length > 0 ? state.termCount - end : undefined
}

describe('The text index on disk', () => {
  const newPath = temporaryPaths()

  it('is stored by the first search, and follows a writer that never searches', async () => {
    const directory = newPath()
    const [writer, searcher] = [await DiskStore.open(directory), await DiskStore.open(directory)]
    await writer.load(labels('cat', 10))
    assert.equal(await termsNotStored(directory), undefined)
    const version = await writer.version()
    assert.deepEqual(await Promise.all([count(searcher, 'cat'), count(searcher, '7')]), [10, 1])
    assert.equal(await termsNotStored(directory), 0)
    assert.equal(await writer.version(), version)

    await writer.load(labels('dog', 5))
    assert.equal(await count(searcher, 'dog'), 5)
    assert.equal(await termsNotStored(directory), 10)
    await writer.load(labels('eel', 2100))
    assert.equal(await count(searcher, '3'), 113)
    assert.equal(await termsNotStored(directory), 0)

    const backup = newPath()
    await writer.backup(backup)
    assert.equal(await termsNotStored(backup), 0)
    await writer.update('DELETE { ?s ?p ?o } WHERE { ?s ?p ?o FILTER(!CONTAINS(?o, "dog")) }')
    await writer.compact()
    assert.equal(await termsNotStored(directory), undefined)
    assert.deepEqual([await count(searcher, 'dog'), await count(searcher, 'cat')], [5, 0])
    assert.equal(await termsNotStored(directory), 0)
    assert.equal((await writer.verify()).quads, 5)
    await Promise.all([writer.close(), searcher.close()])
  })

  it('stays in memory in a write, in a read-only store, and in format 1 until the upgrade', async () => {
    const directory = await copyFixture('disk-store-v1', newPath())
    const store = await DiskStore.open(directory)
    await store.load(labels('cat', 10))
    const before = await readFile(join(directory, 'data.mdb'))
    assert.equal(await count(store, 'cat'), 10)
    assert.ok(before.equals(await readFile(join(directory, 'data.mdb'))))

    await store.upgrade()
    const [reader, other] = await Promise.all(
      [true, false].map(readOnly => DiskStore.open(directory, { readOnly })),
    )
    assert.equal(await count(reader, 'cat'), 10)
    assert.equal(await other.transaction(() => count(other, 'cat'), { writable: true }), 10)
    assert.equal(await termsNotStored(directory), undefined)
    assert.equal(await count(store, 'cat'), 10)
    assert.equal(await termsNotStored(directory), 0)
    await store.load(labels('cats', 2))
    assert.equal(await count(reader, 'cat'), 12)
    await Promise.all([store, reader, other].map(each => each.close()))
  })
})
