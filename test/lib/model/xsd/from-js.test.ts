import assert from 'node:assert/strict'
import fc from 'fast-check'
import { literal, namedNode } from '../../../../lib/model/factory.js'
import { toJs } from '../../../../lib/model/values.js'
import { XSD_NS } from '../../../../lib/model/well-known.js'
import { assertTerm } from '../../../support/expressions.js'

const xsd = name => name && namedNode(XSD_NS + name)
const moment = new Date('2024-02-29T23:05:00.120Z')

describe('literal from a JS value', () => {
  for (const [value, type, expected] of [
    [true, undefined, 'true'],
    [-0, undefined, '0'],
    [1.5, undefined, '1.5E0'],
    [1e21, undefined, '1.0E21'],
    [-Infinity, undefined, 'double:-INF'],
    [2n ** 64n, undefined, '18446744073709551616'],
    [moment, undefined, 'dateTime:2024-02-29T23:05:00.12Z'],
    [new Date('+010000-01-01T00:00:00Z'), undefined, 'dateTime:10000-01-01T00:00:00Z'],
    [new Uint8Array([15, 183]), undefined, 'base64Binary:D7c='],
    [new Uint8Array([15, 183]), 'hexBinary', 'hexBinary:0FB7'],
    [1e21, 'integer', '1000000000000000000000'],
    [1e-7, 'decimal', '0.0000001'],
    [-0, 'double', '-0.0E0'],
    [0.1, 'float', 'float:1.0E-1'],
    [1 / 3, 'float', 'float:3.3333334E-1'],
    [1e-45, 'float', 'float:1.0E-45'],
    [255n, 'unsignedByte', 'unsignedByte:255'],
    [1.5, 'string', '"1.5"'],
    [-44, 'gYear', 'gYear:-0044'],
    [moment, 'date', 'date:2024-02-29'],
    [moment, 'time', 'time:23:05:00.12Z'],
    [moment, 'gYearMonth', 'gYearMonth:2024-02'],
  ] as const) {
    it(`writes ${expected}`, () => assertTerm(literal(value, xsd(type)), expected))
  }

  it('refuses what the datatype cannot hold', () => {
    for (const [value, type] of [
      [1.5, 'integer'],
      [256, 'unsignedByte'],
      [NaN, 'decimal'],
      [1e39, 'float'],
      [10n ** 400n, 'double'],
      [1, 'boolean'],
      [true, 'integer'],
      [moment, 'duration'],
      [new Date(NaN)],
      [null],
      [{}],
    ]) {
      assert.throws(() => literal(value as never, xsd(type)), { code: 'INVALID_ARGUMENT' })
    }
  })

  it('is undone by toJs', () => {
    const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map(number => number + 0)
    const cases = fc.oneof(
      fc.tuple(fc.double(), fc.constant('double')),
      fc.tuple(fc.float(), fc.constant('float')),
      fc.tuple(finite, fc.constant('decimal')),
      fc.tuple(fc.date({ noInvalidDate: true }), fc.constant('dateTime')),
    )
    const property = fc.property(cases, ([value, type]) => {
      assert.deepEqual(toJs(literal(value, xsd(type))), value)
    })
    fc.assert(property, { seed: 1, numRuns: 2000 })
  })
})
