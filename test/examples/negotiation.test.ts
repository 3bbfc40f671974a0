import assert from 'node:assert/strict'
import request from 'supertest'
import { startProgram } from '../support/programs.js'
import { send } from '../support/servers.js'
import { readIndependently } from '../support/terms.js'

function running(path) {
  const example = {}
  before(async () => Object.assign(example, await startProgram([path])))
  after(() => example.stop())
  return example
}

describe('the Express example', () => {
  const example = running('examples/express/server.js')

  it('serves people, and no one else', async () => {
    await request(example.url)
      .get('/people')
      .expect(200, /people:ann a foaf:Person/)
    await request(example.url).get('/people/bob').expect(200, /"Bob"/)
    await request(example.url).get('/people/no%20one').expect(404)
  })

  it('serves names as a table', () =>
    request(example.url).get('/names').accept('text/csv').expect(200, 'name\r\nAnn\r\nBob\r\n'))

  it('echoes RDF, and explains bad syntax', async () => {
    const post = body => request(example.url).post('/echo').type('text/turtle').send(body)
    await post('<urn:s> <urn:p> 1 .').expect(201, '<urn:s> <urn:p> 1 .\n')
    await post('<urn:s>').expect(400).expect('Content-Type', 'application/problem+json')
  })
})

describe('the Connect example', () => {
  const example = running('examples/connect/server.js')

  it('streams the start of ten million squares', async () => {
    const reader = (
      await fetch(`${example.url}/squares`, { headers: { accept: 'text/turtle' } })
    ).body.getReader()
    assert.match(
      Buffer.from((await reader.read()).value).toString(),
      /numbers:3 numbers:square 9 \./,
    )
    await reader.cancel()
    await request(example.url)
      .get('/about')
      .accept('text/plain')
      .expect(200, /"square"/)
  })
})

describe('the schema.org example', () => {
  const example = running('examples/schema-org/server.js')

  it('serves the whole vocabulary', async () => {
    const { text } = await send(`${example.url}/schema`, { headers: { accept: 'text/turtle' } })
    assert.equal(readIndependently(text, 'text/turtle').length, 17_823)
  })

  it('answers each curl line that it prints', async () => {
    const lines = [
      ...example
        .output()
        .matchAll(/curl -\w+ 'Accept: (\S+)' (\S+)(?: --data-urlencode 'query=(.*)')?/g),
    ]
    assert.equal(lines.length, 5)
    for (const [, accept, url, query] of lines) {
      const response = await fetch(url, {
        headers: { accept },
        ...(query && { method: 'POST', body: new URLSearchParams({ query }) }),
      })
      assert.equal(response.status, accept === 'image/png' ? 406 : 200, url)
      assert.match(await response.text(), response.ok ? /schema\.org/ : /text\/turtle/)
    }
  })

  it('has a workbench, and pages that link from term to term', async () => {
    await request(example.url)
      .get('/')
      .accept('text/html')
      .expect(200, /_workbench/)
    await request(example.url)
      .get('/Person')
      .accept('text/html')
      .expect(200, /href="[./]*Thing"/)
  })
})
