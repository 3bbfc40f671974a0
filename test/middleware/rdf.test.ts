import assert from 'node:assert/strict'
import { EventEmitter, once } from 'node:events'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import net from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import connect from 'connect'
import express from 'express'
import express4 from 'express4'
import { StreamParser } from 'n3'
import request from 'supertest'
import {
  problemDetails,
  rdf,
  RdfError,
  respond,
  serialize,
  Solutions,
  sparql,
  staticTypes,
} from '../../middleware/index.js'
import { listen, until } from '../support/servers.js'
import { ex, generateQuads, trig } from '../support/terms.js'

const graph = trig(':s :p :o .')

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- an error handler has four parameters
const teapot = (error, _request, response, _next) => {
  response.statusCode = 418
  response.end(error.message)
}

describe('rdf()', () => {
  it('leaves other responses untouched', async () => {
    const app = express()
      .use(rdf())
      .get('/', (_req, res) => res.json({ a: 1 }))
    const { headers } = await request(app).get('/').accept('text/turtle').expect(200, { a: 1 })
    assert.equal(headers.vary, undefined)
  })

  it("keeps the handler's status, headers and Vary", async () => {
    const app = express().use(rdf())
    app.get('/', (_req, res) =>
      res
        .status(203)
        .vary('Origin')
        .set({ 'Cache-Control': 'max-age=5', 'Content-Length': 1, 'Transfer-Encoding': 'chunked' })
        .rdf(graph),
    )
    await request(app)
      .get('/')
      .accept('text/turtle')
      .expect(203, /example.org\/o/)
      .expect('Vary', 'Origin, Accept')
      .expect('Cache-Control', 'max-age=5')
  })

  it('lets a Content-Type fix the format', async () => {
    const app = express()
      .use(rdf())
      .get('/', (_req, res) => res.type('text/turtle').rdf(graph))
    await request(app)
      .get('/')
      .accept('application/ld+json')
      .expect(200)
      .expect('Content-Type', 'text/turtle; charset=utf-8')
  })

  it('keeps an ETag header as it is, and answers 304 from it without reading the source', async () => {
    const source = Readable.from(graph)
    const app = express()
      .use(rdf())
      .get('/', (_req, res) => res.set('ETag', '"v1"').rdf(source))
    await request(app).get('/').set('If-None-Match', '"v1"').expect(304).expect('ETag', '"v1"')
    assert.deepEqual([source.readableDidRead, source.destroyed], [false, true])
  })

  it('answers 412 to a read that insists on another ETag', async () => {
    const app = express()
      .use(rdf())
      .get('/', (_req, res) => res.rdf(graph))
    await request(app).get('/').set('If-Match', '"other"').expect(412)
  })

  it('tells the handler the accepted types in order, with those of results under sparql()', async () => {
    const accept = 'text/csv;q=0.9, text/turtle;q=0.5, application/json'
    const list = (req, res) => res.json(req.acceptedTypes())
    await request(express().use(rdf(), list))
      .get('/')
      .set('Accept', accept)
      .expect(['application/ld+json', 'text/turtle'])
      .expect('Vary', 'Accept')
    await request(express().use(sparql(), list))
      .get('/')
      .set('Accept', accept)
      .expect(['application/ld+json', 'application/sparql-results+json', 'text/csv', 'text/turtle'])
  })

  for (const [name, create] of Object.entries({
    'Express 5': express,
    'Express 4': express4,
    Connect: connect,
  })) {
    it(`hands a bug to the error handler of ${name}`, async () => {
      const app = create()
        .use(rdf())
        .use((_req, res) => res.rdf(Promise.reject(new Error('oops'))))
        .use(teapot)
      await request(app).get('/').expect(418, 'oops')
    })

    it(`goes on to the next middleware of ${name} with onNotAcceptable: 'next'`, async () => {
      const app = create()
        .use(rdf({ onNotAcceptable: 'next' }))
        .use((_req, res) => res.rdf(graph))
        .use((_req, res) => res.end('next'))
      await request(app).get('/').accept('image/png').expect(200, 'next').expect('Vary', 'Accept')
    })
  }

  it('labels the body as UTF-8, whatever charset the handler has named', async () => {
    const handler = (_req, res) => (
      res.setHeader('Content-Type', 'text/turtle;Charset="latin1"'),
      graph
    )
    await request(respond(handler)).get('/').expect('Content-Type', 'text/turtle; charset=utf-8')
  })

  it("applies a JSON-LD profile that the handler's Content-Type names", async () => {
    const type = 'application/ld+json; profile="http://www.w3.org/ns/json-ld#expanded"'
    const handler = (_req, res) => (res.setHeader('Content-Type', type), graph)
    const { text } = await request(
      respond(handler, { context: { '@vocab': 'http://example.org/' } }),
    )
      .get('/')
      .expect('Content-Type', type)
    assert.deepEqual(Object.keys(JSON.parse(text)[0]), ['@id', 'http://example.org/p'])
  })

  describe('given a stream that fails on the next tick', () => {
    const failing = {
      'a parser': () => new StreamParser().end('<broken'),
      'a Node stream': () => Readable.from(graph).destroy(new Error('broken')),
      'a bare RDF/JS stream': () => {
        const stream = Object.assign(new EventEmitter(), { read: () => null })
        process.nextTick(() => stream.emit('error', new Error('broken')))
        return stream
      },
    }
    const ways = {
      'res.rdf': make => (_req, res) => res.rdf(make()),
      'a function': make => (_req, res) => res.rdf(make),
      Solutions: make => (_req, res) => res.rdf(new Solutions(make(), ['s'])),
      respond: make => respond(async () => make()),
    }
    for (const [kind, make] of Object.entries(failing)) {
      for (const [way, handlerFor] of Object.entries(ways)) {
        it(`reports the failure of ${kind} through ${way}`, () =>
          request(express().use(rdf(), handlerFor(make), teapot))
            .get('/')
            .expect(418, /broken/))
      }
    }
  })

  it('does not send a stream that has been read as an empty graph', async () => {
    const stream = Readable.from(graph)
    const app = express().use(rdf(), (_req, res) => res.rdf(stream), teapot)
    await request(app).get('/').expect(200)
    await request(app)
      .get('/')
      .expect(418, /already been read/)
  })

  it("hands a bug to the error handler of the handler's own router", async () => {
    const router = express
      .Router()
      .get('/', (_req, res) => res.rdf('not RDF'))
      .use(teapot)
    await request(express().use(rdf()).use('/inner', router))
      .get('/inner')
      .expect(418, /Expected quads.*pass parse\(text\)/)
  })

  it('does not run a bare callback again for a bug', async () => {
    let calls = 0
    const middleware = rdf({ onError() {} })
    await request((req, res) => middleware(req, res, () => (calls++, res.rdf(42))))
      .get('/')
      .expect(500)
    assert.equal(calls, 1)
  })

  it('resets the connection of an HTTP/1.0 client at a late failure', async () => {
    async function* failing() {
      yield* generateQuads(3000)
      // Node's own client takes a reset that arrives together with data for a plain end.
      await until(() => received.includes('"value 2999"'))
      throw new Error('late')
    }
    const { server, close } = await listen(respond(failing, { onError() {} }))
    const socket = net.connect(server.address().port, '127.0.0.1')
    let received = ''
    socket.on('data', chunk => (received += chunk))
    socket.write('GET / HTTP/1.0\r\n\r\n')
    const [error] = await Promise.race([once(socket, 'error'), once(socket, 'end')]).finally(close)
    assert.equal(error?.code, 'ECONNRESET')
  })

  it('refuses bad options when it is created', () => {
    for (const options of [
      { default: 'nope' },
      { baseIRI: 'data.example' },
      { idleTimeout: 0 },
      { onError: true },
      { headers: 'no-store' },
      { headers: { link: undefined } },
      null,
      'turtle',
    ]) {
      assert.throws(() => rdf(options), { code: 'INVALID_OPTION' })
    }
  })
})

