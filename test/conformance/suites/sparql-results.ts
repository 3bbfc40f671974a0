import { extname } from 'node:path'
import { parseResults, serialize } from '../../../lib/formats/index.js'
import { MemoryStore } from '../../../lib/store/index.js'
import { MF } from '../manifest.js'
import { assertSameResults } from '../sparql/compare-results.js'
import { prepareQuery } from '../sparql/evaluation.js'
import { readExpected, RESULT_FORMATS, tableOf } from '../sparql/expected-results.js'
import { actionOf, isLocal, QT, QUERY_TEST, resultOf } from '../sparql/vocabulary.js'
import type { Suite, TestCase } from '../suite.js'

const formatOf = (test: TestCase) => RESULT_FORMATS[extname(resultOf(test).path)]

/** Writes the answer in the format of the expected file, and compares the two as they read back. */
async function run(test: TestCase) {
  const store = new MemoryStore()
  const circumstances = await prepareQuery(test, store)
  const file = actionOf(test).get(`${QT}query`)!
  const format = formatOf(test)
  const text = await serialize(
    await store.query(await file.text(), { baseIRI: file.baseIRI }),
    format,
  )
  const written = await tableOf(await parseResults(text, { format }))
  assertSameResults(written, await readExpected(resultOf(test)), circumstances)
}

export default {
  name: 'SPARQL result formats',
  runners: { [QUERY_TEST]: run, [`${MF}CSVResultFormatTest`]: run },
  claims: test => isLocal(test) && formatOf(test) !== undefined,
} satisfies Suite
