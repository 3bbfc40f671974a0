import assert from 'node:assert/strict'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { MemoryStore, sparqlEndpoint } from '../../middleware/index.js'
import { rdfware, servingCommands } from '../support/command-line.js'
import { temporaryPaths } from '../support/directories.js'
import { answerOf } from '../support/protocols.js'
import { listen, send, until } from '../support/servers.js'

const TOKEN = 'sé:cret'
const basic = pair => `Basic ${Buffer.from(pair).toString('base64')}`
const BEARER = `Bearer ${Buffer.from(TOKEN).toString('latin1')}`
const COUNT = `/sparql?query=${encodeURIComponent('SELECT (COUNT(*) AS ?n) { ?s ?p ?o }')}`
const NAMELESS = '<urn:x> a <urn:Person> .'

const write = (url, method, type, body, headers = {}) =>
  send(url, { method, body: Buffer.from(body), headers: { 'content-type': type, ...headers } })

/** A write through each route, which stores the triples. */
const writesOf = (url, triples) =>
  [
    ['/sparql', 'POST', 'application/sparql-update', `INSERT DATA { ${triples} }`],
    ['/sparql?default', 'POST', 'text/turtle', triples],
    ['/graphs?graph=urn:g', 'PUT', 'text/turtle', triples],
    ['/graphs?default', 'PATCH', 'application/sparql-update', `INSERT DATA { ${triples} }`],
    ['/graphs', 'POST', 'application/trig', triples],
    ['/ldp/', 'POST', 'text/turtle', triples],
    ['/ldp/', 'PATCH', 'text/ldpatch', `Add { ${triples} } .`],
  ].map(
    ([path, ...rest]) =>
      headers =>
        write(url + path, ...rest, headers),
  )

