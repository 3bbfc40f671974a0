import assert from 'node:assert/strict'
import { cp, mkdir, readFile, rename, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { codeSamples, transcripts, writeDataFiles } from '../support/code-samples.js'
import { folderWithTarball, ROOT, run } from '../support/packed.js'
import { startProgram } from '../support/programs.js'
import { tool } from './support/installed.js'

const FIXTURES = join(ROOT, 'test/integration/fixtures/package')
const TSC = join(ROOT, 'node_modules/typescript/bin/tsc')

describe('the package', function () {
  this.timeout(600_000)
  let packed

  before(async () => (packed = await folderWithTarball()))
  after(() => packed?.remove())

  it('passes publint', () => run(ROOT, tool('publint'), 'run', packed.tarball, '--strict'))
  it('has the right types for every resolution', () => run(ROOT, tool('attw'), packed.tarball))

  it('holds the build, the manual and the examples, and nothing else', async () => {
    const paths = (await run(ROOT, 'tar', '-tzf', packed.tarball)).trim().split('\n')
    assert.deepEqual([...new Set(paths.map(path => path.split('/')[1]))].sort(), [
      'CHANGELOG.md',
      'CONTRIBUTING.md',
      'LICENSE',
      'README.md',
      'SECURITY.md',
      'dist',
      'docs',
      'examples',
      'package.json',
    ])
    assert.deepEqual(
      paths.filter(path => /node_modules|\.next\/|package-lock/.test(path)),
      [],
    )
  })

  it('names no registry in its lock files', async () => {
    for (const folder of ['.', 'bench', 'test/integration', 'test/node-24']) {
      assert.doesNotMatch(
        await readFile(join(ROOT, folder, 'package-lock.json'), 'utf8'),
        /"resolved"/,
      )
    }
  })

  const sources = {
    'a tarball, without lmdb': () => [packed.tarball, '--omit=optional'],
    'a git URL': () => [`git+${pathToFileURL(ROOT)}`],
  }
  for (const [name, source] of Object.entries(sources)) {
    describe(`installed from ${name}`, () => {
      let app
      const node = (...args) => run(app, process.execPath, ...args)
      // With declarations, since a type that the package does not export cannot be named in them.
      const tsc = (...args) => node(TSC, '--noEmit', '--strict', '--declaration', ...args)

      before(async () => {
        app = join(packed.folder, name.replace(/\W+/g, '-'))
        await mkdir(app)
        await cp(FIXTURES, app, { recursive: true })
        await writeFile(join(app, 'package.json'), '{ "private": true }')
        await run(
          app,
          'npm',
          'install',
          '--prefer-offline',
          ...source(),
          'express',
          '@types/express',
          '@types/node@20',
        )
      })

      /** Runs a sample that listens on port 3000, but on a free one. */
      async function whileServing(code, use) {
        const announced = code.replace(
          'listen(3000)',
          "listen(0, '127.0.0.1', function () { console.log(`http://127.0.0.1:${this.address().port}`) })",
        )
        await writeFile(join(app, 'server.mjs'), announced)
        const server = await startProgram(['server.mjs'], { cwd: app })
        await use(new URL(server.url).host).finally(() => server.stop())
      }

      async function assertPrintsAsWritten(markdown, host) {
        assert.ok(transcripts(markdown).length > 0)
        for (const { command, output } of transcripts(markdown)) {
          const line = command.replace('curl', 'curl -sS').replace('localhost:3000', host)
          const printed = await run(app, 'sh', '-c', line)
          const asShown = printed.replaceAll(host, 'localhost:3000').replaceAll('\r', '')
          assert.equal(asShown.trimEnd(), output.trimEnd())
        }
      }

      it("runs the README's ways in, which answer as it says", async () => {
        const readme = await readFile(join(ROOT, 'README.md'), 'utf8')
        const [handler, folder] = codeSamples(readme)
        await whileServing(handler.code, host => assertPrintsAsWritten(readme, host))
        await run(app, 'sh', '-c', /^mkdir vocabularies\n.*/m.exec(readme)[0])
        await whileServing(folder.code, async host => {
          const headers = { accept: 'application/ld+json' }
          const [node] = await (await fetch(`http://${host}/ns/terms`, { headers })).json()
          assert.equal(node['@id'], 'https://example.org/cat')
        })
      })

      it('follows the getting-started guide', async () => {
        const guide = await readFile(join(ROOT, 'docs/getting-started.md'), 'utf8')
        await writeDataFiles(app, guide)
        await whileServing(codeSamples(guide).at(-1).code, async host => {
          await assertPrintsAsWritten(guide, host)
          for (const [, path] of guide.matchAll(/<http:\/\/localhost:3000(\S+)>(?= +[|g])/g)) {
            const page = await fetch(`http://${host}${path}`, { headers: { accept: 'text/html' } })
            assert.match(await page.text(), /<title>/)
            assert.equal(page.status, 200, path)
          }
        })
      })

      it('converts JSON-LD by import and by require, with no warning', async () => {
        for (const file of ['convert.mjs', 'convert.cjs'])
          assert.equal(await node(file), '<urn:s> <urn:p> "o" .\n\n')
      })

      it('loads no parser until one is needed', async () => {
        assert.doesNotMatch(
          await node('loaded.cjs'),
          /\/(?:n3|jsonld|saxes|htmlparser2|re2js|lmdb|rdfxml-streaming-parser)\//,
        )
      })

      it('has the same types by import and by require', async () => {
        await cp(join(app, 'typed.mts'), join(app, 'typed.cts'))
        await tsc('--module', 'node16', 'typed.mts', 'typed.cts')
      })

      it('has types under bundler resolution', () =>
        tsc('--module', 'preserve', '--moduleResolution', 'bundler', 'typed.mts'))

      it("has types without Express's", async () => {
        await rename(join(app, 'node_modules/@types/express'), join(app, 'express-types'))
        await tsc('--module', 'node16', '--types', 'node', 'bare.mts')
      })

      it('has the command', async () => {
        await writeFile(join(app, 'a.ttl'), '<urn:s> <urn:p> "o" .')
        const query = 'SELECT ?o { ?s ?p ?o }'
        assert.equal(
          await run(app, 'node_modules/.bin/rdfware', 'query', query, 'a.ttl', '--to', 'csv'),
          'o\r\no\r\n',
        )
      })

      it('opens a disk store, or says what to install for one', async () => {
        assert.match(
          await node('disk.mjs'),
          name.includes('without lmdb') ? /^MISSING_DEPENDENCY.*npm install lmdb/ : /^1\n/,
        )
      })
    })
  }
})
