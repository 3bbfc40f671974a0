import assert from 'node:assert/strict'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { DiskStorage } from '../../../../lib/storage/disk/disk-storage.js'
import { RowLeaf } from '../../../../lib/storage/rows/row-pages.js'
import { rowPage } from '../../../../lib/storage/rows/row-tree.js'
import { DiskStore } from '../../../../lib/store/disk/index.js'
import { temporaryPaths } from '../../../support/directories.js'
import { assertFixtureContent, copyFixture } from '../../../support/format-fixture.js'
import { q } from '../../../support/store-contract/contract.js'

describe('The disk formats', () => {
  const newPath = temporaryPaths()
  const recordedIn = async directory =>
    JSON.parse(await readFile(join(directory, 'rdfware.json'), 'utf8'))

  for (const formatVersion of [1, 2]) {
    it(`open, extend and compact a store of version ${formatVersion}, which keeps it`, async () => {
      const directory = await copyFixture(`disk-store-v${formatVersion}`, newPath())
      const before = await readFile(join(directory, 'data.mdb'))
      const store = await DiskStore.open(directory, { create: false })
      await assertFixtureContent(store)
      assert.ok(before.equals(await readFile(join(directory, 'data.mdb'))))
      await store.load([q('a p new')])
      await store.compact()
      await assertFixtureContent(store, [q('a p new')])
      assert.deepEqual(await store.verify(), { formatVersion, quads: 1109, binaries: 1 })
      assert.deepEqual(await recordedIn(directory), { formatVersion })
      await store.close()
    })
  }

  it('upgrade version 1, under another store that has it open', async () => {
    const directory = await copyFixture('disk-store-v1', newPath())
    const [store, other] = [await DiskStore.open(directory), await DiskStore.open(directory)]
    const earlier = other.match()
    assert.deepEqual([await store.upgrade(), await store.upgrade()], [true, false])
    assert.deepEqual(await recordedIn(directory), { formatVersion: 2 })
    assert.equal((await earlier.toArray()).length, 1108)
    await other.load([q('a p new')])
    await assertFixtureContent(store, [q('a p new')])
    assert.equal((await store.verify()).formatVersion, 2)
    await Promise.all([store.close(), other.close()])
  })

  it('open read-only, beside a store that writes', async () => {
    const directory = await copyFixture('disk-store-v2', newPath())
    const reader = await DiskStore.open(directory, { readOnly: true })
    for (const refused of [
      () => reader.load([q('a p b')]),
      () => reader.compact(),
      () => reader.upgrade(),
      () => reader.blobs.write(Readable.from([])),
    ]) {
      await assert.rejects(refused, { code: 'READ_ONLY' })
    }
    const writer = await DiskStore.open(directory)
    await writer.load([q('a p new')])
    await assertFixtureContent(reader, [q('a p new')])
    await Promise.all([reader.close(), writer.close()])
    await assert.rejects(DiskStore.open(newPath(), { readOnly: true }), { code: 'STORE_FAILED' })
  })

  it('keep a tree that a later release has added, until a compaction', async () => {
    const directory = await copyFixture('disk-store-v2', newPath())
    const settings = { create: false, readOnly: false, cacheSize: 1e6 }
    const storage = await DiskStorage.open(directory, settings)
    const session = await storage.beginWrite()
    const text = RowLeaf.of([Uint32Array.of(7)], 0, 1)
    const roots = { ...session.state.roots, text }
    await session.commit({ ...session.state, version: 'v', roots })
    await session.end()
    await storage.close()

    const store = await DiskStore.open(directory)
    await store.load([q('a p new')])
    const backup = newPath()
    await store.backup(backup)
    await store.compact()
    await store.close()
    for (const [path, rows] of [
      [backup, [7]],
      [directory, undefined],
    ] as const) {
      const reopened = await DiskStorage.open(path, settings)
      const { state, pages } = reopened.snapshot()
      assert.notEqual(state.version, 'v')
      assert.deepEqual(state.roots.text && [...rowPage(state.roots.text, pages).columns[0]], rows)
      await reopened.close()
    }
  })
})
