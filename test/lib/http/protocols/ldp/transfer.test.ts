import assert from 'node:assert/strict'
import { cp, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { mock } from 'node:test'
import { namedNode } from '../../../../../lib/model/factory.js'
import { ldp } from '../../../../../lib/model/vocab/index.js'
import { MemoryStore } from '../../../../../lib/store/index.js'
import { exportLdp, importLdp } from '../../../../../middleware/index.js'
import { temporaryPaths } from '../../../../support/directories.js'
import {
  assertStatus,
  create,
  createContainer,
  get,
  PNG,
  remove,
  sendBinary,
  useLdp,
} from '../../../../support/ldp.js'
import { send } from '../../../../support/servers.js'

describe('LDP export and import', () => {
  const newPath = temporaryPaths()
  const [source, target, elsewhere] = [useLdp(), useLdp(), useLdp()]
  const moved = (iri: string) => iri.replace(source.root, target.root)
  const owns = namedNode('http://example.org/owns')
  let archive, owner, container, member, binary, gone

  before(async () => {
    owner = await create(source.root, `<#it> :note "${source.root}" ; :has [ :value 1 ] .`)
    const settings = `<> ldp:membershipResource <${owner}#it> ; ldp:hasMemberRelation :owns .`
    container = await createContainer(source.root, 'DirectContainer', settings)
    member = await create(container)
    binary = (await sendBinary('POST', container)).headers.location
    await remove((gone = await create(container)))
    await source.store.update('CREATE GRAPH <urn:empty> ; INSERT DATA { <urn:a> <urn:b> 1 }')
    await exportLdp(source.store, (archive = newPath()))
  })

  it('move resources, containers and binaries to another base', async () => {
    const summary = await importLdp(target.store, archive, { baseIRI: target.root })
    const quads = await source.store.countQuads()
    assert.deepEqual(summary, { roots: [target.root], resources: 6, binaries: 1, quads })
    const recordCount = ({ store }) => store.transaction(data => data.records.list('').length)
    assert.equal(await recordCount(target), await recordCount(source))
    assert.ok(await target.store.hasGraph(namedNode('urn:empty')))

    const children = [member, binary].map(moved).sort()
    const listed = await get(moved(container))
    assert.deepEqual(listed.values(moved(container), ldp.contains), children)
    // A time in the next second is sent as the present one, so both are read once that has passed.
    mock.timers.enable({ apis: ['Date'], now: Date.now() + 2000 })
    const [copy, original] = await Promise.all([get(moved(container)), get(container)]).finally(
      () => mock.timers.reset(),
    )
    assert.equal(copy.headers['last-modified'], original.headers['last-modified'])
    const document = await get(moved(owner))
    assert.deepEqual(document.values(`${moved(owner)}#it`, owns), children)
    assert.ok(document.text.includes(`"${source.root}"`))
    assert.deepEqual((await send(moved(binary))).bytes, PNG)
    assertStatus(await send(moved(gone)), 410)

    for (const child of children) assertStatus(await remove(child), 204)
    assert.deepEqual((await get(moved(owner))).values(`${moved(owner)}#it`, owns), [])
    assertStatus(await remove(moved(container)), 204)
  })

  it('replace no resource, and take no export that is cut short', async () => {
    await assert.rejects(importLdp(source.store, archive), { code: 'CONFLICT' })
    await assert.rejects(exportLdp(source.store, archive), { code: 'INVALID_ARGUMENT' })
    const store = new MemoryStore()
    await assert.rejects(importLdp(store, archive, { baseIRI: 'here' }), { code: 'INVALID_OPTION' })
    for (const name of ['data.nq', 'resources.jsonl']) {
      const cut = newPath()
      await cp(archive, cut, { recursive: true })
      await writeFile(join(cut, name), String(await readFile(join(cut, name))).replace(/.*\n$/, ''))
      await assert.rejects(importLdp(store, cut), { code: 'FILE_ERROR', message: /damaged/ })
    }
    assert.equal(await store.countQuads(), 0)
  })

  it('take no malformed entry, and no file from outside the export', async () => {
    const store = new MemoryStore()
    const [name] = await readdir(join(archive, 'binaries'))
    const copy = newPath()
    await cp(archive, copy, { recursive: true })
    const entries = String(await readFile(join(archive, 'resources.jsonl')))
    for (const changed of [
      entries.replace(/.*/, 'null'),
      entries.replace(/.*/, '{"resource":{}}'),
      entries.replace('"RDFSource"', '"Other"'),
      entries.replace('"members":[', '"members":[1,'),
      entries.replace(name, `../binaries/${name}`),
    ]) {
      await writeFile(join(copy, 'resources.jsonl'), changed)
      await assert.rejects(importLdp(store, copy), { message: /resources\.jsonl is damaged/ })
    }
    for (const linked of ['data.nq', 'binaries', join('binaries', name)]) {
      const copy = newPath()
      await cp(archive, copy, { recursive: true })
      await rm(join(copy, linked), { recursive: true })
      await symlink(join(archive, linked), join(copy, linked))
      await assert.rejects(importLdp(store, copy), { code: 'FILE_ERROR', message: /link/ })
    }
    assert.equal(await store.countQuads(), 0)
  })

  it('leave ldp() to warn, once, of resources under another origin', async () => {
    await importLdp(elsewhere.store, archive)
    const warn = mock.method(process, 'emitWarning', () => {})
    try {
      for (const { root } of [source, elsewhere, elsewhere]) await get(root)
    } finally {
      warn.mock.restore()
    }
    assert.equal(warn.mock.callCount(), 1)
    assert.ok(warn.mock.calls[0].arguments[0].includes(new URL(source.root).origin))
  })
})
