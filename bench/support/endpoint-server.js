// A SPARQL endpoint on node:http: `endpoint-server.js memory|disk|oxigraph FILE`.
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { dirname, join } from 'node:path'
import { text } from 'node:stream/consumers'
import { announce } from './child-server.js'

const [engine, file] = process.argv.slice(2)

async function rdfware(store) {
  const { sparqlEndpoint } = await import('../../dist/index.js')
  await store.load(file)
  return sparqlEndpoint({ store })
}

const HANDLERS = {
  async memory() {
    const { MemoryStore } = await import('../../dist/index.js')
    return rdfware(new MemoryStore())
  },

  async disk() {
    const { DiskStore } = await import('../../dist/disk.js')
    return rdfware(await DiskStore.open(join(dirname(file), 'disk-store')))
  },

  async oxigraph() {
    const { Store } = await import('oxigraph')
    const store = new Store()
    store.load(readFileSync(file), { format: 'nq', no_transaction: true })
    return async (request, response) => {
      const form = request.method === 'POST' ? await text(request) : request.url.split('?')[1]
      const type = request.headers.accept
      const answer = store.query(new URLSearchParams(form).get('query'), { results_format: type })
      response.setHeader('content-type', type).end(answer)
    }
  },
}

const server = createServer({ keepAliveTimeout: 0 }, await HANDLERS[engine]())
server.listen(0, '127.0.0.1', () => announce(server.address().port))
