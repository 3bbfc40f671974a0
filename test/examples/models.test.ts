import assert from 'node:assert/strict'
import request from 'supertest'
import { startProgram } from '../support/programs.js'

describe('the models example', () => {
  let program
  before(async () => (program = await startProgram(['examples/models/server.js'])))
  after(() => program.stop())

  const put = (path, turtle) =>
    request(program.url)
      .put(path)
      .type('text/turtle')
      .send(`PREFIX foaf: <http://xmlns.com/foaf/0.1/> ${turtle}`)

  it('creates, reads, updates, lists and deletes', async () => {
    const app = () => request(program.url)
    await app().get('/people').expect(200, '')
    const created = await app().post('/people').send({ name: 'Bob', age: 15 }).expect(201)
    const { location } = created.headers
    await app()
      .get(location)
      .expect(200, /foaf:age 15/)

    await put(location, '[] a foaf:Person; foaf:name "Robert" .').expect(200)
    await put('/people/ann', '<https://example.org/people/ann> foaf:name "Ann" .').expect(200)
    await app()
      .get('/people')
      .expect(200, /"Ann".*"Robert"/s)
    const { text } = await app()
      .get('/people?name=Rob')
      .expect(200, /"Robert"/)
    assert.doesNotMatch(text, /Ann|age/)

    await app().delete(location).expect(204)
    await app().delete(location).expect(404)
    await app().get(location).expect(404)
  })

  it('answers 422 with every field at fault', async () => {
    const { body } = await request(program.url).post('/people').send({ age: -1 }).expect(422)
    assert.deepEqual(body.errors, [
      { field: 'name', message: 'is required' },
      { field: 'age', message: 'must not be negative' },
    ])
    await put('/people/cy', '[] a foaf:Person; foaf:name 1 .').expect(422)
    await request(program.url).get('/people/cy').expect(404)
  })
})