describe('rdfware serve, for an operator', () => {
  const newPath = temporaryPaths()
  const serve = servingCommands()
  let url, output, data

  before(async () => {
    const shapes = newPath('shapes.ttl')
    const numbers = Array.from({ length: 20_000 }, (_, at) => at).join()
    writeFileSync((data = newPath('data.ttl')), `<urn:s> <urn:p> ${numbers} .`)
    writeFileSync(
      shapes,
      `@prefix sh: <http://www.w3.org/ns/shacl#> .
      [] sh:targetClass <urn:Person> ; sh:property [ sh:path <urn:name> ; sh:minCount 1 ] .`,
    )
    const flags = '--write --log --cors * --max-body-size 1 --public-url https://example.org/a/b/'
    const env = { RDFWARE_WRITE_TOKEN: `${TOKEN}\n` }
    ;({ url, output } = await serve(data, '--shapes', shapes, ...flags.split(' '), env))
  })

  it('takes a write through any route only with the token', async () => {
    const wrong = ['', 'Bearer x', basic(`${TOKEN}:`), basic('x:'), `${BEARER}x`]
    for (const attempt of writesOf(url, '<urn:a> <urn:b> 1 .')) {
      for (const authorization of wrong) {
        const { status, headers } = await attempt({ authorization })
        assert.equal(status, 401)
        assert.match(headers['www-authenticate'], /^Basic realm=.*, Bearer realm=/)
      }
      const authorization = basic(`anyone:${TOKEN}`)
      assert.equal((await attempt({ authorization, origin: 'https://other.example' })).status, 401)
      assert.ok((await attempt({ authorization })).status < 300)
      assert.ok(
        (await attempt({ authorization: BEARER, origin: 'https://other.example' })).status < 300,
      )
    }
  })

  it('answers preflights without the token', async () => {
    const headers = { origin: 'https://other.example', 'access-control-request-method': 'GET' }
    for (const path of ['/', '/sparql', '/graphs', '/ldp/']) {
      const answer = await send(url + path, { method: 'OPTIONS', headers })
      assert.deepEqual([answer.status, answer.headers['access-control-allow-origin']], [204, '*'])
    }
  })

  it('refuses a write through any route that breaks the shapes', async () => {
    const before = answerOf(await send(url + COUNT))
    for (const attempt of writesOf(url, NAMELESS)) {
      const { status, text } = await attempt({ authorization: BEARER })
      assert.equal(status, 422)
      assert.match(text, /urn:x.* .*urn:name.*: Less than 1 values/)
    }
    assert.deepEqual(answerOf(await send(url + COUNT)), before)
  })

  it('gives public links, whether or not the proxy cuts off the path', async () => {
    for (const root of [url, `${url}/a/b`]) {
      const created = await write(`${root}/ldp/`, 'POST', 'text/turtle', '', {
        authorization: BEARER,
      })
      assert.match(created.headers.location, /^https:\/\/example\.org\/a\/b\/ldp\/[\w-]+$/)
      const { text } = await send(`${root}/sparql`, { headers: { accept: 'text/turtle' } })
      assert.match(text, /sd:endpoint <https:\/\/example\.org\/a\/b\/sparql>/)
    }
    assert.equal((await send(`${url}/a/b?x`)).headers.location, 'https://example.org/a/b/?x')
  })

  it('compresses, with tags that work in If-None-Match and If-Match', async () => {
    const graph = `${url}/graphs?default`
    const gzip = { 'accept-encoding': 'gzip' }
    const [plain, coded] = [await send(graph), await send(graph, { headers: gzip })]
    const { etag } = coded.headers
    assert.equal(gunzipSync(coded.bytes).toString(), plain.text)
    assert.notEqual(etag, plain.headers.etag)
    const head = await send(graph, { method: 'HEAD', headers: gzip })
    const fresh = await send(graph, { headers: { ...gzip, 'if-none-match': etag } })
    assert.deepEqual([head.headers.etag, fresh.headers.etag, fresh.status], [etag, etag, 304])
    for (const { headers } of [plain, coded, fresh]) assert.match(headers.vary, /Accept-Encoding/)
    const add = (number, tag) =>
      write(graph, 'POST', 'text/turtle', `<urn:s> <urn:q> ${number} .`, {
        authorization: BEARER,
        'if-match': tag,
      })
    const added = await add(1, etag)
    assert.deepEqual([added.status, (await add(2, etag)).status], [204, 412])
    assert.equal((await add(3, `W/${added.headers.etag}`)).status, 204)
  })

  it('leaves a binary as it is, so that ranges fit', async () => {
    const headers = { authorization: BEARER, slug: 'notes' }
    await write(`${url}/ldp/`, 'POST', 'text/plain', 'abc'.repeat(1000), headers)
    const part = await send(`${url}/ldp/notes`, {
      headers: { 'accept-encoding': 'gzip', range: 'bytes=1-2000' },
    })
    assert.deepEqual([part.status, part.bytes.length], [206, 2000])
  })

  it('cuts a compressed answer that fails, and outlives the reader of its log', async () => {
    const { url, output, child } = await serve(data, '--timeout', '1500', '--log')
    // Only computing counts towards the limit, so cheap rows would take long to reach it.
    const query = 'SELECT ?a { ?s ?p ?a . ?t ?q ?b FILTER(SHA512(CONCAT(STR(?a), STR(?b))) > "") }'
    const endless = `${url}/sparql?query=${encodeURIComponent(query)}`
    await assert.rejects(send(endless, { headers: { 'accept-encoding': 'gzip' } }), /aborted/)
    await until(() => / 200 \d+ .* cut\n/.test(output.stdout))
    child.stdout.destroy()
    await send(`${url}/-/health`)
    await until(() => output.stderr.includes('warning: standard output cannot be written'))
    assert.equal((await send(`${url}/-/health`)).status, 200)
  })

  it('names its flag in a refusal', async () => {
    const body = ' '.repeat(2 ** 20 + 1)
    const refusal = await write(`${url}/graphs?default`, 'PUT', 'text/turtle', body, {
      authorization: BEARER,
    })
    assert.match(refusal.text, /set by --max-body-size"/)
  })

  it('logs a request on one line, whatever it holds, and without the token', async () => {
    const headers = { 'user-agent': 'a" 200 "\t\x9b', authorization: basic(`${TOKEN}:`) }
    await send(`${url}/-/health?t=${encodeURIComponent(TOKEN)}`, { headers })
    await until(() => output.stdout.includes('/-/health'))
    assert.match(
      output.stdout,
      /^127\.0\.0\.1 - - \[\d\d\/\w+\/[\d:]+ \+0000\] "GET \/-\/health\?t=\[token\] HTTP\/1\.1" 200 \d+ "-" "a\\x22 200 \\x22\\x09\\x9b" [\d.]+$/m,
    )
    assert.doesNotMatch(output.stdout + output.stderr, /cret/)
  })

  it('is healthy under any Host, until its store is gone', async () => {
    const db = newPath()
    const service = await listen(sparqlEndpoint({ store: new MemoryStore() }))
    const [onDisk, inFront] = [await serve('--db', db), await serve('--endpoint', service.url)]
    const statusOf = async ({ url }, page = 'health') =>
      (await send(`${url}/-/${page}`, { headers: { host: 'probe.example' } })).status
    const statuses = async () => [await statusOf(onDisk), await statusOf(inFront)]
    assert.deepEqual(await statuses(), [200, 200])
    assert.equal(await statusOf(onDisk, 'metrics'), 403)
    rmSync(db, { recursive: true })
    await service.close()
    assert.deepEqual(await statuses(), [503, 503])
  })

  it('runs workers on one port, adds up their metrics, and replaces the dead', async () => {
    const { url, output, pid, stop } = await serve(
      data,
      '--db',
      newPath(),
      '--workers',
      '2',
      '--write',
    )
    const apart = { connection: 'close' }
    const metric = async series => {
      const lines = (await send(`${url}/-/metrics`, { headers: apart })).text.split('\n')
      return Number(
        lines
          .find(line => line.startsWith(series))
          .split(' ')
          .at(-1),
      )
    }
    const QUERIES = 'rdfware_http_requests_total{route="sparql",method="GET",status="200"}'
    for (let count = 1; count <= 4; count++) {
      await write(`${url}/graphs?default`, 'POST', 'text/turtle', '[] <urn:p> 1 .', apart)
      assert.deepEqual(answerOf(await send(url + COUNT, { headers: apart })), [
        [`${20_000 + count}`],
      ])
    }
    assert.deepEqual([await metric(QUERIES), await metric('rdfware_workers')], [4, 2])

    const workers = () => readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g)
    for (const worker of workers()) process.kill(Number(worker), 'SIGKILL')
    await until(() => output.stderr.match(/is being replaced/g)?.length === 2)
    await until(async () => (await metric('rdfware_workers').catch(() => 0)) === 2)
    assert.equal(await metric(QUERIES), 4)
    const last = workers()
    assert.deepEqual(await stop(), [0, null])
    for (const worker of last)
      assert.throws(() => process.kill(Number(worker), 0), { code: 'ESRCH' })
    assert.equal(output.stdout.match(/Serving at/g).length, 1)
    assert.equal(output.stderr.match(/Loaded 20,000/g).length, 1)
  })

  it('refuses flags that cannot work, and an empty token', async () => {
    const refusals = [
      ['--workers 2', /--workers needs --db or --endpoint/],
      ['--watch', /--watch needs files/],
      [`${data} --replace`, /--replace needs --db/],
      ['--public-url https://example.org/?a', /--public-url needs a URL/],
      ['--publish terms', /--publish needs an absolute IRI/],
      ['--write', /RDFWARE_WRITE_TOKEN is empty/, { ...process.env, RDFWARE_WRITE_TOKEN: ' ' }],
    ]
    for (const [line, message, env] of refusals) {
      const { code, stderr } = await rdfware(['serve', '--port', '0', ...line.split(' ')], { env })
      assert.equal(code, 2)
      assert.match(stderr, message)
    }
  })
})
