import assert from 'node:assert/strict'
import request from 'supertest'
import { startProgram } from '../support/programs.js'

const FOAF = 'http://xmlns.com/foaf/0.1/'

describe('the SHACL example', () => {
  let program
  before(async () => (program = await startProgram(['examples/shacl/server.js'])))
  after(() => program.stop())

  const write = (method, path, type, text) =>
    request(program.url)[method](path).type(type).send(`@prefix foaf: <${FOAF}> . ${text}`)

  it('refuses a person with no name, and says why', async () => {
    const { body } = await write('post', '/people/', 'text/turtle', '<#me> a foaf:Person .').expect(
      422,
    )
    const violations = body.violations.map(({ path, message }) => [path, message])
    assert.deepEqual(violations, [[`${FOAF}name`, 'A person has exactly one name']])
    const { text } = await request(program.url).get('/people/').expect(200)
    assert.doesNotMatch(text, /contains/)
  })

  it('judges a patch by the state that it would leave', async () => {
    await write(
      'put',
      '/people/ann',
      'text/turtle',
      '<#me> a foaf:Person ; foaf:name "Ann" .',
    ).expect(201)
    const patch = text => write('patch', '/people/ann', 'text/ldpatch', text)
    await patch('Add { <#me> foaf:name "Anne" } .').expect(422)
    await patch('Add { <#me> foaf:age -1 } .').expect(422)
    await patch('Add { <#me> foaf:name "Anne" } . Delete { <#me> foaf:name "Ann" } .').expect(204)
    await request(program.url)
      .get('/people/ann')
      .expect(200, /foaf:name "Anne"/)
  })
})
