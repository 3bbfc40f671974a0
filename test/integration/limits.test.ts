import assert from 'node:assert/strict'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { get } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { gzipSync } from 'node:zlib'
import { startProgram } from '../support/programs.js'
import { listen } from '../support/servers.js'

const SERVER = join(import.meta.dirname, 'fixtures/limits-server.js')
const MIB = 1024 * 1024
const SECRET = 'not-for-clients'
const TURTLE = 'text/turtle'
const JSON_LD = 'application/ld+json'
const RDF_XML = 'application/rdf+xml'
const QUERY = 'application/sparql-query'
const UPDATE = 'application/sparql-update'
const LD_PATCH = 'text/ldpatch'
const TOOL = 'application/octet-stream'

const DOCUMENT_ROUTES = ['POST /echo', 'PUT /graphs/new', 'POST /ldp/']
const PATCH_ROUTES = ['PATCH /graphs/kept', 'PATCH /ldp/kept']
const UPDATE_ROUTES = ['POST /sparql', ...PATCH_ROUTES]
const CROSS_PRODUCT = '{ ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }'
const ENDLESS = `SELECT (COUNT(*) AS ?n) { ${CROSS_PRODUCT} FILTER(CONCAT(STR(?c), STR(?f), STR(?i)) != "") }`

const repeated = (length, part) => Array.from({ length }, (_, index) => part(index)).join(' ')
const nested = (open, inner, close) => open.repeat(10_000) + inner + close.repeat(10_000)
const rdfXml = (content, entities = '') =>
  `<!DOCTYPE r:RDF [${entities}]><r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" ` +
  `xmlns:e="urn:e:"><r:Description r:about="urn:s">${content}</r:Description></r:RDF>`

