import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import { rdfware, servingCommands } from '../../support/command-line.js'
import { temporaryPaths } from '../../support/directories.js'
import { answerOf, refusalOf } from '../../support/protocols.js'
import { send } from '../../support/servers.js'

const COUNT = `/sparql?query=${encodeURIComponent('SELECT (COUNT(*) AS ?n) { ?s ?p ?o }')}`
const INSERT = {
  method: 'POST',
  headers: { 'content-type': 'application/sparql-update' },
  body: 'INSERT DATA { <urn:s> <urn:p> 1 }',
}

describe('rdfware serve', () => {
  const temporaryPath = temporaryPaths()
  const serve = servingCommands()
  let url, output

  before(async () => {
    const data = temporaryPath('data.ttl')
    writeFileSync(data, '@prefix my: <http://example.org/> . my:s my:p [ my:q 1 ] .')
    const css = temporaryPath('my.css')
    writeFileSync(css, 'a { color: red }\n')
    const looks = ['--title', 'My <terms>', '--footer', 'By us', '--stylesheet', css]
    ;({ url, output } = await serve(data, '--public-origin', 'https://data.example', ...looks))
  })

  it('has the workbench and the three protocols', async () => {
    assert.match((await send(`${url}/`)).headers['content-type'], /^text\/html/)
    assert.deepEqual(answerOf(await send(url + COUNT)), [['2']])
    assert.equal(JSON.parse((await send(`${url}${COUNT}&explain=true`)).text).actualRows, 1)
    assert.match((await send(`${url}/graphs?default&format=turtle`)).text, /my:s my:p \[/)
    assert.match((await send(`${url}/ldp/`)).text, /<https:\/\/data\.example\/ldp\/> a /)
    assert.equal((await send(`${url}/sparqling`)).status, 404)
  })

  it('publishes the namespace, and shows a term to open', async () => {
    assert.ok(output.stdout.includes(`A term       ${url}/s\n`))
    const [html, turtle] = ['text/html', 'text/turtle'].map(accept => ({ headers: { accept } }))
    assert.match((await send(`${url}/s`, turtle)).text, /my:s my:p \[/)
    assert.match((await send(`${url}/`, turtle)).headers['content-type'], /^text\/turtle/)
    const axios = { headers: { accept: 'application/json, text/plain, */*' } }
    assert.match((await send(`${url}/`, axios)).headers['content-type'], /^text\/html/)
    const page = (await send(`${url}/s`, html)).text
    assert.match(page, /My &lt;terms&gt;.*By us/s)
    const [, stylesheet] = /href="([^"]*custom\.css)"/.exec(page)
    assert.equal((await send(new URL(stylesheet, `${url}/s`))).text, 'a { color: red }\n')
  })

  it('answers Graph Store requests at /sparql, as Jena sends them', async () => {
    const accept = { headers: { accept: 'text/turtle' } }
    assert.match((await send(`${url}/sparql?default`, accept)).text, /my:s my:p \[/)
    assert.equal(refusalOf(await send(`${url}/sparql?graph=urn:none`)), '404 NOT_FOUND')
    assert.deepEqual(answerOf(await send(`${url}${COUNT}&default`)), [['2']])
  })

  it('has flags for the limits and for lenient LDP', async () => {
    const limits = '--max-body-size 2 --max-query-size 1 --max-queued 0 --remote-max-redirects 0'
    const lenient = '--no-require-if-match --recreate-deleted --create-containers --page-size 5'
    const { url } = await serve('--write', ...`${limits} ${lenient}`.split(' '))
    const statusOf = async (method, path, body = '', type = 'text/turtle') =>
      (await send(url + path, { method, headers: { 'content-type': type }, body })).status
    const spaces = mebibytes => ' '.repeat(mebibytes * 2 ** 20)
    assert.equal(await statusOf('PUT', '/sparql?graph=urn:g', spaces(1.5)), 201)
    assert.equal(await statusOf('PUT', '/graphs?default', spaces(2.5)), 413)
    assert.equal(await statusOf('POST', '/sparql', spaces(1.5), 'application/sparql-update'), 413)
    const statuses = []
    for (const method of ['PUT', 'PUT', 'DELETE', 'PUT']) {
      statuses.push(await statusOf(method, '/ldp/a/b'))
    }
    assert.deepEqual(statuses, [201, 204, 204, 201])
    const { code, stderr } = await rdfware(['serve', '--max-concurrent', '0'])
    assert.equal(code, 2)
    assert.match(stderr, /--max-concurrent must be at least 1/)
  })

  it('is read-only', async () => {
    assert.equal(refusalOf(await send(`${url}/sparql`, INSERT)), '403 READ_ONLY')
    assert.equal(refusalOf(await send(`${url}/graphs`, { method: 'DELETE' })), '403 READ_ONLY')
    assert.equal(refusalOf(await send(`${url}/ldp/`, { method: 'POST' })), '403 READ_ONLY')
  })

  it('refuses a foreign Host header', async () => {
    const statusFor = async host => (await send(url + COUNT, { headers: { host } })).status
    for (const host of ['other.example', '127.0.0.1.other.example', 'localhost.other.example:80']) {
      assert.equal(await statusFor(host), 403)
    }
    for (const host of ['LocalHost:3000', '[::1]:3000', 'data.example']) {
      assert.equal(await statusFor(host), 200)
    }
  })

  it('says so when its port is taken', async () => {
    const { code, stderr } = await rdfware(['serve', '--port', new URL(url).port])
    assert.equal(code, 1)
    assert.match(stderr, /in use/)
  })
})