describe('respond()', () => {
  it('answers 404 for nothing, and sends false', async () => {
    await request(respond(() => undefined))
      .get('/')
      .expect(404)
    await request(respond(async () => null))
      .get('/')
      .expect(404)
    await request(respond(() => false))
      .get('/')
      .accept('text/csv')
      .expect(200, 'false\r\n')
  })

  it('leaves alone a handler that answers itself or passes on', async () => {
    const app = express()
    app.get(
      '/sent',
      respond((_req, res) => void res.send('mine')),
    )
    app.get(
      '/rdf',
      respond((_req, res) => void res.rdf(Readable.from(graph), { format: 'ttl' })),
    )
    app.get(
      '/piped',
      respond((_req, res) => Readable.from(['piped']).pipe(res)),
    )
    app.get(
      '/passed',
      respond((_req, _res, next) => next()),
      (_req, res) => res.send('next'),
    )
    await request(app).get('/sent').expect(200, 'mine')
    await request(app)
      .get('/rdf')
      .expect(200, /example.org\/s/)
    await request(app).get('/piped').expect(200, 'piped')
    await request(app).get('/passed').expect(200, 'next')
  })

  it('lays its options over those of an earlier middleware', async () => {
    const app = express()
      .use(rdf({ default: 'jsonld', prefixes: { ex } }))
      .use(respond(() => graph, { default: 'ttl' }))
    await request(app)
      .get('/')
      .expect(200, /ex:s ex:p ex:o/)
  })

  for (const [name, create] of Object.entries({ 'Express 5': express, 'Express 4': express4 })) {
    it(`goes on to the later handlers of its own route on ${name}`, async () => {
      const passing = respond(() => graph, { onNotAcceptable: 'next' })
      const failing = respond(() => Promise.resolve('not RDF'))
      const app = create()
        .get('/next', passing, (_req, res) => res.send('fallback'))
        .get('/bug', failing, teapot)
      await request(app).get('/next').accept('image/png').expect(200, 'fallback')
      await request(app).get('/bug').expect(418)
    })
  }

  it("treats a misfit in the handler's own serialize() as a bug, not a 406", async () => {
    const handler = () => serialize(trig(':s :2024 1 .'), 'rdfxml')
    await request(express().use(respond(handler), teapot))
      .post('/')
      .expect(418, /cannot carry/)
  })

  it('does not take promises or datasets in an array for solutions', async () => {
    for (const item of [Promise.resolve(graph[0]), new Set(graph)]) {
      await request(
        express().use(
          respond(() => [item]),
          teapot,
        ),
      )
        .get('/')
        .expect(418, /A solution is/)
    }
  })

  it('tells the app of a full disk, and the client only its status', async () => {
    const full = new RdfError('STORE_FULL', 'The disk is full at /srv/data')
    const errors = []
    const handle = respond(() => Promise.reject(full), { onError: error => errors.push(error) })
    const { body, text } = await request(handle).get('/').expect(507)
    assert.deepEqual([body.code, errors], ['STORE_FULL', [full]])
    assert.doesNotMatch(text, /srv/)
  })

  it('refuses a write with 406 before the handler runs', async () => {
    let calls = 0
    await request(respond(() => (calls++, graph)))
      .post('/')
      .accept('image/png')
      .expect(406)
    assert.equal(calls, 0)
  })

  it('hands what the handler throws to the error handler of Express 4', async () => {
    const app = express4()
      .use(respond(() => Promise.reject(new Error('oops'))))
      .use(teapot)
    await request(app).get('/').expect(418, 'oops')
  })

  it('does not let an error be cached as the answer it replaces', async () => {
    const handler = (_req, res) => (res.setHeader('Cache-Control', 'max-age=60'), graph)
    const { headers } = await request(respond(handler)).get('/').accept('image/png').expect(406)
    assert.equal(headers['cache-control'], undefined)
  })
})

