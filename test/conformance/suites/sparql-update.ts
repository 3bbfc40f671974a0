import { MemoryStore } from '../../../lib/store/index.js'
import { EVERY_WAY, runUpdateTest } from '../sparql/evaluation.js'
import { UPDATE_TEST } from '../sparql/vocabulary.js'
import type { Suite } from '../suite.js'

export default {
  name: 'SPARQL update',
  runners: { [UPDATE_TEST]: test => runUpdateTest(test, new MemoryStore(), EVERY_WAY) },
} satisfies Suite
