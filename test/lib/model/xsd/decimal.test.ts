import assert from 'node:assert/strict'
import fc from 'fast-check'
import {
  addDecimals,
  compareDecimals,
  decimal,
  divideDecimals,
  formatDecimal,
  multiplyDecimals,
  negateDecimal,
  parseDecimal,
} from '../../../../lib/model/xsd/decimal.js'
import { fromBigInt } from '../../../../lib/model/xsd/integer.js'

const decimals = fc
  .tuple(
    fc.oneof(fc.bigInt(-1000n, 1000n), fc.bigInt(-(2n ** 54n), 2n ** 54n), fc.bigInt()),
    fc.nat(20),
  )
  .map(([coefficient, scale]) => decimal(fromBigInt(coefficient), scale))

describe('decimals', () => {
  it('add, multiply, divide and compare exactly', () => {
    const property = fc.property(decimals, decimals, (left, right) => {
      const sum = addDecimals(left, right)
      assert.deepEqual(addDecimals(sum, negateDecimal(right)), left)
      assert.equal(compareDecimals(sum, left), Math.sign(right.nearest))
      assert.deepEqual(parseDecimal(formatDecimal(sum)), sum)
      assert.equal(sum.nearest, Number(formatDecimal(sum)))
      if (right.coefficient === 0 || left.scale > 18) return
      assert.deepEqual(divideDecimals(multiplyDecimals(left, right), right), left)
    })
    fc.assert(property, { seed: 1, numRuns: 2000 })
  })
})
