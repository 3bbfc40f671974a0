import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { DiskStore } from '../../../../lib/store/disk/index.js'
import { temporaryPaths } from '../../../support/directories.js'
import { assertIsomorphic, ex, trig } from '../../../support/terms.js'

describe('loadOnce, with files that change', () => {
  const newPath = temporaryPaths()
  let store, directory, folder, warnings

  beforeEach(async () => {
    directory = newPath()
    mkdirSync((folder = newPath('files')))
    store = await DiskStore.open(directory)
    warnings = []
  })
  afterEach(() => store.close())

  function file(name, text) {
    writeFileSync(join(folder, name), `@prefix : <http://example.org/> . ${text}`)
    return join(folder, name)
  }
  const load = (files, options = {}) =>
    store.loadOnce(files, { onWarning: ({ message }) => warnings.push(message), ...options })
  const replace = (files, options = {}) => load(files, { replace: true, ...options })
  const update = text => store.update(`PREFIX : <http://example.org/> ${text}`)
  const holds = async text => assertIsomorphic(await store.match().toArray(), trig(text))

  /** What release 0.1 left in a store: the statements, and one record. */
  async function loadAsFirstRelease(path) {
    const hash = createHash('sha256').update('["",""]').update(readFileSync(path)).digest('hex')
    await store.load(path)
    await store.transaction(({ records }) => records.set(`rdfware:loaded:${hash}`, path), {
      writable: true,
    })
  }

  it('warns at every start until all earlier versions are replaced', async () => {
    for (const number of [1, 2, 3, 3]) await load([file('a.ttl', `:s :p ${number}, [] .`)])
    assert.equal(warnings.length, 3)
    assert.match(warnings[0], /a\.ttl has changed since it was loaded.*"replace"/)
    assert.equal(await replace([join(folder, 'a.ttl')]), 0)
    await holds(':s :p 3, [] .')
    await replace([file('a.ttl', ':s :p 1, [] .')])
    await holds(':s :p 1, [] .')
    assert.equal(readdirSync(join(directory, 'blobs')).length, 1)
    assert.equal((await store.verify()).binaries, 0)
  })

  it('keeps what other files and clients wrote, and brings back nothing', async () => {
    const terms = ':s :p "a"@en--rtl, "01"^^:t, <<( _:b :p "x\\ny" )>>, (1) . :g { :s :p 0 }'
    await load([file('a.trig', `:s :p 1, 2 . ${terms}`), file('b.ttl', ':s :p 2, 3, 4 .')])
    await update('INSERT DATA { :s :p 5 }; DELETE DATA { :s :p 4 }')
    await store.compact()
    await replace([file('a.trig', ':s :p 6 .')])
    await holds(':s :p 2, 3, 5, 6 .')
    assert.deepEqual(await store.graphs(), [])
  })

  it('changes nothing if the new version is broken', async () => {
    await load([file('a.ttl', ':s :p 1 .')])
    await assert.rejects(replace([file('a.ttl', ':s :p 2 . :s')]), { code: 'SYNTAX_ERROR' })
    await holds(':s :p 1 .')
    assert.equal(readdirSync(join(directory, 'blobs')).length, 1)
  })

  it('replaces in the graph that it is given, and takes the new prefixes', async () => {
    const path = file('a.ttl', '@prefix my: <urn:old:> . :s :p 1 .')
    for (const graph of [ex('g'), ex('h')]) await load([path], { graph })
    await replace([file('a.ttl', ':s :p 2 .')], { graph: ex('g') })
    await holds(':g { :s :p 2 } :h { :s :p 1 }')
    await replace([file('a.ttl', '@prefix my: <urn:new:> . :s :p 2 .')], { graph: ex('h') })
    assert.equal((await store.match().toDataset()).prefixes.my, 'urn:new:')
  })

  it('follows a file that moves, and drops one that leaves its folder', async () => {
    await load([file('a.ttl', ':s :p [] .'), file('b.ttl', ':s :p 1 .')])
    renameSync(join(folder, 'a.ttl'), join(folder, 'c.ttl'))
    rmSync(join(folder, 'b.ttl'))
    assert.equal(await load([join(folder, 'c.ttl')], { folders: [folder] }), 0)
    assert.match(warnings.join(), /^\S+b\.ttl is gone/)
    await replace([file('c.ttl', ':s :p 2 .')], { folders: [folder] })
    await holds(':s :p 2 .')
  })

  it('learns what release 0.1 loaded from a file that is still the same', async () => {
    const [a, b] = [file('a.ttl', ':s :p 1, 2, [ :q (1 2) ], [], [] .'), file('b.ttl', ':s :p 2 .')]
    for (const path of [a, b]) await loadAsFirstRelease(path)
    await update('INSERT DATA { :s :p [ :q 3 ] }')
    assert.equal(await load([a]), 0)
    await replace([file('a.ttl', ':s :p 4 .')])
    await holds(':s :p 2, 4, [ :q 3 ] .')
  })

  it('does not guess what release 0.1 loaded from a file that has changed since', async () => {
    await loadAsFirstRelease(file('a.ttl', ':s :p 1 .'))
    await assert.rejects(replace([file('a.ttl', ':s :p 2 .')]), { message: /old version/ })
    await holds(':s :p 1 .')
  })
})
