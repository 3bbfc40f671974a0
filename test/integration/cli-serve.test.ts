import assert from 'node:assert/strict'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import http from 'node:http'
import { servingCommands } from '../support/command-line.js'
import { temporaryPaths } from '../support/directories.js'
import { answerOf, protocolServers, refusalOf } from '../support/protocols.js'
import { send, until } from '../support/servers.js'

const COUNT = `/sparql?query=${encodeURIComponent('SELECT (COUNT(*) AS ?n) { ?s ?p ?o }')}`
const UPDATE = { method: 'POST', headers: { 'content-type': 'application/sparql-update' } }
const INSERT = { ...UPDATE, body: 'INSERT DATA { <urn:s> <urn:p> 1 }' }

describe('rdfware serve', () => {
  const temporaryPath = temporaryPaths()
  const servers = protocolServers()
  const serve = servingCommands()
  let data

  before(() => {
    data = temporaryPath('data.ttl')
    writeFileSync(data, '@prefix my: <http://example.org/> . my:s my:p [ my:q 1 ] .')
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
