import assert from 'node:assert/strict'
import request from 'supertest'
import { MemoryStore, sparqlEndpoint } from '../../middleware/index.js'
import { temporaryPaths } from '../support/directories.js'
import { startProgram } from '../support/programs.js'
import { listen } from '../support/servers.js'

const INCREMENT = `DELETE { <urn:counter> <urn:is> ?n } INSERT { <urn:counter> <urn:is> ?next }
  WHERE { <urn:counter> <urn:is> ?n BIND(?n + 1 AS ?next) }`

describe('the cluster example', function () {
  this.timeout(30_000)
  const newPath = temporaryPaths()

  async function assertCountsTogether(location: string) {
    const program = await startProgram(['examples/cluster/server.js', location, '2'], {
      env: { WRITE_TOKEN: 'secret' },
    })
    // A new connection for each request, so that the workers take turns.
    const post = (form, token = 'secret') =>
      request(program.url)
        .post('/sparql')
        .auth(token, { type: 'bearer' })
        .set('connection', 'close')
        .type('form')
        .send(form)
    const tenTimes = send => Promise.all(Array.from({ length: 10 }, send))
    const workersOf = responses => new Set(responses.map(({ headers }) => headers.worker))
    try {
      await post({ update: 'INSERT DATA { <urn:counter> <urn:is> 0 }' }).expect(204)
      await post({ update: INCREMENT }, 'wrong').expect(403)
      const writes = await tenTimes(() => post({ update: INCREMENT }).expect(204))
      const reads = await tenTimes(() =>
        post({ query: 'SELECT ?n { ?s ?p ?n }' }).accept('text/csv').expect(200, 'n\r\n10\r\n'),
      )
      assert.equal(workersOf([...writes, ...reads]).size, 2)
    } finally {
      await program.stop()
    }
  }

  it('shares a directory between its processes', () => assertCountsTogether(newPath()))

  it('shares a SPARQL service between its processes', async () => {
    const service = await listen(sparqlEndpoint({ store: new MemoryStore(), writable: true }))
    await assertCountsTogether(service.url).finally(() => service.close())
  })
})
