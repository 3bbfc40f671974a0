import assert from 'node:assert/strict'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { DomUtils, parseDocument } from 'htmlparser2'
import { Assets } from '../../../lib/workbench/assets.js'
import { workbenchProtocol } from '../../../lib/workbench/protocol.js'
import { workbench } from '../../../middleware/workbench.js'
import { send, serveProtocol, SERVERS } from '../../support/servers.js'
import { assertIsomorphic, readIndependently, trig } from '../../support/terms.js'

const SCRIPT = 'console.log("workbench")'

describe('workbench()', () => {
  let directory
  let server

  before(async () => {
    directory = await mkdtemp(join(tmpdir(), 'rdfware-'))
    await writeFile(join(directory, 'main.js'), SCRIPT)
    await writeFile(join(directory, 'other.js'), 'not listed')
  })
  after(() => rm(directory, { recursive: true }))
  afterEach(() => server?.close())

  async function start(options = {}, serverName = 'Express 5') {
    const protocol = workbenchProtocol(options, new Assets(directory))
    server = await serveProtocol(serverName, protocol, options, '/my/tools')
  }

  const request = (path, options?) => send(`${server.url}/my/tools${path}`, options)
  const post = (tool, body, type = 'application/octet-stream') =>
    request(`/_workbench/${tool}`, { method: 'POST', headers: { 'content-type': type }, body })
  const call = async (tool, body) => JSON.parse((await post(tool, body)).text)
  const attributesOf = (html, name) =>
    DomUtils.getElementsByTagName(name, parseDocument(html))[0].attribs

  for (const serverName of Object.keys(SERVERS)) {
    it(`finds its script with or without a final slash on ${serverName}`, async () => {
      await start({}, serverName)
      for (const path of ['', '/', '?a=b/c']) {
        const { src } = attributesOf((await request(path)).text, 'script')
        assert.equal((await send(new URL(src, `${server.url}/my/tools${path}`))).text, SCRIPT)
      }
    })
  }

  it('lets the page connect only to itself and to the listed endpoints', async () => {
    await start({ endpoints: ['../other', { url: 'https://other.example/a;b c', name: 'Other' }] })
    const policy = (await request('/')).headers['content-security-policy'].split('; ')
    assert.deepEqual(policy.slice(0, 2), ["default-src 'none'", "script-src 'self'"])
    assert.ok(policy.includes("connect-src 'self' https://other.example"))
  })

  it('asks authorize before the page and before each tool', async () => {
    const actions = []
    await start({ authorize: (_, action) => !actions.push(action) })
    const answers = [
      await request('/'),
      await post('check', 'ASK {}'),
      await post('convert?to=nq', ''),
    ]
    assert.deepEqual(
      answers.map(({ status }) => status),
      [403, 403, 403],
    )
    assert.deepEqual(actions, ['read', 'read', 'read'])
  })

  it('keeps each tool within maxMemory', async () => {
    await start({ maxMemory: 50_000 })
    const triples = `<urn:s> <urn:p> (${'1 '.repeat(20_000)})`
    const answers = [
      await post('check', `ASK { ${triples} }`),
      await post('convert?to=nq', `${triples} .`),
      await post('convert?to=nq', `bad .\n${triples} .`),
    ]
    for (const { status, text } of answers) assert.match(`${status} ${text}`, /^503 .*maxMemory/)
  })

  it('hands its options to the page as text', async () => {
    const title = '"></title><script>'
    await start({ title, prefixes: JSON.parse('{ "__proto__": "urn:x:" }') })
    const settings = JSON.parse(attributesOf((await request('/')).text, 'body')['data-settings'])
    assert.equal(settings.title, title)
    assert.deepEqual(settings.endpoints, [{ url: '/sparql' }])
    assert.deepEqual(settings.prefixes, [['__proto__', 'urn:x:']])
  })

  it('compresses its files, and answers 304 for those that are known', async () => {
    await start()
    const headers = { 'accept-encoding': 'gzip' }
    const first = await request('/_workbench/main.js', { headers })
    assert.equal(gunzipSync(first.bytes).toString(), SCRIPT)
    const known = { 'if-none-match': first.headers.etag }
    const again = await request('/_workbench/main.js', { headers: { ...headers, ...known } })
    const plain = await request('/_workbench/main.js', { headers: known })
    assert.deepEqual([again.status, plain.text], [304, SCRIPT])
  })

  it('passes on whatever is not its own', async () => {
    await start()
    for (const path of ['/sparql', '/_workbench/other.js', '/_workbench/..%2Fmain.js']) {
      assert.equal((await request(path)).status, 404)
    }
    assert.equal((await request('/', { method: 'POST' })).status, 404)
    assert.equal((await request('/_workbench/convert')).headers.allow, 'POST')
  })

  it('refuses bad options at set-up', () => {
    const endpoints = ['', '//a.example', 'javascript:a()', 'https://u:p@a.example', 'http://*/', 7]
    const bad = [
      ...endpoints.map(endpoint => ({ endpoint })),
      ...[{ endpoints: '/a' }, { endpoints: [{ name: 'A' }] }, { endpoints: [null] }],
      ...[{ title: 1 }, { maxBodySize: 0 }, { maxDepth: -1 }, { prefixes: { a: 1 } }],
    ]
    for (const options of bad) assert.throws(() => workbench(options), { code: 'INVALID_OPTION' })
  })

  it('stops a conversion that runs out of time', async () => {
    await start({ timeout: 1 })
    const { status, text } = await post('convert?to=turtle', '<a:s> <a:p> 1 .\n'.repeat(200_000))
    assert.equal(status, 503)
    assert.match(text, /option \\?"timeout/)
  })

  describe('checking SPARQL', () => {
    beforeEach(() => start({ maxQuerySize: 100 }))

    it('finds the line and column of an error', async () => {
      const [problem] = (await call('check', 'SELECT * {\n  ?s ?p }')).problems
      assert.deepEqual([problem.severity, problem.line, problem.column], ['error', 2, 9])
    })

    it('never takes an update for a query', async () => {
      assert.equal((await call('check', 'DROP ALL')).problems.length, 1)
      assert.deepEqual((await call('check?kind=update', 'DROP ALL')).problems, [])
    })

    it('lets the named prefixes pass undeclared', async () => {
      assert.deepEqual((await call('check?prefix=a', 'ASK { a:s <p> ?o }')).problems, [])
    })

    it('names its limit', async () => {
      const { status, text } = await post('check', `ASK {} #${'x'.repeat(100)}`)
      assert.equal(status, 413)
      assert.match(text, /maxQuerySize/)
    })

    it('takes nothing that a form on another site could send', async () => {
      assert.equal((await post('check', 'ASK {}', 'text/plain')).status, 415)
    })
  })

  describe('converting data', () => {
    const PREFIX = '@prefix : <http://example.org/> .\n'
    beforeEach(() => start({ maxBodySize: 10_000 }))

    it('detects the format, and keeps the terms', async () => {
      const { format, statements, output } = await call(
        'convert?to=rdfxml',
        `${PREFIX}:s :p 007, [] .`,
      )
      assert.deepEqual([format, statements], ['turtle', 2])
      assertIsomorphic(readIndependently(output, 'application/rdf+xml'), trig(':s :p 007, [] .'))
    })

    it('tells of named graphs', async () => {
      const { format, hasNamedGraphs } = await call('convert?to=turtle', `${PREFIX}:g { :s :p 1 }`)
      assert.deepEqual([format, hasNamedGraphs], ['trig', true])
    })

    it('counts and checks beyond the statements that it writes', async () => {
      const { statements, output, problems } = await call(
        'convert?to=nquads&limit=1',
        `${PREFIX}:s :p 1, 2,\n"ten"^^<http://www.w3.org/2001/XMLSchema#integer> .`,
      )
      assert.deepEqual([statements, output.trim().split('\n').length], [3, 1])
      assert.deepEqual([problems[0].severity, problems[0].line], ['warning', 3])
    })

    it('reports errors by line, and writes nothing', async () => {
      const text = '<a:s> <a:p> 1 .\n<a:s> <a:p> "ok" .\n<a:s> <a:p> .\n'
      const { problems, output } = await call('convert?from=ntriples&to=turtle', text)
      assert.deepEqual([problems.map(({ line }) => line), output], [[1, 3], undefined])
    })

    it('says why a format cannot carry the data', async () => {
      const { problems } = await call('convert?to=rdfxml', '<a:s> <http://example.org/2024> 1 .')
      assert.match(problems[0].message, /RDF\/XML.*2024/)
    })

    it('fetches no context', async () => {
      const requests = []
      server.server.on('request', ({ url }) => requests.push(url))
      const json = JSON.stringify({ '@context': `${server.url}/context`, name: 'x' })
      const { problems } = await call('convert?to=turtle', json)
      assert.match(problems[0].message, /"contexts"/)
      assert.equal(requests.length, 1)
    })

    it('refuses a small text that stands for a large graph', async () => {
      const objects = Array.from({ length: 20 }, (_, at) => `:o${at}`).join(', ')
      const body = `@prefix : <urn:${'x'.repeat(1000)}> . :s :p ${objects} .`
      const { status, text } = await post('convert?to=ntriples', body)
      assert.equal(status, 413)
      assert.match(text, /maxBodySize/)
    })
  })
})
