import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { mkdir, mkdtemp, rm, symlink } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { getRequestListener } from '@hono/node-server'
import { build } from 'esbuild'
import Koa from 'koa'
import { respond } from '../../middleware/respond.js'
import { codeSamples } from '../support/code-samples.js'
import { ROOT } from '../support/packed.js'
import { fastifyListener, listen, send } from '../support/servers.js'

const LINE = '<urn:s> <urn:p> "é" .\n'
const NT = 'application/n-triples'
const SECTIONS = readFileSync(join(ROOT, 'docs/guides/frameworks.md'), 'utf8').split(/^## /m)

/** By the heading of its recipe, how to make a request listener of an app. */
const LISTENERS = {
  Fastify: fastifyListener,
  Hono: app => getRequestListener(app.fetch, { overrideGlobalObjects: false }),
  Koa: app => app.callback(),
  NestJS: async app => (await app.init()).getHttpAdapter().getInstance(),
}

for (const [name, listenerOf] of Object.entries(LISTENERS)) {
  describe(`the manual's recipe for ${name}`, () => {
    let folder, server

    before(async () => {
      folder = await mkdtemp(join(tmpdir(), 'rdfware-'))
      await mkdir(join(folder, 'app/node_modules'), { recursive: true })
      await symlink(join(ROOT, 'test/integration/node_modules'), join(folder, 'node_modules'))
      await symlink(ROOT, join(folder, 'app/node_modules/rdfware'))
      await symlink(join(ROOT, 'node_modules/fastify'), join(folder, 'app/node_modules/fastify'))
      const [{ code }] = codeSamples(SECTIONS.find(section => section.startsWith(name)))
      const outfile = join(folder, 'app/app.mjs')
      const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } }
      // The recipes only read, so that they are safe to paste.
      const contents = code.replace('({ store })', '({ store, writable: true })')
      await build({ stdin: { contents, loader: 'ts' }, outfile, tsconfigRaw })
      const { app } = await import(pathToFileURL(outfile).href)
      server = await listen(await listenerOf(app))
    })

    after(async () => {
      await server?.close()
      await rm(folder, { recursive: true, force: true })
    })

    const get = (path, headers = {}) => send(server.url + path, { headers })
    const post = (path, type, body) =>
      send(server.url + path, {
        method: 'POST',
        headers: { 'content-type': type, accept: NT },
        body,
      })

    it('updates, negotiates and revalidates', async () => {
      const update = await post('/sparql', 'application/sparql-update', `INSERT DATA { ${LINE} }`)
      assert.equal(update.status, 204)
      const { status, headers, text } = await get('/all', { accept: NT })
      assert.deepEqual([status, text, headers.vary], [200, LINE, 'Accept'])
      assert.match((await get('/all')).headers['content-type'], /^text\/turtle/)
      assert.equal((await get('/all', { accept: NT, 'if-none-match': headers.etag })).status, 304)
      assert.equal((await get('/all', { accept: 'image/png' })).status, 406)
      assert.equal((await get('/other')).status, 404)
    })

    it('reads bodies, and streams a long answer whole', async () => {
      const long = Array.from({ length: 5000 }, (_, n) => `<urn:s> <urn:p> "${n}" .\n`).join('')
      assert.ok((await post('/echo', 'text/turtle', long)).text === long)
      const json = await post('/echo', 'application/json', '{"@id":"urn:s","urn:p":"é"}')
      assert.deepEqual([json.status, json.text], [200, LINE])
      assert.equal((await post('/echo', 'text/turtle', '<a')).status, 400)
    })
  })
}

describe('respond on Koa', () => {
  it('keeps a 404 that the app means', async () => {
    const app = new Koa().use(ctx => {
      ctx.respond = false
      if (ctx.path === '/before') ctx.status = 404
      return respond((_, response) => {
        if (ctx.path === '/within') response.statusCode = 404
        return true
      })(ctx.req, ctx.res)
    })
    const { url, close } = await listen(app.callback())
    const answers = Promise.all(['/', '/before', '/within'].map(path => send(url + path)))
    assert.deepEqual(
      (await answers.finally(close)).map(({ status }) => status),
      [200, 404, 404],
    )
  })
})
