import assert from 'node:assert/strict'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { gzipSync } from 'node:zlib'
import { open, openAllowed } from '../../../lib/client/open.js'
import { formats } from '../../../lib/formats/index.js'
import { listen, until } from '../../support/servers.js'
import { rejectsWith } from '../../support/terms.js'

const TURTLE = '<#it> <urn:p> "é" .'
const subjectOf = async quads => (await quads.toArray())[0].subject.value

const answer = (status, headers, body?) => (_request, response) =>
  response.writeHead(status, headers).end(body)
const typed = (type, body, headers = {}) => answer(200, { 'content-type': type, ...headers }, body)
const redirect = (status, location) => answer(status, { location })

/** A server on loopback whose routes a test sets, and which notes each request. */
async function mockSite() {
  const routes = {}
  const requests = []
  const server = await listen((request, response) => {
    requests.push({ url: request.url, headers: request.headers })
    ;(routes[request.url] ?? answer(404, {}))(request, response)
  })
  return { ...server, routes, requests }
}

describe('open, on files', () => {
  let folder
  before(async () => (folder = await mkdtemp(join(tmpdir(), 'rdfware-open-'))))
  after(() => rm(folder, { recursive: true }))

  async function saved(name, content) {
    await writeFile(join(folder, name), content)
    return join(folder, name)
  }

  it("takes a path or a file URL, with the file's URL as base", async () => {
    const path = await saved('my file.OWL.gz', gzipSync(TURTLE))
    const url = pathToFileURL(path)
    for (const source of [path, url, url.href])
      assert.equal(await subjectOf(open(source)), `${url}#it`)
    assert.equal(await subjectOf(open(path, { baseIRI: 'urn:base' })), 'urn:base#it')
  })

  it('names the file in each failure', async () => {
    await rejectsWith(
      open(join(folder, 'none.ttl')).toArray(),
      'FILE_ERROR',
      /none\.ttl: there is no such file/,
    )
    await rejectsWith(open(folder).toArray(), 'FILE_ERROR', /directory/)
    await rejectsWith(
      open(await saved('bad.ttl', '\n<a> %')).toArray(),
      'SYNTAX_ERROR',
      /line 2, column 5 of .*bad\.ttl\)$/,
    )
  })

  it('lets no document name a file as its context', async () => {
    const context = await saved('context.jsonld', '{"@context": {"p": "urn:p"}}')
    const path = await saved('data.jsonld', '{"@context": "context.jsonld", "p": 1}')
    await rejectsWith(open(path).toArray(), 'CONTEXT_NOT_LOADED', /context\.jsonld/)
    await rejectsWith(openAllowed(pathToFileURL(context)).toArray(), 'REMOTE_NOT_ALLOWED')
    await rejectsWith(openAllowed(context).toArray(), 'REMOTE_NOT_ALLOWED')
  })

  it('refuses bad arguments at once', () => {
    assert.throws(() => open('ftp://example.org/a.ttl'), { code: 'INVALID_ARGUMENT' })
    for (const allow of [
      'https://example.org',
      ['example.org'],
      ['https://example.org/only/'],
      ['https://*.example.org'],
    ]) {
      assert.throws(() => open('a.ttl', { remote: { allow } }), {
        code: 'INVALID_OPTION',
        message: /remote\.allow/,
      })
    }
  })
})

