// One client of the soak. Each step checks its answer, and throws if that is wrong.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { request } from 'node:http'
import { setTimeout } from 'node:timers/promises'

const TURTLE = 'text/turtle'
const QUERY = 'application/sparql-query'
const UPDATE = 'application/sparql-update'
const LONGEST_REQUEST = 60_000
/** Written values repeat, so that the data itself does not grow. */
const DISTINCT_VALUES = 100

const ENDLESS = 'SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i FILTER(?c + ?f != ?i) }'
const FORMATS = [
  TURTLE,
  'application/n-quads',
  'application/ld+json',
  'application/rdf+xml',
  'text/html',
]
const BAD_REQUESTS = [
  [400, 'POST /sparql', QUERY, 'SELECT * { ?s ?p'],
  [400, 'POST /sparql', QUERY, `ASK ${'{'.repeat(1000)}`],
  [400, 'POST /sparql', UPDATE, 'CLEAR ALL ; DROP GRAPH <urn:absent>'],
  [400, 'PUT /graphs?default', TURTLE, '<urn:s> <urn:p> 1 . <urn:s>'],
  [400, 'PUT /graphs?default', 'application/rdf+xml', '<a><b></a>'],
  [400, 'POST /ldp/', 'application/ld+json', '{"@id":'],
  [400, 'POST /ldp/', TURTLE, Uint8Array.of(0x22, 0xff, 0x22)],
  [415, 'PUT /graphs?default', 'image/png', 'x'],
]

export class Client {
  /** Those that the server has acknowledged. */
  increments = 0
  #url
  #name
  #writes = 0

  constructor(url, name) {
    this.#url = url
    this.#name = name
  }

  /** Each is called with a function that picks one item of a list. */
  steps = {
    read: pick => this.#read(pick(FORMATS), pick([0, 7, 4999])),
    query: () => this.#query(),
    increment: () => this.#increment(),
    replace: pick => this.#replace(pick(['graphs', 'ldp'])),
    refused: pick => this.#expect(...pick(BAD_REQUESTS)),
    'timed out': () => this.#timeOut(),
    left: pick =>
      pick([() => this.#leaveAnswer(), () => this.#leaveQuery(), () => this.#leaveUpload()])(),
  }

  async counter() {
    const query = 'SELECT (SUM(?n) AS ?sum) { <urn:counter> <urn:value> ?n }'
    return Number(await this.#selectOne(query))
  }

  async #read(accept, thing) {
    const { text } = await this.#expect(200, `GET /things/${thing}`, undefined, undefined, {
      accept,
    })
    assert.ok(text.includes(`things/${thing}`), `The description lacks its subject: ${text}`)
  }

  async #query() {
    const query = 'SELECT (COUNT(*) AS ?n) { ?s <urn:number> ?v FILTER(?v < 1000) }'
    assert.equal(await this.#selectOne(query), '1000')
  }

  async #increment() {
    const update = `DELETE { <urn:counter> <urn:value> ?old } INSERT { <urn:counter> <urn:value> ?new }
      WHERE { OPTIONAL { <urn:counter> <urn:value> ?old } BIND(COALESCE(?old, 0) + 1 AS ?new) }`
    await this.#expect(204, 'POST /sparql', UPDATE, update)
    this.increments++
  }

  async #replace(protocol) {
    const path = `/${protocol}/${this.#name}`
    const triple = `<urn:${this.#name}> <urn:wrote> "${this.#writes++ % DISTINCT_VALUES}" .\n`
    const before = await this.#send(`HEAD ${path}`)
    const exists = before.status !== 404
    const condition = exists ? { 'if-match': before.headers.get('etag') } : { 'if-none-match': '*' }
    await this.#expect(exists ? 204 : 201, `PUT ${path}`, TURTLE, triple, condition)
    const { text } = await this.#expect(200, `GET ${path}`)
    assert.ok(text.includes(triple), `A write was lost: ${path} holds ${text}`)
  }

  async #timeOut() {
    const { text } = await this.#expect(503, 'POST /hurried', QUERY, ENDLESS)
    assert.match(text, /"timeout"/)
  }

  async #leaveAnswer() {
    const outgoing = request(`${this.#url}/all`, { signal: AbortSignal.timeout(LONGEST_REQUEST) })
    const [response] = await once(outgoing.end(), 'response')
    response.destroy()
    assert.equal(response.statusCode, 200)
  }

  #leaveQuery() {
    return this.#hangUp('POST /sparql', QUERY, outgoing => outgoing.end(ENDLESS))
  }

  /** The half that is sent is valid, and would replace what the other steps read. */
  #leaveUpload() {
    return this.#hangUp('PUT /graphs?default', TURTLE, outgoing =>
      outgoing.write('<urn:s> <urn:p> 1 .\n'),
    )
  }

  async #hangUp(route, type, start) {
    const [method, path] = route.split(' ')
    const outgoing = request(this.#url + path, { method, headers: { 'content-type': type } })
    start(outgoing.on('error', () => {}))
    await setTimeout(20)
    outgoing.destroy()
  }

  async #selectOne(query) {
    const { text } = await this.#expect(200, 'POST /sparql', QUERY, query)
    return text.split('\r\n')[1]
  }

  async #expect(status, route, ...rest) {
    const answer = await this.#send(route, ...rest)
    assert.ok(
      answer.status === status,
      `${route} gave ${answer.status}, not ${status}: ${answer.text}`,
    )
    return answer
  }

  async #send(route, type, body, headers) {
    const [method, path] = route.split(' ')
    const response = await fetch(this.#url + path, {
      method,
      body,
      headers: {
        accept: 'application/n-triples, text/csv',
        ...(type && { 'content-type': type }),
        ...headers,
      },
      signal: AbortSignal.timeout(LONGEST_REQUEST),
    })
    return { status: response.status, headers: response.headers, text: await response.text() }
  }
}
