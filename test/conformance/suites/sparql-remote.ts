import { MemoryStore, RemoteStore } from '../../../lib/store/index.js'
import { sparqlEndpoint } from '../../../middleware/sparql-endpoint.js'
import { listen } from '../../support/servers.js'
import { runQueryTest, runUpdateTest } from '../sparql/evaluation.js'
import { isLocal, QUERY_TEST, UPDATE_TEST } from '../sparql/vocabulary.js'
import type { Suite, TestCase } from '../suite.js'

const throughEndpoint = (run: typeof runQueryTest) => async (test: TestCase) => {
  const server = await listen(sparqlEndpoint({ store: new MemoryStore(), writable: true }))
  try {
    await run(test, new RemoteStore(server.url), [{ name: 'As it is' }])
    const redirected = new RemoteStore(server.url, { defaultGraph: 'urn:example:default' })
    await run(test, redirected, [{ name: 'With a named graph as the default' }])
  } finally {
    await server.close()
  }
}

export default {
  name: 'SPARQL query and update on RemoteStore',
  runners: {
    [QUERY_TEST]: throughEndpoint(runQueryTest),
    [UPDATE_TEST]: throughEndpoint(runUpdateTest),
  },
  claims: isLocal,
} satisfies Suite
