import assert from 'node:assert/strict'
import { toTerm, toValue } from '../../../../lib/model/xsd/index.js'
import { createAggregate } from '../../../../lib/sparql/functions/index.js'
import { assertTerm, term } from '../../../support/expressions.js'

function aggregate(name, rows, options = {}) {
  const accumulator = createAggregate(name, { hold() {}, ...options })()
  for (const row of rows) accumulator.add(row && toValue(term(row)))
  const result = accumulator.result()
  return result && toTerm(result)
}

describe('SPARQL aggregates', () => {
  for (const [name, rows, expected] of [
    ['count', ['1', undefined, ':a'], '2'],
    ['sum', [], '0'],
    ['sum', ['9007199254740991', '2', '0.1'], '9007199254740993.1'],
    ['sum', ['1', '2e0'], '3.0E0'],
    ['sum', ['1', '"2"', '3'], 'error'],
    ['avg', [], '0'],
    ['avg', ['1', '2'], '1.5'],
    ['avg', ['1', undefined], 'error'],
    ['min', [], 'error'],
    ['min', ['10', 'short:09', '9.5'], 'short:09'],
    ['min', ['1', undefined, '0'], 'error'],
    ['max', [undefined, '1', ':a'], '1'],
    ['sample', [undefined, ':a', ':b'], ':a'],
    ['group_concat', [], '""'],
    ['group_concat', ['""', '"a"@en', '01', ':a'], '" a 01 http://example.org/a"'],
    ['group_concat', ['"a"', '_:b', '"c"'], 'error'],
  ] as const) {
    it(`${name} of (${rows.join(', ')}) is ${expected}`, () => {
      assertTerm(aggregate(name, rows), expected)
    })
  }

  it('counts what GROUP_CONCAT keeps, separators included', () => {
    let held = 0
    const options = { separator: '-'.repeat(1000), hold: bytes => (held += bytes) }
    assert.equal(aggregate('group_concat', ['"a"', '"b"'], options).value.length, 1002)
    assert.ok(held >= 2004)
  })
})
