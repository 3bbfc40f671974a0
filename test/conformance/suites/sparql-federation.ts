import { MemoryStore } from '../../../lib/store/index.js'
import { sparqlEndpoint } from '../../../middleware/sparql-endpoint.js'
import { listen } from '../../support/servers.js'
import { dataOf, EVERY_WAY, runQueryTest } from '../sparql/evaluation.js'
import { actionOf, isFederated, QT, QUERY_TEST } from '../sparql/vocabulary.js'
import type { Suite, TestCase } from '../suite.js'

/** Each endpoint that a test names is a server on loopback. Nothing is sent anywhere else. */
async function run(test: TestCase) {
  const services = actionOf(test).all(`${QT}serviceData`)
  const iris = services.map(service => service.get(`${QT}endpoint`)!.value)
  const servers = new Map<string, Awaited<ReturnType<typeof listen>>>()
  const remote = {
    allow: iris.map(iri => new URL(iri).origin),
    fetch: (iri, init) => fetch(servers.get(iri)!.url, init),
  }
  try {
    for (const [at, service] of services.entries()) {
      const store = new MemoryStore((await dataOf(service, QT)).quads)
      servers.set(iris[at], await listen(sparqlEndpoint({ store, remote })))
    }
    const ways = EVERY_WAY.map(way => ({ ...way, options: { ...way.options, remote } }))
    await runQueryTest(test, new MemoryStore(), ways)
  } finally {
    for (const server of servers.values()) await server.close()
  }
}

export default {
  name: 'SPARQL federation',
  runners: { [QUERY_TEST]: run },
  claims: isFederated,
} satisfies Suite
