import assert from 'node:assert/strict'
import { existsSync } from 'node:fs'
import { mkdir, readdir, readlink, rm, stat, truncate, utimes, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { setTimeout } from 'node:timers/promises'
import { mock } from 'node:test'
import { defaultGraph, literal, quad } from '../../../../lib/model/factory.js'
import { DiskStore, type DiskStoreOptions } from '../../../../lib/store/disk/index.js'
import { temporaryPaths } from '../../../support/directories.js'
import {
  assertQuads,
  deferred,
  ex,
  numbered,
  q,
  quads,
  write,
} from '../../../support/store-contract/contract.js'

describe('DiskStore', () => {
  const newPath = temporaryPaths()
  const opened: DiskStore[] = []
  afterEach(() => Promise.all(opened.splice(0).map(store => store.close())))

  async function open(directory = newPath(), options?: DiskStoreOptions) {
    const store = await DiskStore.open(directory, options)
    opened.push(store)
    return store
  }

  it('has its data and version again when it is reopened', async () => {
    const directory = newPath('with.dot')
    const store = await open(directory)
    await store.load(quads('a p b', 'a p "x" g'))
    const version = await store.version()
    await store.close()
    const reopened = await open(directory, { create: false })
    await assertQuads(reopened.match(), quads('a p b', 'a p "x" g'))
    assert.equal(await reopened.version(), version)
  })

  it('shares a directory, and waits for the other writer until its signal aborts', async () => {
    const directory = newPath()
    const first = await open(directory)
    const [holding, gate] = [deferred(), deferred()]
    const held = write(first, async transaction => {
      transaction.add(q('a p first'))
      holding.resolve()
      await gate.promise
    })
    await holding.promise
    const second = await open(directory)
    const impatient = second.load(quads('a p never'), { signal: AbortSignal.timeout(30) })
    await assert.rejects(impatient, { code: 'ABORTED' })
    const patient = second.load(quads('a p second'))
    await setTimeout(20)
    assert.equal(await second.countQuads(), 0)
    gate.resolve()
    await Promise.all([held, patient])
    await assertQuads(first.match(), quads('a p first', 'a p second'))
  })

  it('refuses a newer format, and what is no store', async () => {
    const withFile = async (name: string, content: string) => {
      const directory = newPath()
      await mkdir(directory)
      await writeFile(join(directory, name), content)
      return directory
    }
    const newer = await withFile('rdfware.json', '{ "formatVersion": 3 }')
    await assert.rejects(open(newer), { code: 'STORE_VERSION', message: /version 3.*upgrade/ })
    assert.deepEqual(await readdir(newer), ['rdfware.json'])
    await assert.rejects(open(await withFile('rdfware.json', '{')), { code: 'STORE_FAILED' })
    await assert.rejects(open(await withFile('data.mdb', 'other')), { code: 'STORE_FAILED' })
    await assert.rejects(open(join(newer, 'rdfware.json')), { code: 'STORE_FAILED' })
    const missing = newPath()
    await assert.rejects(open(missing, { create: false }), { code: 'STORE_FAILED' })
    await assert.rejects(open(missing, { cacheSize: 0 }), { code: 'INVALID_OPTION' })
    assert.equal(existsSync(missing), false)
  })

  it('refuses a data file that is damaged or cut short', async () => {
    const directory = newPath()
    const store = await open(directory)
    await store.load(numbered(3000))
    await store.close()
    const file = join(directory, 'data.mdb')
    await truncate(file, (await stat(file)).size / 2)
    await assert.rejects(open(directory), { code: 'STORE_FAILED', message: /damaged/ })
    await writeFile(file, 'not LMDB'.repeat(2000))
    await assert.rejects(open(directory), { code: 'STORE_FAILED', message: /not an LMDB file/ })
  })

  it('does not take a lost data file for an empty store', async () => {
    const directory = newPath()
    await (await open(directory)).close()
    const file = join(directory, 'data.mdb')
    for (const size of [4096, 0]) {
      await truncate(file, size)
      await assert.rejects(open(directory), { code: 'STORE_FAILED', message: /damaged.*cut to/ })
    }
    await rm(file)
    await assert.rejects(open(directory), { code: 'STORE_FAILED', message: /data.mdb is missing/ })
    assert.ok(!existsSync(file))
  })

  it('finishes a store whose creation was cut short', async () => {
    const directory = newPath()
    await mkdir(directory)
    for (const name of ['rdfware.new', 'data.mdb']) await writeFile(join(directory, name), '')
    await (await open(directory)).close()
    assert.equal(await (await open(directory, { create: false })).countQuads(), 0)
    assert.ok(!existsSync(join(directory, 'rdfware.new')))
  })

  it('removes old blobs that no record names when it is compacted', async () => {
    const directory = newPath()
    const store = await open(directory)
    const newBlob = async () => (await store.blobs.write(Readable.from([Buffer.of(1)]))).id
    const [named, abandoned, underWay] = [await newBlob(), await newBlob(), await newBlob()]
    await write(store, data => data.records.set('file', JSON.stringify({ blob: named })))
    const pathOf = name => join(directory, 'blobs', name)
    for (const name of [`${named}.1.part`, 'notes.txt']) await writeFile(pathOf(name), '')
    for (const name of [named, abandoned, `${named}.1.part`, 'notes.txt'])
      await utimes(pathOf(name), 0, 0)
    await store.compact()
    assert.deepEqual((await readdir(pathOf(''))).sort(), [named, underWay, 'notes.txt'].sort())
  })

  it('loads each file once, and all files or none', async () => {
    const [good, other, bad] = [newPath('good.ttl'), newPath('other.ttl'), newPath('bad.ttl')]
    await writeFile(good, '[] <urn:example:p> 1, 2 .')
    await writeFile(other, '[] <urn:example:p> 3 .')
    await writeFile(bad, '[] <urn:example:p>')
    const store = await open()
    await assert.rejects(store.loadOnce([good, bad]), { code: 'SYNTAX_ERROR' })
    await assert.rejects(store.loadOnce([good, newPath()]), { code: 'FILE_ERROR' })
    assert.equal(await store.countQuads(), 0)
    assert.equal(await store.loadOnce([good]), 2)
    assert.equal(await store.loadOnce([good, other]), 1)
    assert.equal(await store.countQuads(), 3)
    assert.equal(await store.loadOnce([good], { graph: ex('g') }), 2)
  })

  it('loads files that are alike but for their base, and refuses what is no file', async () => {
    const files = [newPath('a.ttl'), newPath('b.ttl')]
    for (const file of files) await writeFile(file, '<#it> <urn:example:p> 1 .')
    const directory = newPath()
    const store = await open(directory)
    await store.loadOnce(files)
    assert.equal(await store.countQuads(), 2)
    await assert.rejects(store.loadOnce([directory]), {
      code: 'FILE_ERROR',
      message: /a directory/,
    })
  })

  it('backs up one moment, with blobs, while writes go on', async () => {
    const store = await open()
    await store.load(numbered(3000))
    const { id } = await store.blobs.write(Readable.from([Buffer.from('bytes')]))
    const directory = newPath()
    const backup = store.backup(directory)
    for (let pair = 0; pair < 10; pair++) await store.load(quads(`a p o${pair}`, `b p o${pair}`))
    await backup
    await assert.rejects(store.backup(directory), { code: 'INVALID_ARGUMENT' })

    const copy = await open(directory)
    const pairs = await copy.countQuads(ex('a'))
    assert.equal(await copy.countQuads(), 3000 + 2 * pairs)
    assert.equal(await text(await copy.blobs.read(id)), 'bytes')
    await copy.load(quads('only in copy'))
    assert.equal(await store.countQuads(ex('only')), 0)
  })

  it('closes the file of a blob whose reader ends before the first chunk', async function () {
    if (!existsSync('/proc/self/fd')) this.skip()
    const { blobs } = await open()
    const { id } = await blobs.write(Readable.from([Buffer.from('bytes')]))
    const isOpen = async () => {
      const links = (await readdir('/proc/self/fd')).map(name => `/proc/self/fd/${name}`)
      const paths = await Promise.all(links.map(link => readlink(link).catch(() => '')))
      return paths.some(path => path.endsWith(id))
    }
    const chunks = (await blobs.read(id))[Symbol.asyncIterator]()
    assert.equal(await isOpen(), true)
    await chunks.return!()
    assert.equal(await isOpen(), false)
  })

  it('compacts away unused terms, under readers and other stores', async () => {
    const directory = newPath()
    const [store, other] = [await open(directory), await open(directory)]
    const kept = [quad(ex('a'), ex('b'), quad(ex('c'), ex('d'), literal('e', ex('f'))), ex('g'))]
    await store.load([...numbered(3000), ...kept])
    const earlier = other.match()
    await earlier.toArray()
    const graphVersion = await write(store, async transaction => {
      await transaction.dropGraph(defaultGraph())
      await transaction.createGraph(ex('empty'))
      transaction.records!.set('key', 'value')
      return transaction.graphVersion!(ex('g'))
    })

    assert.equal(await store.compact(), 3000 + 97 + 5)
    await assertQuads(other.match(), kept)
    await assertQuads(earlier, [...numbered(3000), ...kept])
    await other.transaction(async transaction => {
      assert.deepEqual(await transaction.graphs(), [ex('g'), ex('empty')])
      assert.equal(transaction.records!.get('key'), 'value')
      assert.equal(transaction.graphVersion!(ex('g')), graphVersion)
    })
  })

  it('lets go of a large match that lies unused', async () => {
    const store = await open()
    await store.load(numbered(3000))
    const timers = mock.method(globalThis, 'setTimeout')
    const stream = store.match()
    mock.restoreAll()
    const [expire] = timers.mock.calls.find(call => call.arguments[1] === 30_000)!.arguments
    expire()
    assert.equal((await stream.toArray()).length, 3000)
    await store.load(quads('a p b'))
    await assert.rejects(stream.toArray(), { code: 'SOURCE_CONSUMED' })
  })

  it('keeps a large match for the next pass, however long one takes', async () => {
    const store = await open()
    await store.load(numbered(3000))
    const stream = store.match()
    const realTimer = globalThis.setTimeout
    mock.method(globalThis, 'setTimeout', expire => realTimer(expire, 1))
    await stream.toArray().finally(() => mock.restoreAll())
    let count = 0
    for await (const batch of stream.batches()) count += await setTimeout(5, batch.length)
    assert.equal(count, 3000)
    await store.load(quads('a p b'))
    assert.equal((await stream.toArray()).length, 3000)
  })

  it('fails a reader that outlives the store', async () => {
    const store = await open()
    await store.load(numbered(3000))
    const stream = store.match()
    await store.close()
    await assert.rejects(stream.toArray(), { code: 'STORE_CLOSED' })
  })
})
