import { MemoryStore } from '../../../lib/store/index.js'
import { EVERY_WAY, runQueryTest } from '../sparql/evaluation.js'
import { isLocal, QUERY_TEST } from '../sparql/vocabulary.js'
import type { Suite } from '../suite.js'

export default {
  name: 'SPARQL query',
  runners: { [QUERY_TEST]: test => runQueryTest(test, new MemoryStore(), EVERY_WAY) },
  claims: isLocal,
} satisfies Suite
