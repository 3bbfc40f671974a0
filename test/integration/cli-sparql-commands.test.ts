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

  it('read a query as Windows saves it, and name bytes that are no text', async () => {
    const query = 'SELECT ("Köln" AS ?city) {}'
    const { run } = await folderWith({
      ...FILES,
      'little.rq': Buffer.from(`\uFEFF${query}`, 'utf16le'),
      'big.rq': Buffer.from(`\uFEFF${query}`, 'utf16le').swap16(),
      'marked.rq': `\uFEFF${query}`,
      'legacy.rq': Buffer.from(query, 'latin1'),
    })
    for (const name of ['little', 'big', 'marked']) {
      assert.equal((await run(`query ${name}.rq data.ttl`)).stdout, '?city\n"Köln"\n')
    }
    const { stderr } = await run('query legacy.rq data.ttl')
    assert.equal(stderr, 'legacy.rq: The bytes are not valid UTF-8; save the text as UTF-8\n')
  })

  it('say the same of a missing query as of missing data', async () => {
    const { run } = await folderWith(FILES)
    for (const [line, name] of [
      ['query no.rq data.ttl', 'no.rq'],
      ['query values.rq no.ttl', 'no.ttl'],
    ]) {
      assert.equal(
        (await run(line)).stderr,
        `rdfware: Cannot read ${name}: there is no such file\n`,
      )
    }
  })

  it('warn on standard error of what leaves an answer empty', async () => {
    const { run } = await folderWith({
      ...FILES,
      'named.nq': '<urn:s> <http://example.org/p> "1" <urn:g> .\n',
      'from.rq': 'SELECT * FROM <data.ttl> { ?s ?p ?o FILTER(:tidy(?o)) }',
      'graphs.rq': 'CONSTRUCT { GRAPH ?g { ?s ?p ?o } } { GRAPH ?g { ?s ?p ?o } }',
    })
    const { stderr } = await run('query from.rq data.ttl')
    assert.match(stderr, /^from.rq: warning: There is no function.*\n.*data.ttl> names no graph/)
    assert.match((await run('query values.rq named.nq')).stderr, /--union/)
    assert.equal((await run('query values.rq named.nq --union')).stderr, '')
    const constructed = await run('query graphs.rq named.nq')
    assert.match(constructed.stdout, /<urn:g> \{/)
    assert.equal(constructed.stderr, '')
    assert.match((await run('query graphs.rq named.nq --to turtle')).stderr, /were merged/)
  })

  it('print the algebra of a query', async () => {
    const { run } = await folderWith(FILES)
    const { stdout } = await run('sse values.rq')
    assert.equal(stdout, '(project (?o) (bgp (triple ?s <http://example.org/p> ?o)))\n')
  })
})
