import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import http from 'node:http'
import { CLI, rdfware } from '../support/command-line.js'
import { temporaryPaths } from '../support/directories.js'
import { answerOf, protocolServers, refusalOf } from '../support/protocols.js'
import { send, until } from '../support/servers.js'

const COUNT = `/sparql?query=${encodeURIComponent('SELECT (COUNT(*) AS ?n) { ?s ?p ?o }')}`
const UPDATE = { method: 'POST', headers: { 'content-type': 'application/sparql-update' } }
const INSERT = { ...UPDATE, body: 'INSERT DATA { <urn:s> <urn:p> 1 }' }

describe('rdfware serve', () => {
  const temporaryPath = temporaryPaths()
  const servers = protocolServers()
  const running = []
  let data

  async function serve(...args) {
    const child = spawn(process.execPath, [CLI, 'serve', '--port', '0', ...args])
    running.push(child)
    const exited = once(child, 'exit')
    const [announcement] = await Promise.race([once(child.stdout, 'data'), exited])
    const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(announcement) ?? assert.fail('It did not start')
    return { url, stop: () => (child.kill('SIGTERM'), exited) }
  }

  before(() => {
    data = temporaryPath('data.ttl')
    writeFileSync(data, '@prefix my: <http://example.org/> . my:s my:p [ my:q 1 ] .')
  })
  after(() => running.forEach(child => child.kill('SIGKILL')))

  describe('with a file', () => {
    let url
    before(async () => ({ url } = await serve(data, '--public-origin', 'https://data.example')))

    it('has the workbench and the three protocols', async () => {
      assert.match((await send(`${url}/`)).headers['content-type'], /^text\/html/)
      assert.deepEqual(answerOf(await send(url + COUNT)), [['2']])
      assert.equal(JSON.parse((await send(`${url}${COUNT}&explain=true`)).text).actualRows, 1)
      assert.match((await send(`${url}/graphs?default&format=turtle`)).text, /my:s my:p \[/)
      assert.match((await send(`${url}/ldp/`)).text, /<https:\/\/data\.example\/ldp\/> a /)
      assert.equal((await send(`${url}/sparqling`)).status, 404)
    })

    it('is read-only', async () => {
      assert.equal(refusalOf(await send(`${url}/sparql`, INSERT)), '403 READ_ONLY')
      assert.equal(refusalOf(await send(`${url}/graphs`, { method: 'DELETE' })), '403 READ_ONLY')
      assert.equal(refusalOf(await send(`${url}/ldp/`, { method: 'POST' })), '403 READ_ONLY')
    })

    it('refuses a foreign Host header', async () => {
      const statusFor = async host => (await send(url + COUNT, { headers: { host } })).status
      for (const host of [
        'other.example',
        '127.0.0.1.other.example',
        'localhost.other.example:80',
      ]) {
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

  it('finishes a write under way on SIGTERM, and keeps it in --db without loading twice', async () => {
    const db = temporaryPath()
    const first = await serve(data, '--db', db, '--write')
    const headers = { ...UPDATE.headers, expect: '100-continue' }
    const write = http.request(`${first.url}/sparql`, { ...UPDATE, headers })
    await once(write, 'continue')
    const exited = first.stop()
    await until(() =>
      send(first.url).then(
        () => false,
        () => true,
      ),
    )
    const [response] = await once(write.end(INSERT.body), 'response')
    assert.equal(response.statusCode, 204)
    assert.deepEqual(await exited, [0, null])

    const second = await serve(data, '--db', db)
    assert.deepEqual(answerOf(await send(second.url + COUNT)), [['3']])
    await second.stop()
  })

  it('stands in front of a service with --endpoint', async () => {
    const service = await servers.sparqlEndpoint({ writable: true })
    const { url } = await serve('--endpoint', service.url, '--write')
    assert.equal((await send(`${url}/sparql`, INSERT)).status, 204)
    assert.equal(await service.store.countQuads(), 1)
    assert.deepEqual(answerOf(await send(url + COUNT)), [['1']])
    assert.equal((await send(`${url}/ldp/`)).status, 501)
  })

  it('stops a query at --timeout', async () => {
    const { url } = await serve('--timeout', '50')
    const digits = [...'abcdefghij'].map(name => `VALUES ?${name} { 0 1 2 3 4 5 6 7 8 9 }`)
    const query = `SELECT (SUM(RAND()) AS ?n) { ${digits.join(' ')} }`
    assert.equal(
      refusalOf(await send(`${url}/sparql?query=${encodeURIComponent(query)}`)),
      '503 TIMEOUT',
    )
  })
})
