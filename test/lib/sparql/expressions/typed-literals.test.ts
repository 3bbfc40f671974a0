import assert from 'node:assert/strict'
import type * as RDF from '@rdfjs/types'
import { literal, namedNode } from '../../../../lib/index.js'
import { XSD_NS } from '../../../../lib/model/well-known.js'
import { toValue } from '../../../../lib/model/xsd/index.js'
import { TypedLiterals } from '../../../../lib/sparql/expressions/typed-literals.js'
import type { Execution } from '../../../../lib/sparql/runtime/execution.js'
import { rowsOf, storeWith } from '../../../support/sparql.js'
import { ex } from '../../../support/terms.js'

/** For each step of a search through long literals, how many it has decoded. */
function decodedPerStep(datatype: RDF.NamedNode): number[] {
  const term = literal('1'.repeat(20_000), datatype)
  const steps = [0]
  const dictionary = {
    termType: () => 'Literal',
    text: () => ({ form: 1 }),
    decode() {
      steps[steps.length - 1]++
      return term
    },
  }
  const clock = { due: true, pause: () => steps.push(0), spread: () => [] }
  const execution = { dataset: { dictionary }, terms: { firstOwnId: 4 }, clock }
  Array.from(new TypedLiterals().equalTo([toValue(term)], execution as unknown as Execution))
  return steps.filter(count => count > 0)
}

describe('The list of typed literals', () => {
  it('may pause after each long literal', () => {
    assert.deepEqual(decodedPerStep(namedNode(`${XSD_NS}integer`)), [1, 1, 1, 1])
  })

  it('decodes only one literal of an unknown datatype, yet a filter finds the others', async () => {
    assert.deepEqual(decodedPerStep(ex.geometry), [1])
    const store = await storeWith(':a :p 1, 2, 3, 4, "x"^^:t . :b :p 1, 2, "y"^^:t .')
    const query = 'SELECT ?s { ?s ?p ?o FILTER(?o IN (3.0, "y"^^:t)) }'
    assert.deepEqual((await rowsOf(store, query, { alwaysPlan: true })).sort(), [':a', ':b'])
  })
})
