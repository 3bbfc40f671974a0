import assert from 'node:assert/strict'
import { sparqlToSse, sseToSparql } from '../../../lib/sparql/index.js'
import { parseQuery, parseUpdate } from '../../../lib/sparql/syntax/parse.js'
import { normalized } from '../../lib/sparql/syntax/samples.js'
import { MF } from '../manifest.js'
import { actionOf } from '../sparql/vocabulary.js'
import type { Suite, TestCase } from '../suite.js'

/** Some updates are listed under the types for queries, so the file's name decides too. */
async function read(test: TestCase) {
  const file = actionOf(test)
  const isUpdate =
    file.path.endsWith('.ru') || test.entry.types.some(type => type.includes('Update'))
  const parse = isUpdate ? parseUpdate : parseQuery
  return { text: await file.text(), options: { baseIRI: file.baseIRI }, parse }
}

async function positive(test: TestCase) {
  const { text, options, parse } = await read(test)
  await parse(text, options)
  const sse = await sparqlToSse(text, options)
  const again = await sparqlToSse(await sseToSparql(sse))
  assert.equal(
    normalized(again),
    normalized(sse),
    'The algebra changes on a round trip through SSE',
  )
}

async function negative(test: TestCase) {
  const { text, options, parse } = await read(test)
  await assert.rejects(parse(text, options), { code: 'SYNTAX_ERROR' })
}

const TYPE_ENDINGS = ['SyntaxTest', 'SyntaxTest11', 'UpdateSyntaxTest', 'UpdateSyntaxTest11']

export default {
  name: 'SPARQL syntax',
  runners: Object.fromEntries(
    TYPE_ENDINGS.flatMap(ending => [
      [`${MF}Positive${ending}`, positive],
      [`${MF}Negative${ending}`, negative],
    ]),
  ),
} satisfies Suite
