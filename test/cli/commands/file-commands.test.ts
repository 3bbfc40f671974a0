import assert from 'node:assert/strict'
import { commandFolders, rdfware } from '../../support/command-line.js'
import { listen } from '../../support/servers.js'

const PEOPLE =
  '@prefix ex: <http://example.org/> .\nex:ann ex:name "Zoë"@en ; ex:age 41 ; ex:knows _:b .\n_:b ex:age 41 .\n'
const LINE = '<urn:s> <urn:p> "o" .\n'

describe('the file commands', () => {
  const folderWith = commandFolders()

  it('read a context in UTF-16, and refuse one whose bytes are no text', async () => {
    const context = '{ "@context": { "größe": "urn:p" } }'
    const { run } = await folderWith({
      'a.nt': '<urn:s> <urn:p> "o" .',
      'wide.json': Buffer.from(`\uFEFF${context}`, 'utf16le'),
      'legacy.json': Buffer.from(context, 'latin1'),
    })
    const { stdout } = await run('convert a.nt --to jsonld --context wide.json')
    assert.equal(JSON.parse(stdout).größe, 'o')
    const { stderr } = await run('convert a.nt --to jsonld --context legacy.json')
    assert.match(stderr, /^legacy.json: The bytes are not valid UTF-8/)
  })

  it('know schema.org, match a preloaded URL however it ends, and name the flag for any other', async () => {
    const { run } = await folderWith({
      'ann.jsonld': '{"@context":"https://schema.org","@type":"Person","name":"Ann"}',
      'own.jsonld': '{"@context":"https://example.org/","numberOfPages":3}',
      'context.json': '{"@vocab":"http://schema.org/"}',
    })
    const preload = '--preload https://example.org=context.json'
    const [known, unknown] = await Promise.all([
      run(
        `convert ann.jsonld own.jsonld ${preload} --to jsonld --context https://schema.org --native-types`,
      ),
      run('convert own.jsonld --to nt'),
    ])
    const [ann, own] = JSON.parse(known.stdout)['@graph']
    assert.deepEqual([ann.type, ann.name, own.numberOfPages], ['Person', 'Ann', 3])
    assert.match(unknown.stderr, /"https:\/\/example.org\/".* --preload URL=FILE/)
    assert.doesNotMatch(unknown.stderr, /option|remote/)
  })

  it('convert files, URLs and standard input together, with their prefixes', async () => {
    const site = await listen((_request, response) =>
      response.end('@prefix web: <urn:web:> . _:b web:p 1 .'),
    )
    const { run } = await folderWith({ 'people.owl': PEOPLE })
    const { code, stdout, stderr } = await run(
      `convert people.owl ${site.url}/data - --to turtle`,
      LINE,
    ).finally(site.close)
    assert.deepEqual([code, stderr], [0, ''])
    for (const part of [/ex:name "Zoë"@en/, /\[ ?\]? web:p 1|_:\S+ web:p 1/, /<urn:s>/])
      assert.match(stdout, part)
    assert.doesNotMatch(stdout, /ex:age 41 ;\s*web:p/)
  })

  it('leave the output as it was when a late line is bad', async () => {
    const { run, text, names } = await folderWith({
      'bad.nt': `${LINE.repeat(20_000)}<urn:s> oops\n`,
      'out.ttl': 'old',
    })
    assert.deepEqual(await run('convert bad.nt -o out.ttl'), {
      code: 1,
      stdout: '',
      stderr: 'bad.nt:20001:9: Unexpected "oops"; --lenient reads past it\n',
    })
    assert.equal(await text('out.ttl'), 'old')
    assert.deepEqual(await names(), ['bad.nt', 'out.ttl'])
  })

  it('validate every file, and give each problem its place', async () => {
    const integer = 'http://www.w3.org/2001/XMLSchema#integer'
    const { run } = await folderWith({
      'good.ttl': PEOPLE,
      'bad.ttl': `<urn:s> <urn:p> "ten"^^<${integer}> .\n<urn:s> x:p 1 .\n`,
      'bad.jsonld': `{"urn:p":\n {"@value": "ten", "@type": "${integer}"}}`,
      'lossy.jsonld': '{"@id": "urn:s", "colour": "red"}',
    })
    const [mixed, warned, strict] = await Promise.all(
      ['good.ttl bad.ttl bad.jsonld none.ttl', 'lossy.jsonld', 'lossy.jsonld --strict'].map(args =>
        run(`validate ${args}`),
      ),
    )
    assert.equal(mixed.code, 1)
    assert.deepEqual(mixed.stdout.trim().split('\n'), [
      'good.ttl: valid, 4 statements',
      `bad.ttl:1:17: "ten" is not a valid value of the datatype <${integer}>`,
      'bad.ttl:2:9: Undefined prefix "x:"',
      `bad.jsonld:2:13: "ten" is not a valid value of the datatype <${integer}>`,
      'none.ttl: Cannot read none.ttl: there is no such file',
    ])
    assert.match(warned.stdout, /^lossy\.jsonld:1:18: warning: .*"colour"/)
    assert.deepEqual([warned.code, strict.code], [0, 1])
  })

  it('validate each RDF file of a folder', async () => {
    const { run } = await folderWith({ 'a.nt': 'bad\n', 'b.ttl': PEOPLE, 'notes.txt': 'Hello' })
    const { code, stdout, stderr } = await run('validate .')
    assert.equal(code, 1)
    assert.match(stdout, /^a\.nt:1:1: .*\nb\.ttl: valid, 4 statements\n$/)
    assert.match(stderr, /^Skipped 1 file not known as RDF: notes\.txt/)
  })

  it('count statements and list distinct terms', async () => {
    const { run } = await folderWith({ 'a.ttl': PEOPLE, 'b.nt': LINE + LINE })
    const outputs = await Promise.all(
      [
        'count a.ttl b.nt',
        'count --distinct b.nt',
        'subjects a.ttl',
        'predicates b.nt',
        'objects a.ttl',
      ].map(line => run(line)),
    )
    assert.deepEqual(
      outputs.map(({ stdout }) => stdout),
      [
        '6\n',
        '1\n',
        '<http://example.org/ann>\n_:b\n',
        '<urn:p>\n',
        '"Zoë"@en\n"41"^^<http://www.w3.org/2001/XMLSchema#integer>\n_:b\n',
      ],
    )
  })

  it('exit with 2 for a mistake in the command line, and show help with examples', async () => {
    const [help, ...mistakes] = await Promise.all(
      ['count --help', 'frobnicate', 'count --frob', 'convert --to yaml'].map(line =>
        rdfware(line.split(' ')),
      ),
    )
    assert.match(
      help.stdout,
      /^Usage: rdfware count[^]*--from FORMAT[^]*Examples:\n {2}rdfware count/,
    )
    for (const { code, stderr } of mistakes) {
      assert.equal(code, 2)
      assert.match(stderr, /^rdfware: .*\nSee "rdfware.* --help"\.\n$/)
    }
  })
})