describe('open, on URLs', () => {
  let site, other
  beforeEach(async () => ([site, other] = await Promise.all([mockSite(), mockSite()])))
  afterEach(() => Promise.all([site.close(), other.close()]))
  const fromSite = (path, options?) => open(site.url + path, { cache: false, ...options })

  it('asks for each readable format with a weight, and drops the fragment', async () => {
    site.routes['/doc'] = typed('text/turtle', TURTLE)
    assert.equal(await subjectOf(fromSite('/doc#part')), `${site.url}/doc#it`)
    assert.match(
      site.requests[0].headers.accept,
      /^application\/trig, .*text\/turtle;q=0\.9.*text\/html;q=0\.3, \*\/\*;q=0\.1$/,
    )
    await fromSite('/doc', { formats: formats.clone(['turtle', 'dot', 'csv']) }).toArray()
    assert.equal(site.requests[1].headers.accept, 'text/turtle;q=0.9, */*;q=0.1')
  })

  it('moves the base with a redirect, but not with a 303', async () => {
    Object.assign(site.routes, {
      '/doc': typed('text/turtle', TURTLE),
      '/moved': redirect(301, '/doc'),
      '/thing': redirect(303, '/moved'),
      '/away': redirect(302, `${other.url}/doc`),
    })
    other.routes['/doc'] = site.routes['/doc']
    assert.equal(await subjectOf(fromSite('/moved')), `${site.url}/doc#it`)
    assert.equal(await subjectOf(fromSite('/thing#me')), `${site.url}/thing#it`)
    assert.equal(await subjectOf(fromSite('/away')), `${other.url}/doc#it`)
  })

  it('sends credentials only to the origin asked for', async () => {
    site.routes['/away'] = redirect(307, `${other.url}/doc`)
    other.routes['/doc'] = typed('text/turtle', TURTLE)
    await open(`${site.url.replace('//', '//me:p%40ss@')}/away`, {
      headers: { 'x-api-key': 'k' },
    }).toArray()
    const sent = ({ requests: [{ headers }] }) => [headers.authorization, headers['x-api-key']]
    assert.deepEqual(sent(site), [`Basic ${btoa('me:p@ss')}`, 'k'])
    assert.deepEqual(sent(other), [undefined, undefined])
  })

  it('reads past vague labels, charsets and compression', async () => {
    site.routes['/a'] = typed('text/plain; charset=iso-8859-1', Buffer.from(TURTLE, 'latin1'))
    site.routes['/b.gz'] = typed('application/octet-stream', gzipSync(TURTLE))
    site.routes['/c'] = typed('text/html', gzipSync(TURTLE), { 'content-encoding': 'gzip' })
    for (const path of Object.keys(site.routes))
      assert.equal((await fromSite(path).toArray())[0].object.value, 'é')
  })

  it('follows a link to JSON-LD from a page, to another origin only if allowed', async () => {
    const page = target =>
      typed('text/html', '<html></html>', {
        link: `oops, <a>; title="${'long'.repeat(600)}", <${target}>; rel="alternate"; type="application/ld+json"`,
      })
    site.routes['/data'] = other.routes['/data'] = typed(
      'application/ld+json',
      '{"@id": "#it", "urn:p": 1}',
    )
    Object.assign(site.routes, { '/page': page('data'), '/far': page(`${other.url}/data`) })
    assert.equal(await subjectOf(fromSite('/page')), `${site.url}/data#it`)
    await rejectsWith(fromSite('/far').toArray(), 'REMOTE_NOT_ALLOWED')
    assert.deepEqual(other.requests, [])
    assert.equal(
      await subjectOf(fromSite('/far', { remote: { allow: [other.url] } })),
      `${other.url}/data#it`,
    )
  })

  it('fetches a context, named in the document or by a link, only if allowed', async () => {
    other.routes['/context'] = typed('application/ld+json', '{"@context": {"p": "urn:p"}}')
    site.routes['/named'] = typed(
      'application/ld+json',
      `{"@context": "${other.url}/context", "p": 1}`,
    )
    site.routes['/linked'] = typed('application/json', '{"p": 1}', {
      link: `<${other.url}/context>; rel="http://www.w3.org/ns/json-ld#context"`,
    })
    for (const path of ['/named', '/linked']) {
      await rejectsWith(fromSite(path).toArray(), 'CONTEXT_NOT_LOADED', /remote\.allow/)
      assert.deepEqual(other.requests.splice(0), [])
      const [quad] = await fromSite(path, { remote: { allow: [other.url] } }).toArray()
      assert.equal(quad.predicate.value, 'urn:p')
      other.requests.length = 0
    }
  })

  it('checks the list of origins again at each redirect', async () => {
    site.routes['/away'] = redirect(302, `${other.url}/doc`)
    site.routes['/data'] = redirect(302, 'data:text/turtle,')
    const remote = { allow: [site.url] }
    await rejectsWith(
      openAllowed(`${site.url}/away`).toArray(),
      'REMOTE_NOT_ALLOWED',
      /remote\.allow/,
    )
    assert.deepEqual(site.requests, [])
    await rejectsWith(openAllowed(`${site.url}/away`, { remote }).toArray(), 'REMOTE_NOT_ALLOWED')
    await rejectsWith(fromSite('/away', { remote }).toArray(), 'REMOTE_NOT_ALLOWED')
    await rejectsWith(fromSite('/data').toArray(), 'REMOTE_NOT_ALLOWED')
    assert.deepEqual(other.requests, [])
  })

  it('limits redirects, size after inflating, and time', async () => {
    const large = gzipSync(`#${'x'.repeat(10_000)}`)
    Object.assign(site.routes, {
      '/loop': redirect(302, '/loop'),
      '/encoded': typed('text/turtle', large, { 'content-encoding': 'gzip' }),
      '/file.gz': typed('application/gzip', large),
      '/twice.gz': typed('application/gzip', gzipSync(large)),
      '/silent': () => {},
      '/stalled': (_request, response) => response.writeHead(200).write(TURTLE),
    })
    const limited = (path, limits = {}) =>
      openAllowed(site.url + path, {
        remote: { allow: [site.url], maxSize: 1000, ...limits },
      }).toArray()
    await rejectsWith(limited('/loop'), 'REMOTE_FAILED', /5.*"remote\.maxRedirects"/)
    assert.equal(site.requests.length, 6)
    for (const path of ['/encoded', '/file.gz'])
      await rejectsWith(limited(path), 'REMOTE_FAILED', /1000 bytes.*"remote\.maxSize"/)
    await rejectsWith(limited('/twice.gz'), 'INVALID_ENCODING', /gzip/)
    for (const path of ['/silent', '/stalled'])
      await rejectsWith(
        limited(path, { timeout: 40 }),
        'REMOTE_TIMEOUT',
        /40 ms.*"remote\.timeout"/,
      )
  })

  it('fails on an error status and on a body that is cut short', async () => {
    site.routes['/cut'] = (_request, response) =>
      response.writeHead(200).write(`${TURTLE}\n`, () => response.destroy())
    await rejectsWith(fromSite('/none').toArray(), 'REMOTE_FAILED', /status 404/)
    await rejectsWith(fromSite('/cut').toArray(), 'REMOTE_FAILED')
  })

  it('hangs up when the reader leaves or aborts', async () => {
    let closed = 0
    site.routes['/slow'] = (_request, response) =>
      response
        .on('close', () => closed++)
        .writeHead(200)
        .write(`${TURTLE}\n`)
    for await (const quad of fromSite('/slow', { format: 'turtle' })) {
      assert.equal(quad.object.value, 'é')
      break
    }
    const controller = new AbortController()
    const reading = fromSite('/slow', { signal: controller.signal }).toArray()
    await until(() => site.requests.length === 2)
    controller.abort()
    await rejectsWith(reading, 'ABORTED')
    await until(() => closed === 2)
  })

  describe('through the cache', () => {
    /** A `fetch` of its own also has a cache of its own. */
    function stub(respond) {
      const calls = []
      const fetch = async (url, { headers }) => (calls.push(headers), respond(headers, url))
      return {
        calls,
        read: (path = 'doc', options = {}) =>
          open(`https://data.example/${path}`, { remote: { fetch }, ...options }).toArray(),
      }
    }
    const turtle = (headers, body = TURTLE) =>
      new Response(body, { headers: { 'content-type': 'text/turtle', ...headers } })

    it('asks conditionally, and reads the kept copy after a 304', async () => {
      const modified = new Date(0).toUTCString()
      const { calls, read } = stub(headers =>
        headers['if-none-match']
          ? new Response(null, { status: 304 })
          : turtle({ etag: '"1"', 'last-modified': modified }),
      )
      assert.deepEqual(await read(), await read())
      assert.deepEqual(
        [calls[1]['if-none-match'], calls[1]['if-modified-since']],
        ['"1"', modified],
      )
      await read('doc', { cache: false })
      await read('doc', { headers: { authorization: 'Bearer other' } })
      assert.deepEqual(
        calls.slice(2).map(headers => headers['if-none-match']),
        [undefined, undefined],
      )
    })

    it('honours max-age and no-store', async () => {
      for (const [cacheControl, expected] of [
        ['max-age=60', [undefined]],
        ['no-store', [undefined, undefined]],
      ]) {
        const { calls, read } = stub(() => turtle({ etag: '"1"', 'cache-control': cacheControl }))
        await read()
        await read()
        assert.deepEqual(
          calls.map(headers => headers['if-none-match']),
          expected,
        )
      }
    })

    it('drops the oldest documents when full', async () => {
      const body = `#${'x'.repeat(3.5 * 2 ** 20)}`
      const { calls, read } = stub(() =>
        turtle({ 'cache-control': 'max-age=60', 'content-type': 'application/n-triples' }, body),
      )
      for (const path of ['1', '2', '3', '4', '5', '5', '2']) await read(path)
      assert.equal(calls.length, 5)
      await read('1')
      assert.equal(calls.length, 6)
    })

    it('times out on a fetch that ignores its signal', () =>
      rejectsWith(
        open('https://data.example/', {
          remote: { timeout: 10, fetch: () => new Promise(() => {}) },
        }).toArray(),
        'REMOTE_TIMEOUT',
      ))
  })
})
