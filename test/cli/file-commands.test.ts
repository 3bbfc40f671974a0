import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdir, readdir, readFile, stat, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { CLI, rdfware } from '../support/command-line.js'
import { temporaryPaths } from '../support/directories.js'
import { listen, until } from '../support/servers.js'

const PEOPLE =
  '@prefix ex: <http://example.org/> .\nex:ann ex:name "Zoë"@en ; ex:age 41 ; ex:knows _:b .\n_:b ex:age 41 .\n'
const LINE = '<urn:s> <urn:p> "o" .\n'

describe('the file commands', () => {
  const temporary = temporaryPaths()

  /** Makes a folder with these files, and gives a way to run the command in it. */
  async function folderWith(files) {
    const cwd = temporary('folder')
    await mkdir(cwd)
    for (const [name, content] of Object.entries(files)) await writeFile(join(cwd, name), content)
    return {
      cwd,
      run: (line, input?) => rdfware(line.split(' '), { cwd, input }),
      text: name => readFile(join(cwd, name), 'utf8'),
      names: () => readdir(cwd),
    }
  }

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

  it('convert to the format of the output file, which may be compressed or the input', async () => {
    const { run, text, cwd } = await folderWith({ 'a.nt': LINE })
    await Promise.all([run('convert a.nt -o a.JSONLD.gz'), run('convert a.nt --canonical -o a.nt')])
    assert.equal(
      JSON.parse(gunzipSync(await readFile(join(cwd, 'a.JSONLD.gz'))))[0]['@id'],
      'urn:s',
    )
    assert.equal(await text('a.nt'), LINE)
  })

  it('convert results, and warn when graph names are lost', async () => {
    const { run } = await folderWith({ 'a.tsv': '?a\n<urn:a>\n' })
    const [results, merged] = await Promise.all([
      run('convert a.tsv --to csv'),
      run('convert --to nt', '<urn:s> <urn:p> "o" <urn:g> .'),
    ])
    assert.equal(results.stdout, 'a\r\nurn:a\r\n')
    assert.deepEqual(merged, {
      code: 0,
      stdout: LINE,
      stderr: 'rdfware: warning: N-Triples has no named graphs, so they were merged\n',
    })
  })

  it('leave the output as it was when a late line is bad', async () => {
    const { run, text, names } = await folderWith({
      'bad.nt': `${LINE.repeat(20_000)}<urn:s> oops\n`,
      'out.ttl': 'old',
    })
    assert.deepEqual(await run('convert bad.nt -o out.ttl'), {
      code: 1,
      stdout: '',
      stderr: 'bad.nt:20001:9: Unexpected "oops"\n',
    })
    assert.equal(await text('out.ttl'), 'old')
    assert.deepEqual(await names(), ['bad.nt', 'out.ttl'])
  })

  it('leave no file when interrupted', async () => {
    const { cwd, names } = await folderWith({})
    const child = spawn(process.execPath, [CLI, 'convert', '--from', 'nt', '-o', 'out.nt'], { cwd })
    child.stdin.on('error', () => {}).write(LINE.repeat(20_000))
    await until(
      async () =>
        (await names()).length > 0 && (await stat(join(cwd, (await names())[0]))).size > 0,
    )
    child.kill('SIGINT')
    assert.deepEqual(await once(child, 'exit'), [null, 'SIGINT'])
    assert.deepEqual(await names(), [])
  })

  it('end quietly when the reader of the output leaves', async () => {
    const { cwd } = await folderWith({ 'a.nt': LINE.repeat(50_000) })
    const child = spawn(process.execPath, [CLI, 'convert', 'a.nt', '--to', 'nq'], { cwd })
    child.stdout.once('data', () => child.stdout.destroy())
    const [errors, [code]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')])
    assert.deepEqual([code, errors], [0, []])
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

  it('name the flag that mends a failure, and then succeed with it', async () => {
    const { run } = await folderWith({
      'old.ttl': Buffer.from(PEOPLE, 'latin1'),
      'a.jsonld': '{"@context": "https://ctx.example/?v=1", "p": 1}',
      'context.json': '{"@context": {"p": "urn:p"}}',
    })
    const [encoding, context, ...mended] = await Promise.all(
      [
        'old.ttl',
        'a.jsonld',
        'old.ttl --encoding windows-1252',
        'a.jsonld --preload https://ctx.example/?v=1=context.json',
      ].map(args => run(`count ${args}`)),
    )
    assert.match(
      encoding.stderr,
      /^old\.ttl:2:19: The bytes are not valid UTF-8.*--encoding NAME\.\n$/,
    )
    assert.match(context.stderr, /--allow ORIGIN.*--preload/)
    assert.deepEqual(
      mended.map(({ stdout }) => stdout),
      ['4\n', '1\n'],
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
