import assert from 'node:assert/strict'
import { compareTerms } from '../../../lib/model/term-order.js'
import { term } from '../../support/expressions.js'

/** Terms in one row are tied. */
const ASCENDING = [
  [undefined],
  ['_:a'],
  [':a'],
  [':z'],
  ['double:NaN', 'float:NaN'],
  ['double:-INF'],
  [`-1${'0'.repeat(400)}`],
  ['0', '-0e0', '0.0'],
  ['0.1', '0.1e0'],
  ['0.10000000000000000001'],
  ['float:0.1'],
  ['2e0', 'byte:02'],
  ['10'],
  ['9007199254740992', '9007199254740992e0'],
  ['9007199254740993'],
  ['double:INF'],
  ['false'],
  ['true', 'boolean:1'],
  ['dateTime:2020-01-01T01:00:00+02:00'],
  ['date:2020-01-01', 'dateTime:2020-01-01T00:00:00Z'],
  ['duration:P27D'],
  ['duration:P1M'],
  ['"B"'],
  ['"a"'],
  ['"a"@en'],
  ['"a"@en--ltr'],
  ['"\uFFFD"'],
  ['"𝄞"'],
  ['"x"^^:t'],
  ['integer:x'],
  ['<<( :s :p 9 )>>'],
  ['<<( :s :p 10 )>>'],
]

describe('compareTerms', () => {
  it('orders every pair consistently', () => {
    const ranked = ASCENDING.flatMap((row, rank) =>
      row.map(text => ({ text, rank, term: text && term(text) })),
    )
    for (const left of ranked) {
      for (const right of ranked) {
        const order = compareTerms(left.term, right.term)
        assert.equal(order, Math.sign(left.rank - right.rank), `${left.text} and ${right.text}`)
      }
    }
  })
})