describe('problemDetails()', () => {
  const app = express().use(rdf())
  app.post('/', async (req, res) => res.rdf(await req.rdf()))
  app.get('/', () => assert.fail('bug'))
  app.use(problemDetails(), teapot)

  it('answers a refusal that a plain handler lets through', async () => {
    const { body } = await request(app)
      .post('/')
      .type('text/turtle')
      .send('\n<a> <b> .')
      .expect(400)
    assert.deepEqual([body.code, body.line], ['SYNTAX_ERROR', 2])
  })

  it('passes other errors on', () => request(app).get('/').expect(418, 'bug'))
})

describe('staticTypes()', () => {
  let directory
  before(async () => {
    directory = await mkdtemp(join(tmpdir(), 'rdfware-'))
    for (const name of ['a.TTL', 'a.nq', 'a.srj', 'a.json'])
      await writeFile(join(directory, name), '{}')
  })
  after(() => rm(directory, { recursive: true }))

  for (const [name, create] of Object.entries({ 'Express 5': express, 'Express 4': express4 })) {
    it(`labels RDF files for ${name}, and leaves general types alone`, async () => {
      const app = create().use(create.static(directory, { setHeaders: staticTypes() }))
      await request(app).get('/a.TTL').expect('Content-Type', 'text/turtle; charset=utf-8')
      await request(app).get('/a.nq').expect('Content-Type', 'application/n-quads')
      await request(app).get('/a.srj').expect('Content-Type', 'application/sparql-results+json')
      await request(app)
        .get('/a.json')
        .expect('Content-Type', /^application\/json/)
    })
  }
})
