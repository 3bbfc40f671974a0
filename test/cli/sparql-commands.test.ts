import assert from 'node:assert/strict'
import { commandFolders } from '../support/command-line.js'

const FILES = {
  'data.ttl': '@prefix : <http://example.org/> .\n:s :p 1 .\n',
  'values.rq': 'SELECT ?o { ?s <http://example.org/p> ?o }',
  'add.ru': 'INSERT DATA { :s :p 2 }',
}

describe('the SPARQL commands', () => {
  const folderWith = commandFolders()

  it('query a file that they have updated in place', async () => {
    const { run } = await folderWith(FILES)
    assert.equal((await run('update add.ru data.ttl --in-place')).code, 0)
    const { stdout } = await run('query values.rq data.ttl')
    assert.deepEqual(stdout.trim().split('\n').sort(), ['1', '2', '?o'])
  })

  it('print the algebra of a query', async () => {
    const { run } = await folderWith(FILES)
    const { stdout } = await run('sse values.rq')
    assert.equal(stdout, '(project (?o) (bgp (triple ?s <http://example.org/p> ?o)))\n')
  })
})