describe('a server under a heap cap', function () {
  this.timeout(60_000)
  let server, allowed, forbidden, folder, secretUrl
  let forbiddenRequests = 0

  async function call(route, type = undefined, body = undefined, headers = {}) {
    const [method, path] = route.split(' ')
    const accept = 'application/n-triples, text/csv, application/problem+json'
    const response = await fetch(server.url + path, {
      method,
      body,
      headers: { accept, ...(type && { 'content-type': type }), ...headers },
    })
    return { status: response.status, headers: response.headers, text: await response.text() }
  }

  function assertRefused({ status, text }, expectedStatus, option) {
    assert.equal(status, expectedStatus, text.slice(0, 300))
    assert.ok(JSON.parse(text).detail.includes(`"${option}"`), text)
  }

  /** The workbench reports a fault in the text as a finding. */
  async function findingOf(tool, text) {
    const answer = await call(`POST /workbench/_workbench/${tool}`, TOOL, text)
    assert.ok(!answer.text.includes(SECRET))
    return JSON.parse(answer.text).problems.find(({ severity }) => severity === 'error')?.message
  }

  function answerAsAllowed(req, res) {
    if (req.url === '/data') {
      res.writeHead(200, { 'content-type': TURTLE }).end('<urn:s> <urn:p> "fetched" .')
    } else if (req.url === '/huge') {
      res.writeHead(200, { 'content-type': TURTLE, 'content-encoding': 'gzip' })
      res.end(gzipSync(' '.repeat(8 * MIB)))
    } else if (req.url !== '/silent') {
      const location = { '/away': forbidden.url, '/file': secretUrl }[req.url] ?? req.url
      res.writeHead(307, { location }).end()
    }
  }

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), 'rdfware-'))
    secretUrl = pathToFileURL(join(folder, 'secret.ttl')).href
    writeFileSync(new URL(secretUrl), `<urn:s> <urn:p> "${SECRET}" .`)
    allowed = await listen(answerAsAllowed)
    forbidden = await listen((req, res) => res.end(String(++forbiddenRequests)))
    server = await startProgram(['--max-old-space-size=192', SERVER, allowed.url])
    for (const path of ['/graphs/kept', '/ldp/kept']) {
      assert.equal((await call(`PUT ${path}`, TURTLE, '<urn:s> <urn:p> 1 .')).status, 201)
    }
  })

  afterEach('still answers, with its data as it was', async () => {
    const count = await call('POST /sparql', QUERY, 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }')
    assert.equal(count.text, 'n\r\n1000\r\n')
    assert.equal((await call('GET /s1')).status, 200)
    assert.equal((await call('GET /graphs/new')).status, 404)
    assert.equal(forbiddenRequests, 0)
  })

  after(async () => {
    await Promise.all([server?.stop(), allowed.close(), forbidden.close()])
    rmSync(folder, { recursive: true })
  })

  describe('refuses deep nesting', () => {
    const DOCUMENTS = [
      ['blank nodes', TURTLE, `<urn:s> <urn:p> ${nested('[ <urn:p> ', '1', ']')} .`],
      ['lists', TURTLE, `<urn:s> <urn:p> ${nested('(', '1', ')')} .`],
      [
        'annotations',
        'application/trig',
        `{ <urn:s> <urn:p> 1 ${nested('{| <urn:p> 1 ', '', '|}')} }`,
      ],
      ...['application/n-triples', 'application/n-quads'].map(type => [
        'triple terms',
        type,
        `<urn:s> <urn:p> ${nested('<<( <urn:s> <urn:p> ', '<urn:o>', ' )>>')} .`,
      ]),
      ['objects', JSON_LD, nested('{"urn:p":', '1', '}')],
      ['arrays', 'application/rdf+json', `{"urn:s":{"urn:p":${nested('[', '', ']')}}}`],
      ['elements', RDF_XML, rdfXml(nested('<e:p r:parseType="Resource">', '', '</e:p>'))],
    ]
    for (const [name, type, text] of DOCUMENTS) {
      it(`of ${name} in ${type}`, async () => {
        // To LDP, a type outside its own list is a binary.
        for (const route of type.endsWith('rdf+json')
          ? DOCUMENT_ROUTES.slice(0, 2)
          : DOCUMENT_ROUTES) {
          assertRefused(await call(route, type, text), 400, 'maxDepth')
        }
        assert.match(
          await findingOf(`convert?to=nq&from=${encodeURIComponent(type)}`, text),
          /"maxDepth"/,
        )
      })
    }

    it('of elements in HTML', async () => {
      const page = nested('<div property="urn:p" typeof="urn:T">', '', '</div>')
      assertRefused(await call('POST /echo', 'text/html', page), 400, 'maxDepth')
    })

    const PATTERNS = {
      groups: nested('{', '', '}'),
      expressions: `{ FILTER ${nested('(', '1', ')')} }`,
      paths: `{ ?s ${nested('(', 'a', ')')} ?o }`,
      'a chain of operators': `{ FILTER(?x ${'+ 1 '.repeat(10_000)}) }`,
    }
    for (const [name, pattern] of Object.entries(PATTERNS)) {
      it(`of ${name} in SPARQL`, async () => {
        assertRefused(await call('POST /sparql', QUERY, `ASK ${pattern}`), 400, 'maxDepth')
        for (const route of UPDATE_ROUTES) {
          assertRefused(await call(route, UPDATE, `INSERT {} WHERE ${pattern}`), 400, 'maxDepth')
        }
        assert.match(await findingOf('check', `ASK ${pattern}`), /"maxDepth"/)
      })
    }

    it('of lists in LD Patch', async () => {
      const patch = `Add { <urn:s> <urn:p> ${nested('(', '1', ')')} } .`
      for (const route of PATCH_ROUTES)
        assertRefused(await call(route, LD_PATCH, patch), 400, 'maxDepth')
    })
  })

  describe('refuses a small request that grows', () => {
    it('by nested XML entities', async () => {
      const levels = repeated(12, n => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`)
      const text = rdfXml('<e:p>&e12;</e:p>', `<!ENTITY e0 "x">${levels}`)
      for (const route of DOCUMENT_ROUTES) {
        assertRefused(await call(route, RDF_XML, text), 400, 'maxEntityExpansion')
      }
      assert.match(await findingOf('convert?to=nq&from=rdf', text), /"maxEntityExpansion"/)
    })

    it('by decompression, to more than the heap', async () => {
      const body = Buffer.concat(Array(256).fill(gzipSync(' '.repeat(MIB))))
      const ROUTES = [
        ...DOCUMENT_ROUTES.map(route => [route, TURTLE, 'maxBodySize']),
        ...UPDATE_ROUTES.map(route => [route, UPDATE, 'maxQuerySize']),
        ...PATCH_ROUTES.map(route => [route, LD_PATCH, 'maxQuerySize']),
        ['POST /sparql', QUERY, 'maxQuerySize'],
        ['POST /sparql', 'application/x-www-form-urlencoded', 'maxBodySize'],
        ['PUT /graphs/new', 'multipart/form-data; boundary=b', 'maxBodySize'],
        ['POST /ldp/', 'image/png', 'maxBodySize'],
        ['POST /workbench/_workbench/convert?to=nq', TOOL, 'maxBodySize'],
        ['POST /workbench/_workbench/check', TOOL, 'maxQuerySize'],
      ]
      for (const [route, type, option] of ROUTES) {
        assertRefused(await call(route, type, body, { 'content-encoding': 'gzip' }), 413, option)
      }
    })

    it('by a list in SPARQL', async () => {
      const triples = `{ <urn:s> <urn:p> (${'1 '.repeat(500_000)}) }`
      assertRefused(await call('POST /sparql', QUERY, `ASK ${triples}`), 503, 'maxMemory')
      for (const route of UPDATE_ROUTES) {
        assertRefused(await call(route, UPDATE, `INSERT DATA ${triples}`), 503, 'maxMemory')
      }
      assertRefused(
        await call('POST /workbench/_workbench/check', TOOL, `ASK ${triples}`),
        503,
        'maxMemory',
      )
    })

    it('by a list in Turtle or LD Patch', async () => {
      const text = `<urn:s> <urn:p> (${'1 '.repeat(2_000_000)}) .`
      for (const route of DOCUMENT_ROUTES)
        assertRefused(await call(route, TURTLE, text), 503, 'maxMemory')
      const patch = `Add { <urn:s> <urn:p> (${'1 '.repeat(500_000)}) } .`
      for (const route of PATCH_ROUTES)
        assertRefused(await call(route, LD_PATCH, patch), 503, 'maxMemory')
      assertRefused(
        await call('POST /workbench/_workbench/convert?to=nq', TOOL, text),
        413,
        'maxBodySize',
      )
    })

    it('by a tree that is held before it gives a quad, or by a long prefix', async () => {
      const DOCUMENTS = [
        [JSON_LD, `{"urn:p":[${'{},'.repeat(MIB)}1]}`],
        ['application/trix', `<TriX><graph><triple>${'<a/>'.repeat(MIB - 10)}`],
        [
          TURTLE,
          `PREFIX : <urn:${'x'.repeat(1000)}> <urn:s> <urn:p> ${repeated(150_000, n => `:${n},`)} 1 .`,
        ],
      ]
      for (const [type, text] of DOCUMENTS.slice(0, 2)) {
        const tool = `POST /workbench/_workbench/convert?to=nq&from=${encodeURIComponent(type)}`
        assertRefused(await call(tool, TOOL, text), 503, 'maxMemory')
      }
      for (const [type, text] of DOCUMENTS) {
        for (const route of DOCUMENT_ROUTES) {
          assertRefused(await call(route, type, text), 503, 'maxMemory')
        }
      }
      assertRefused(await call('POST /echo', 'text/html', '<br>'.repeat(MIB)), 503, 'maxMemory')
    })

    it('by a string that doubles', async () => {
      const binds = repeated(60, n => `BIND(CONCAT(?v${n}, ?v${n}) AS ?v${n + 1})`)
      const pattern = `{ BIND("ab" AS ?v0) ${binds} }`
      assertRefused(await call('POST /sparql', QUERY, `SELECT ?v60 ${pattern}`), 503, 'maxMemory')
      for (const route of UPDATE_ROUTES) {
        const update = `INSERT { <urn:s> <urn:p> ?v60 } WHERE ${pattern}`
        assertRefused(await call(route, UPDATE, update), 503, 'maxMemory')
      }
    })

    it('by a cross product under ORDER BY', async () => {
      const query = `SELECT * ${CROSS_PRODUCT} ORDER BY ?c ?f ?i`
      assertRefused(await call('POST /sparql', QUERY, query), 503, 'maxMemory')
    })
  })

  describe('bounds the time', () => {
    const regex = pattern => `SELECT (REGEX("${'a'.repeat(60)}!", "${pattern}") AS ?found) {}`

    it('of a query', async () => {
      assertRefused(await call('POST /hurried', QUERY, ENDLESS), 503, 'timeout')
    })

    it('of a regular expression that would backtrack, by answering it', async () => {
      assert.equal((await call('POST /sparql', QUERY, regex('^(a+)+$'))).text, 'found\r\nfalse\r\n')
    })

    it('of a regular expression that has to backtrack', async () => {
      const { status, text } = await call('POST /sparql', QUERY, regex('^(a+)+\\\\1$'))
      assert.equal(status, 503)
      assert.match(text, /regular expression.*1000 ms/)
    })

    it('in the queue, by its length', async () => {
      const answers = await Promise.all([1, 2, 3].map(() => call('POST /narrow', QUERY, ENDLESS)))
      const busy = answers.filter(({ headers }) => headers.has('retry-after'))
      assert.equal(busy.length, 1)
      assertRefused(busy[0], 503, 'maxQueued')
    })

    const LARGE = [
      '/large-rdf',
      `/large-sparql?query=${encodeURIComponent('SELECT * { ?s ?p ?o }')}`,
      '/large-graphs?default',
      '/large/it',
      '/large-ldp/file',
    ]
    for (const path of LARGE) {
      it(`of a client that stops reading ${path.split('?')[0]}`, async () => {
        if (path.includes('ldp')) await call(`PUT ${path}`, 'image/png', Buffer.alloc(24 * MIB))
        const cutOff = async () => Number((await call('GET /cut-off')).text)
        const before = await cutOff()
        const [response] = await once(get(server.url + path), 'response')
        assert.equal(response.statusCode, 200)
        while ((await cutOff()) === before) await setTimeout(50)
        await assert.rejects(response.toArray(), { code: 'ECONNRESET' })
      })
    }
  })

  describe('on behalf of a request', () => {
    const TARGETS = {
      'a file': () => secretUrl,
      'another origin': () => forbidden.url,
      'another origin that is dressed as the allowed one': () =>
        forbidden.url.replace('//', `//${new URL(allowed.url).host}@`),
      'a redirect to another origin': () => `${allowed.url}/away`,
      'a redirect to a file': () => `${allowed.url}/file`,
    }
    for (const [name, urlOf] of Object.entries(TARGETS)) {
      it(`does not open ${name}`, async () => {
        const url = urlOf()
        const service = `{ SERVICE <${url}> { ?s ?p ?o } }`
        const contexts = [url, { '@import': url }, { p: { '@id': 'urn:p', '@context': url } }]
        const documents = [
          ...contexts.map(context => [
            JSON_LD,
            JSON.stringify({ '@context': context, p: { 'urn:q': 1 } }),
          ]),
          [RDF_XML, rdfXml('<e:p>&x;</e:p>', `<!ENTITY x SYSTEM "${url}">`)],
        ]
        const requests = [
          ['POST /sparql', QUERY, `SELECT * ${service}`],
          ['POST /sparql', QUERY, `SELECT * { VALUES ?at { <${url}> } SERVICE ?at { ?s ?p ?o } }`],
          ...UPDATE_ROUTES.flatMap(route => [
            [route, UPDATE, `LOAD <${url}>`],
            [route, UPDATE, `INSERT { ?s ?p ?o } WHERE ${service}`],
          ]),
          ...DOCUMENT_ROUTES.flatMap(route => documents.map(document => [route, ...document])),
        ]
        for (const [route, type, body] of requests) {
          const { status, text } = await call(route, type, body)
          assert.ok([400, 403, 422].includes(status), `${route} ${body}: ${status} ${text}`)
          assert.ok(!text.includes(SECRET))
        }
        for (const [type, body] of documents) {
          assert.ok(await findingOf(`convert?to=nq&from=${encodeURIComponent(type)}`, body))
        }

        const profile = {
          accept: `${JSON_LD};profile="http://www.w3.org/ns/json-ld#framed ${url}"`,
        }
        const lenient = [
          call('POST /sparql', QUERY, `SELECT * FROM <${url}> { ?s ?p ?o }`),
          call(
            `POST /sparql?default-graph-uri=${encodeURIComponent(url)}`,
            QUERY,
            'SELECT * { ?s ?p ?o }',
          ),
          call('POST /sparql', UPDATE, `LOAD SILENT <${url}>`),
          call(`GET /graphs?graph=${encodeURIComponent(url)}`),
          ...['/s1', '/graphs/kept', '/ldp/kept'].map(path =>
            call(`GET ${path}`, undefined, undefined, profile),
          ),
        ]
        for (const { status, text } of await Promise.all(lenient)) {
          assert.ok(status < 500 && !text.includes(SECRET), `${status} ${text}`)
        }
      })
    }

    it('serves no file by a path that climbs out of the workbench', async () => {
      const path = encodeURIComponent('../'.repeat(20) + join(folder, 'secret.ttl'))
      assert.equal((await call(`GET /workbench/_workbench/${path}`)).status, 404)
    })

    it('fetches from the allowed origin, within the limits of a fetch', async () => {
      const from = path =>
        call('POST /sparql', QUERY, `SELECT ?o FROM <${allowed.url}${path}> { ?s ?p ?o }`)
      assert.equal((await from('/data')).text, 'o\r\nfetched\r\n')
      assertRefused(await from('/huge'), 502, 'remote.maxSize')
      assertRefused(await from('/loop'), 502, 'remote.maxRedirects')
      assertRefused(await from('/silent'), 504, 'remote.timeout')
    })
  })

  for (const name of ['__proto__', 'constructor']) {
    describe(`takes ${name}`, () => {
      it('as a variable', async () => {
        const query = `SELECT ?${name} { BIND("x" AS ?${name}) } GROUP BY ?${name}`
        const { text } = await call('POST /sparql', QUERY, query, { accept: 'application/json' })
        const [row] = JSON.parse(text).results.bindings
        assert.deepEqual(Object.entries(row), [[name, { type: 'literal', value: 'x' }]])
        const patch = `Bind ?${name} <urn:s> . Add { ?${name} <urn:by> "${name}" } .`
        for (const route of PATCH_ROUTES) {
          assert.equal((await call(route, LD_PATCH, patch)).status, 204)
          assert.ok(
            (await call(route.replace('PATCH', 'GET'))).text.includes(`<urn:s> <urn:by> "${name}"`),
          )
        }
      })

      it('as a prefix or key', async () => {
        const documents = [
          [RDF_XML, rdfXml(`<${name}:p xmlns:${name}="urn:x:">v</${name}:p>`)],
          [JSON_LD, `{"@context":{"${name}":"urn:x:p"},"@id":"urn:s","${name}":"v"}`],
          [JSON_LD, `{"@context":{"${name}":"urn:x:"},"@id":"urn:s","${name}:p":"v"}`],
        ]
        // Turtle and SPARQL let no prefix start with an underscore.
        if (!name.startsWith('_'))
          documents.push([TURTLE, `PREFIX ${name}: <urn:x:> <urn:s> ${name}:p "v" .`])
        for (const [type, body] of documents) {
          assert.equal(
            (await call('POST /echo', type, body)).text,
            '<urn:s> <urn:x:p> "v" .\n',
            body,
          )
        }
        const undeclared = await call('POST /sparql', QUERY, `ASK { ${name}:s ?p ?o }`)
        assert.equal(undeclared.status, 400)
      })
    })
  }
})
