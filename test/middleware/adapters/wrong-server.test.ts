import assert from 'node:assert/strict'
import * as forFetch from '../../../middleware/adapters/fetch/index.js'
import * as forNode from '../../../middleware/index.js'
import { workbench } from '../../../middleware/workbench.js'

const store = new forNode.MemoryStore()
const request = new Request('http://localhost/workbench')
const next = () => {}

describe('a handler on the wrong server', () => {
  const refuses = (handler, exchange, message) =>
    assert.rejects(async () => handler(...exchange), { code: 'INVALID_ARGUMENT', message })

  it('names the mistake, if it is for Fetch', async () => {
    for (const handler of [forFetch.ldp({ store }), forFetch.respond(() => true), workbench()]) {
      await refuses(handler, [{ req: { raw: request } }, next], /Hono's context.*c\.req\.raw/)
      await refuses(handler, [{ method: 'GET', headers: {} }], /takes a Fetch Request/)
    }
  })

  it('names the mistake, if it is for Node', async () => {
    for (const handler of [forNode.ldp({ store }), forNode.respond(() => true), forNode.rdf()]) {
      await refuses(handler, [request], /'rdfware\/fetch'.*none for site\(\)/)
      await refuses(handler, [{ req: { raw: request } }, next], /'rdfware\/fetch'/)
      await refuses(handler, [{ req: {}, res: {} }, next], /ctx\.req/)
      await refuses(handler, [{ raw: {} }, {}], /'rdfware\/fastify'/)
    }
  })

  it('is none for the workbench, which is also a Fetch handler', async () => {
    const response = await workbench({ mountPath: '/workbench' })(request)
    assert.match(await response.text(), /src="\.\/workbench\/.*main\.js"/)
  })
})
