import assert from 'node:assert/strict'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { mkdir, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { dirname, join, relative, sep } from 'node:path'
import { codeSamples, writeDataFiles } from '../support/code-samples.js'
import { ROOT, run } from '../support/packed.js'

const PAGES = readdirSync(ROOT)
  .concat(readdirSync(join(ROOT, 'docs'), { recursive: true }).map(name => `docs/${name}`))
  .filter(page => page.endsWith('.md'))
  .map(page => ({ page, text: readFileSync(join(ROOT, page), 'utf8') }))

const samples = PAGES.flatMap(({ page, text }) =>
  codeSamples(text).map(({ language, code, line }) => ({
    title: `${page}:${line}`,
    name: `${page.replace(/\W/g, '-')}-${line}`,
    language,
    code,
  })),
)

describe('the manual', function () {
  this.timeout(180_000)
  let folder

  before(async () => {
    folder = await mkdtemp(join(tmpdir(), 'rdfware-'))
    await mkdir(join(folder, 'node_modules'))
    await symlink(ROOT, join(folder, 'node_modules/rdfware'))
    for (const name of ['express', 'zod', '@types', 'rdf-validate-shacl', 'fastify']) {
      await symlink(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name))
    }
    for (const name of ['hono', 'koa', '@nestjs']) {
      const installed = join(ROOT, 'test/integration/node_modules', name)
      await symlink(installed, join(folder, 'node_modules', name))
    }
    await mkdir(join(folder, 'vocabularies'))
    await writeDataFiles(folder, readFileSync(join(ROOT, 'docs/getting-started.md'), 'utf8'))
    await writeFile(join(folder, 'package.json'), '{ "type": "module" }')
    for (const { name, language, code } of samples)
      await writeFile(join(folder, `${name}.${language}`), code)
    const compilerOptions = {
      module: 'nodenext',
      strict: true,
      noImplicitAny: false,
      checkJs: true,
      experimentalDecorators: true,
      skipLibCheck: true,
      types: ['node'],
      outDir: 'out',
    }
    await writeFile(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
  })
  after(() => rm(folder, { recursive: true, force: true }))

  it('has samples that compile', async () => {
    assert.ok(samples.length > 20)
    await run(folder, process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc'))
  })

  for (const { title, name } of samples) {
    it(`has a sample at ${title} that runs`, () =>
      run(
        folder,
        process.execPath,
        '--import',
        join(ROOT, 'test/integration/fixtures/sample-sandbox.js'),
        `out/${name}.js`,
      ))
  }

  it('allows writes in no sample that lacks a guard', () => {
    for (const { title, code } of samples) {
      const servesWrites = /(?:sparqlEndpoint|graphStore|ldp)\(/.test(code) && /writable/.test(code)
      assert.ok(!servesWrites || /authorize|graphAccess/.test(code), title)
    }
  })

  it('links only to files and headings that the package has', () => {
    const { files } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
    const isPacked = path =>
      [...files, 'README.md', 'LICENSE'].includes(relative(ROOT, path).split(sep)[0])
    const anchorsOf = path =>
      [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      )
    const broken = []
    for (const { page, text } of PAGES.filter(({ page }) => !page.includes('api-report'))) {
      const prose = text.replace(/^```[^]*?^```/gm, '').replace(/`[^`\n]*`/g, '')
      for (const [link, file, anchor] of prose.matchAll(
        /\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g,
      )) {
        const path = file === '' ? join(ROOT, page) : join(ROOT, dirname(page), file)
        const resolves =
          existsSync(path) && isPacked(path) && (!anchor || anchorsOf(path).includes(anchor))
        if (!resolves) broken.push(`${page}: ${link}`)
      }
    }
    assert.deepEqual(broken, [])
  })
})
