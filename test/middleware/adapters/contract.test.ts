import assert from 'node:assert/strict'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import http from 'node:http'
import { Readable } from 'node:stream'
import { setTimeout } from 'node:timers/promises'
import request from 'supertest'
import { RdfError } from '../../../lib/support/errors.js'
import { literal, namedNode, quad } from '../../../lib/model/factory.js'
import { Solutions } from '../../../lib/model/solutions.js'
import { HANDLER_SERVERS } from '../../support/handler-servers.js'
import { listen, until } from '../../support/servers.js'
import {
  assertIsomorphic,
  ex,
  generateQuads,
  readIndependently,
  trig,
} from '../../support/terms.js'

const graph = () => trig(':s :p "žluť" .')
const noXmlName = () => [quad(ex.s, ex('2024'), literal('x'))]

/** A source without end, whose text does not compress away. */
function endless() {
  const state = { pulled: 0, closed: false }
  const noise = Array.from({ length: 500 }, () => literal(randomBytes(300).toString('base64')))
  async function* quads() {
    try {
      for (;;) yield quad(ex.s, ex.p, noise[state.pulled++ % noise.length])
    } finally {
      state.closed = true
    }
  }
  return { state, quads }
}

for (const [serverName, createListener] of Object.entries(HANDLER_SERVERS)) {
  describe(`the HTTP contract on ${serverName}`, () => {
    const isCompressed = serverName.includes('compression')
    let server
    let listener
    let errors

    before(async () => {
      server = await listen((incoming, outgoing) => listener(incoming, outgoing))
    })
    after(() => server.close())

    function serve(handler, options = {}, responseOptions?) {
      errors = []
      const onError = error => errors.push(error)
      listener = createListener(handler, { onError, ...options }, responseOptions)
    }

    /** Reads every type as text, which supertest does not by itself. */
    function call(method, accept?, path = '/') {
      const test = request(server.url)[method](path)
      if (accept !== undefined) test.set('Accept', accept)
      if (method === 'head') return test
      return test.buffer(true).parse((response, done) => {
        const chunks = []
        response.on('data', chunk => chunks.push(chunk))
        response.on('end', () => done(null, (response.text = Buffer.concat(chunks).toString())))
      })
    }
    const get = (accept?, path?) => call('get', accept, path)

    async function startReading() {
      const outgoing = http.get(server.url, { headers: { 'accept-encoding': 'gzip' } })
      const [response] = await once(outgoing, 'response')
      return response.on('error', () => {})
    }

    describe('negotiation', () => {
      for (const type of [
        'application/n-triples',
        'application/n-quads',
        'text/turtle',
        'application/trig',
        'application/ld+json',
        'application/rdf+xml',
      ]) {
        it(`serves ${type}`, async () => {
          serve(graph)
          const { body, headers } = await get(type)
            .expect(200)
            .expect('Vary', /^Accept\b/)
          assert.equal(
            headers['content-type'],
            type === 'text/turtle' ? `${type}; charset=utf-8` : type,
          )
          assert.equal(headers['content-encoding'], isCompressed ? 'gzip' : undefined)
          assertIsomorphic(readIndependently(body, type), graph())
        })
      }

      it('defaults to N-Triples, and to SPARQL JSON for results', async () => {
        serve(graph)
        await get().expect('Content-Type', 'application/n-triples')
        serve(() => new Solutions([{ s: ex.s }]))
        await get().expect('Content-Type', 'application/sparql-results+json')
        serve(() => false)
        await get('text/*')
          .expect('Content-Type', 'text/csv; charset=utf-8')
          .expect(200, 'false\r\n')
      })

      it('gives a browser an escaped page', async () => {
        serve(() => [quad(ex.s, ex.p, literal('<script>alert(1)</script>'))])
        const { body } = await get('text/html, application/xml;q=0.9, */*;q=0.8').expect(
          'Content-Type',
          'text/html; charset=utf-8',
        )
        assert.match(body, /&lt;script/)
        assert.doesNotMatch(body, /<script/)
      })

      it('answers 406 with the types on offer', async () => {
        serve(graph)
        const { body } = await get('image/png')
          .expect(406)
          .expect('Content-Type', /^text\/plain/)
          .expect('Vary', /^Accept\b/)
        assert.match(body, /text\/turtle.*application\/ld\+json/)
        assert.deepEqual(errors, [])
      })

      it('passes over a format that cannot carry the data, and says why if none is left', async () => {
        serve(noXmlName)
        await get('application/rdf+xml, text/turtle;q=0.4')
          .expect(200)
          .expect('Content-Type', /^text\/turtle/)
        const { body } = await get('application/rdf+xml, application/problem+json')
          .expect(406)
          .expect('Content-Type', 'application/problem+json')
        const { code, available, passedOver } = JSON.parse(body)
        assert.equal(code, 'NOT_ACCEPTABLE')
        assert.ok(available.includes('text/turtle') && !available.includes('application/rdf+xml'))
        assert.match(passedOver[0].reason, /example.org\/2024/)
      })

      it('starts a one-pass stream over in the next format', async () => {
        const quads = [...generateQuads(100), ...noXmlName(), ...generateQuads(5000)]
        serve(() => Readable.from(quads))
        const { body } = await get('application/rdf+xml, application/n-quads;q=0.1').expect(
          'Content-Type',
          'application/n-quads',
        )
        assert.equal(readIndependently(body, 'application/n-quads').length, quads.length)
      })

      it('finds a misfit far into data in memory before it sends anything', async () => {
        serve(() => [...generateQuads(3000), ...noXmlName()])
        await get('application/rdf+xml').expect(406)
      })

      it("keeps the handler's status and headers, and overrides options for one response", async () => {
        const headers = { Location: '/new', Vary: 'Cookie' }
        serve(
          graph,
          { default: 'jsonld', prefixes: { ex } },
          { status: 201, headers, default: 'ttl' },
        )
        await get()
          .expect(201, /ex:s ex:p/)
          .expect('Location', '/new')
          .expect('Vary', /^Cookie, Accept\b/)
      })

      it('never answers a write that has run with 406', async () => {
        serve(noXmlName, {}, { status: 201 })
        await call('post', 'application/rdf+xml')
          .expect(201)
          .expect('Content-Type', 'application/n-triples')
      })

      it('echoes a body, with the URL as its base', async () => {
        serve(incoming => incoming.rdf())
        const { body } = await call('post', undefined, '/doc')
          .type('text/turtle')
          .send('<#a> <p> 1 .')
        assert.ok(body.startsWith(`<${server.url}/doc#a> <${server.url}/p> `), body)
      })
    })

    describe('caching', () => {
      it('gives a small body a length and a strong ETag for each format', async () => {
        serve(graph)
        const triples = await get('application/n-triples').expect('ETag', /^"/)
        if (!isCompressed)
          assert.equal(Number(triples.headers['content-length']), Buffer.byteLength(triples.body))
        const { etag } = triples.headers
        const quads = await get('application/n-quads')
          .set('If-None-Match', etag)
          .expect(200, triples.body)
        assert.notEqual(quads.headers.etag, etag)
        await get('application/n-triples')
          .set('If-None-Match', etag)
          .set('Cache-Control', 'no-cache')
          .expect(304)
          .expect('ETag', etag)
          .expect('Vary', /^Accept\b/)
      })

      it("answers 304 from the handler's own validators before any work", async () => {
        let calls = 0
        const lastModified = new Date('2024-01-02T03:04:05.678Z')
        serve(() => (calls++, generateQuads(3000)), {}, { etag: 'v 1', lastModified })
        const { headers } = await get('text/turtle')
          .expect(200)
          .expect('ETag', /^"\S+"$/)
        await get('text/turtle')
          .set('If-None-Match', headers.etag)
          .expect(304)
          .expect('ETag', headers.etag)
        await get('text/turtle').set('If-Modified-Since', headers['last-modified']).expect(304)
        assert.equal(calls, 1)
        await get('application/n-triples').set('If-None-Match', headers.etag).expect(200)
      })

      it('answers HEAD with the headers of GET', async () => {
        serve(graph)
        const { headers } = await get('text/turtle').set('Accept-Encoding', 'identity')
        await call('head', 'text/turtle')
          .expect('ETag', headers.etag)
          .expect('Content-Length', headers['content-length'])
      })
    })

    describe('streaming', () => {
      it('streams a large body whole, with no length', async () => {
        serve(() => generateQuads(20_000))
        const { body, headers } = await get().expect(200)
        assert.equal(headers['content-length'], undefined)
        assert.equal(body.split('\n').length, 20_001)
      })

      it('turns a failure in the first 64 KiB into a 500 that tells nothing', async () => {
        const bug = new Error('secret path')
        serve(async function* () {
          yield* generateQuads(10)
          throw bug
        })
        const { body } = await get().expect(500).expect('Content-Type', 'application/problem+json')
        assert.doesNotMatch(body, /secret/)
        assert.deepEqual(errors, [bug])
      })

      it('cuts the connection at a later failure, and reports the cause', async () => {
        const bug = new Error('disk on fire')
        serve(async function* () {
          yield* generateQuads(50_000)
          throw bug
        })
        const response = await fetch(server.url)
        assert.equal(response.status, 200)
        await assert.rejects(response.text())
        await until(() => errors.length > 0)
        assert.deepEqual(errors, [bug])
      })

      it('treats an invalid term as a bug, not a 406', async () => {
        serve(() => [quad(ex.s, ex.p, namedNode('http://example.org/a>b c'))])
        assert.doesNotMatch((await get('text/turtle, */*;q=0.1').expect(500)).body, /a>b/)
        assert.match(errors[0].message, /a>b c/)
      })

      it("shows the client a refusal, with the error's headers", async () => {
        serve(() =>
          Promise.reject(
            new RdfError('BUSY', 'Too many queries', { headers: { 'Retry-After': '1' } }),
          ),
        )
        await get('text/turtle').expect(503, 'Too many queries\n').expect('Retry-After', '1')
      })

      it('stops the source for HEAD', async () => {
        const { state, quads } = endless()
        serve(quads)
        await call('head').expect(200)
        await until(() => state.closed)
        assert.ok(state.pulled < 5000)
      })

      it('waits for a slow client, and stops the source when it leaves', async () => {
        const { state, quads } = endless()
        serve(quads)
        const response = await startReading()
        await until(async () => {
          const before = state.pulled
          await setTimeout(60)
          return state.pulled === before
        })
        assert.ok(state.pulled < 200_000 && !state.closed)
        response.destroy()
        await until(() => state.closed)
        assert.deepEqual(errors, [])
      })

      it('destroys a stalled stream when the client leaves before the headers', async () => {
        const source = new Readable({ objectMode: true, read: () => outgoing.destroy() })
        serve(() => source)
        const outgoing = http.get(server.url).on('error', () => {})
        await until(() => source.destroyed)
        assert.deepEqual(errors, [])
      })

      it('cuts off a client that reads nothing', async () => {
        const { state, quads } = endless()
        // Long enough that on a busy machine, compression still sends the headers before the cut.
        serve(quads, { idleTimeout: 200 })
        const response = await startReading()
        await until(() => state.closed)
        await assert.rejects(response.toArray())
      })
    })
  })
}
