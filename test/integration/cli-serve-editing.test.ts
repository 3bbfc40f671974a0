import assert from 'node:assert/strict'
import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { rdfware, servingCommands } from '../support/command-line.js'
import { temporaryPaths } from '../support/directories.js'
import { answerOf } from '../support/protocols.js'
import { send, until } from '../support/servers.js'

const VALUES = 'SELECT ?o { ?s ?p ?o } ORDER BY ?o'

describe('rdfware serve, while files are edited', () => {
  const newPath = temporaryPaths()
  const serve = servingCommands()
  let folder
  beforeEach(() => (folder = newPath('files')))

  function save(name, text) {
    const path = join(folder, name)
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, text)
    return path
  }
  const turtle = (values, host = 'example.org') =>
    `@prefix my: <http://${host}/> . my:s my:p ${values} .`
  const ask = (url, query = VALUES) => send(`${url}/sparql?query=${encodeURIComponent(query)}`)
  const valuesAt = async url => answerOf(await ask(url)).join()

  it('reads the RDF files of a folder, and says what it skips', async () => {
    save('a.ttl', turtle(1))
    save('deep/er/b.json', '{ "@context": {}, "@id": "urn:s", "urn:p": 2 }')
    for (const name of ['.a.ttl', '.git/a.ttl', 'a.ttl~', '#a.ttl#', 'a.ttl.bak']) save(name, '!')
    for (const name of ['README.md', 'package.json']) save(name, '{}')
    symlinkSync(folder, join(folder, 'loop'))
    const { url, output } = await serve(folder)
    assert.equal(await valuesAt(url), '1,2')
    assert.match(
      output.stderr,
      /^Skipped 2 files not known as RDF: \S+README.md, \S+package.json\n$/,
    )
    const { code, stderr } = await rdfware(['serve', dirname(save('empty/notes.txt', ''))])
    assert.equal(code, 1)
    assert.match(stderr, /There are no RDF files in \S+empty/)
  })

  it('follows saves, new and deleted files, and keeps the data when one is broken', async () => {
    save('a.ttl', turtle(1))
    const { url, output } = await serve(folder, '--watch', '--write')
    const seen = new Set()
    const becomes = wanted =>
      until(async () => {
        const values = await valuesAt(url)
        return seen.add(values) && values === wanted
      })
    const headers = { 'content-type': 'text/turtle' }
    await send(`${url}/graphs?default`, { method: 'POST', headers, body: turtle(0) })
    const { etag } = (await ask(url)).headers
    renameSync(save('.new', turtle(2)), join(folder, 'a.ttl'))
    await becomes('0,2')
    assert.notEqual((await ask(url)).headers.etag, etag)

    save('a.ttl', `${turtle(3)}\nmy:s oops`)
    await until(() => /a\.ttl:2:6: .*\nStill serving/.test(output.stderr))
    await becomes('0,2')
    for (const number of [4, 5, 6]) save('a.ttl', turtle(number, 'example.com'))
    save('new/b.ttl', '<urn:s> <urn:p> 7 .')
    await becomes('0,6,7')
    assert.deepEqual(answerOf(await ask(url, 'SELECT ?o { my:s my:p ?o }')), [['6']])
    const page = path => send(url + path, { headers: { accept: 'text/html' } })
    save('new/b.ttl', '@base <http://example.net/> . <t> <p> 7 . <u> <p> "wombat" . <v> <p> 8 .')
    await becomes('0,6,7,8,wombat')
    assert.equal((await page('/u')).status, 200)
    assert.match((await page('/-/search?q=womb')).text, /href="[./]*u"/)
    rmSync(join(folder, 'new'), { recursive: true })
    await becomes('0,6')
    seen.delete('0,1')
    assert.deepEqual([...seen], ['0,2', '0,6,7', '0,6,7,8,wombat', '0,6'])
  })

  it('warns of an edited file with --db, and replaces it with --replace or --watch', async () => {
    const db = newPath()
    const query = (number, ...flags) =>
      rdfware(['query', VALUES, save('a.ttl', turtle(number)), '--db', db, '--to', 'csv', ...flags])
    await query(1)
    const added = await query(2)
    assert.equal(added.stdout, 'o\r\n1\r\n2\r\n')
    assert.match(added.stderr, /warning: \S+a\.ttl has changed .* use --replace\n/)
    assert.equal((await query(3, '--replace')).stdout, 'o\r\n3\r\n')

    const { url, stop } = await serve(folder, '--db', db, '--watch', '--workers', '2')
    save('a.ttl', turtle(4))
    await until(async () => (await valuesAt(url)) === '4')
    assert.deepEqual(await stop(), [0, null])
  })
})
