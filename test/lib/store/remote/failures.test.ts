import assert from 'node:assert/strict'
import { once } from 'node:events'
import { inspect } from 'node:util'
import { RemoteStore } from '../../../../lib/store/index.js'
import { deferred } from '../../../support/store-contract/contract.js'
import { mockServices, RESULTS_JSON, ROW, sayYes, TABLE_START } from './mock-service.js'

const SELECT = 'SELECT ?s { ?s ?p ?o }'
const CONSTRUCT = 'CONSTRUCT WHERE { ?s ?p ?o }'
const FAILED = { code: 'REMOTE_FAILED', status: 502 }

const status =
  (code, headers = {}) =>
  response =>
    response.writeHead(code, headers).end()
const readAll = async (store, text) => (await store.query(text)).toArray()

describe('RemoteStore and the failures of its service', () => {
  const start = mockServices()

  describe('credentials', () => {
    it('sends headers and credentials, and updates to their own endpoint', async () => {
      const { url, requests } = await start()
      const store = new RemoteStore(new URL(url), {
        updateEndpoint: `${url}/update`,
        headers: { 'x-tenant': 'one' },
        credentials: { username: 'ann', password: 'pa:ss' },
      })
      await store.ask('ASK {}')
      await store.update('CLEAR ALL')
      const seen = requests.map(({ url, headers }) => [
        url,
        headers['x-tenant'],
        headers.authorization,
      ])
      const basic = `Basic ${btoa('ann:pa:ss')}`
      assert.deepEqual(seen, [
        ['/', 'one', basic],
        ['/update', 'one', basic],
      ])
    })

    it('keeps them out of errors and of the store, even if the service repeats them', async () => {
      const { url } = await start((response, { headers, url }) =>
        response
          .writeHead(401)
          .end(`Bad login ${headers.authorization} ${headers['x-key']} ${url}`),
      )
      const endpoint = `${url.replace('//', '//ann:secret1@')}/?key=secret2`
      const store = new RemoteStore(endpoint, { headers: { 'x-key': 'secret3' } })
      const error = await store.ask('ASK {}').catch(error => error)
      assert.equal(error.status, 502)
      assert.match(error.cause.message, /Bad login/)
      assert.doesNotMatch(inspect([error, store]), new RegExp(`secret|${btoa('ann:secret1')}`))
    })

    it('does not carry them to another origin', async () => {
      const other = await start()
      const { url } = await start(status(307, { location: other.url }))
      await new RemoteStore(url, { headers: { authorization: 'Bearer secret' } }).ask('ASK {}')
      assert.equal(other.requests[0].headers.authorization, undefined)
    })
  })

  describe('retries', () => {
    it('repeats a read after the time in Retry-After', async () => {
      const { url, requests } = await start(status(503, { 'retry-after': '1' }), sayYes)
      assert.equal(await new RemoteStore(url).ask('ASK {}'), true)
      assert.ok(requests[1].at - requests[0].at > 950)
    })

    it('repeats a read whose connection broke, up to its limit', async () => {
      const { url, requests } = await start(response => response.destroy())
      await assert.rejects(new RemoteStore(url, { retries: 1 }).ask('ASK {}'), FAILED)
      assert.equal(requests.length, 2)
    })

    it('passes on a Retry-After that is past its timeout', async () => {
      const { url, requests } = await start(status(429, { 'retry-after': '120' }))
      const expected = { ...FAILED, headers: { 'retry-after': '120' } }
      await assert.rejects(new RemoteStore(url).ask('ASK {}'), expected)
      assert.equal(requests.length, 1)
    })

    for (const [name, answer] of Object.entries({
      'a 503': status(503, { 'retry-after': '0' }),
      'a broken connection': response => response.destroy(),
      'a redirect': status(303, { location: '/login' }),
    })) {
      it(`never repeats an update after ${name}`, async () => {
        const { url, requests } = await start(answer, sayYes)
        await assert.rejects(new RemoteStore(url).update('CLEAR ALL'), FAILED)
        assert.equal(requests.length, 1)
      })
    }
  })

  describe('time', () => {
    it('gives 504 for a service that is silent, or says that it timed out', async () => {
      const silent = new RemoteStore((await start(() => {})).url, { timeout: 30 })
      const expected = { code: 'REMOTE_TIMEOUT', status: 504, message: /30 ms.*"timeout"/ }
      await assert.rejects(silent.ask('ASK {}'), expected)
      await assert.rejects(silent.update('CLEAR ALL'), expected)
      await assert.rejects(new RemoteStore((await start(status(504))).url).ask('ASK {}'), {
        status: 504,
      })
    })

    it('hangs up when the signal aborts', async () => {
      const controller = new AbortController()
      let closed
      const { url } = await start(response => {
        closed = once(response, 'close')
        controller.abort()
      })
      const asking = new RemoteStore(url).ask('ASK {}', { signal: controller.signal })
      await assert.rejects(asking, { code: 'ABORTED' })
      await closed
    })

    it('gives rows before the answer ends, and hangs up when the reader leaves', async () => {
      const closed = deferred()
      const { url } = await start(response => {
        response.on('close', closed.resolve)
        response.writeHead(200, RESULTS_JSON).write(`${TABLE_START}${ROW},`)
      })
      const reader = (await new RemoteStore(url).select(SELECT))[Symbol.asyncIterator]()
      assert.equal((await reader.next()).value.s.value, 'urn:s')
      await reader.return()
      await closed.promise
    })
  })

  describe('an answer that is not whole', () => {
    const table = headers => response =>
      response.writeHead(200, { ...RESULTS_JSON, ...headers }).end(`${TABLE_START}${ROW}]}}`)
    const typed = (type, body) => response =>
      response.writeHead(200, { 'content-type': type }).end(body)
    const cases = {
      'JSON that stops': [SELECT, typed(RESULTS_JSON['content-type'], TABLE_START + ROW)],
      'a row limit': [SELECT, table({ 'x-sparql-maxrows': '1' })],
      'a time limit': [SELECT, table({ 'x-sql-state': 'S1TAT' })],
      'TSV, which has no end': [SELECT, typed('text/tab-separated-values', '?s\n<urn:s>\n')],
      'a login page': [CONSTRUCT, typed('text/html', '<p>Please log in')],
      'error text after triples': [
        CONSTRUCT,
        typed('text/turtle', '<urn:s> <urn:p> 1 .\nOut of memory'),
      ],
      'a connection cut at a line end': [
        CONSTRUCT,
        response => {
          response.writeHead(200, { 'content-type': 'application/n-triples' })
          response.write('<urn:s> <urn:p> <urn:o> .\n', () => response.destroy())
        },
      ],
    }
    for (const [name, [text, answer]] of Object.entries(cases)) {
      it(`is an error: ${name}`, async () => {
        const store = new RemoteStore((await start(answer)).url, { retries: 0 })
        await assert.rejects(readAll(store, text), FAILED)
      })
    }

    it('is whole if it has all the rows that LIMIT asked for', async () => {
      const store = new RemoteStore((await start(table({ 'x-sparql-maxrows': '1' }))).url)
      assert.equal((await readAll(store, `${SELECT} LIMIT 1`)).length, 1)
    })
  })
})
