import assert from 'node:assert/strict'
import { evaluate, functionContext, itEvaluates } from '../../../support/expressions.js'

describe('SPARQL operators', () => {
  describe('arithmetic', () => {
    itEvaluates(`
      + | 0.1 | 0.2 => 0.3
      + | 9007199254740992 | 1 => 9007199254740993
      - | -9007199254740991 | 2 => -9007199254740993
      * | 4294967296 | 4294967296 => 18446744073709551616
      * | 0 | -1 => 0
      * | 1.25 | 0.8 => 1.0
      / | 6 | 3 => 2.0
      / | 1 | 3 => 0.333333333333333333
      / | 1 | 1000000000000000000000000 => 0.000000000000000000000001
      / | 1 | 0 => error
      / | 1.0 | 0.0 => error
      / | -1 | 0e0 => double:-INF
      + | short:1 | unsignedByte:2 => 3
      + | 1 | 2.0 => 3.0
      + | 0.1 | float:0.2 => float:3.0E-1
      + | float:1 | 1e0 => 2.0E0
      * | float:3e38 | 10 => float:INF
      + | byte:200 | 1 => error
      + | "1" | 1 => error
      - | short:05 => -5
      + | short:05 => 5
      - | 0e0 => -0.0E0
      - | "a" => error
      abs | -1.50 => 1.5
      abs | int:-3 => 3
      abs | -0e0 => 0.0E0
      round | 2.5 => decimal:3
      round | -2.5 => decimal:-2
      round | -2.5e0 => -2.0E0
      ceil | -0.5 => decimal:0
      floor | -0.5 => decimal:-1
      floor | 123456789012345678901.5 => decimal:123456789012345678901
    `)

    it('reports a large product before making it', () => {
      const asked = []
      const factor = '9'.repeat(2400)
      evaluate('*', [factor, factor], functionContext({ reserve: bytes => asked.push(bytes) }))
      assert.equal(asked.length, 1)
      assert.ok(asked[0] > 1900)
    })

    it('overflows past 10,000 digits', () => {
      assert.equal(evaluate('*', ['9'.repeat(10_000), '10']).value.length, 10_001)
      assert.equal(evaluate('*', ['9'.repeat(10_001), '10']), undefined)
      assert.equal(evaluate('*', [`0.${'0'.repeat(10_000)}1`, '0.1']), undefined)
    })
  })

  describe('comparison', () => {
    itEvaluates(`
      = | short:007 | 7 => true
      sameTerm | short:007 | 7 => false
      = | 9007199254740993 | 9007199254740992 => false
      = | 9007199254740993 | 9007199254740992e0 => true
      < | 0.1 | 0.10000000000000000000001 => true
      = | float:0.1 | 0.1 => true
      = | float:0.1 | 0.1e0 => false
      = | double:NaN | double:NaN => false
      != | double:NaN | double:NaN => true
      >= | double:NaN | 1 => false
      < | false | boolean:1 => true
      < | "\uFFFD" | "𝄞" => true
      < | "a"@en | "b"@en => true
      < | "a"@en | "b" => error
      < | :a | :b => error
      < | 1 | "2" => error
      = | 1 | "1" => false
      = | "a"@en | "a"@en--ltr => false
      = | "a"^^:t | "a"^^:t => true
      = | "a"^^:t | "b"^^:t => error
      != | integer:x | "x" => error
      != | integer:x | "x"@en => true
      != | "a"^^:t | :a => true
      = | <<( :s :p 1 )>> | <<( :s :p 1.0 )>> => true
      = | <<( :s :p 1 )>> | <<( :s :q 1 )>> => false
      = | dateTime:2002-04-02T12:00:00-01:00 | dateTime:2002-04-02T17:00:00+04:00 => true
      = | dateTime:1999-12-31T24:00:00 | dateTime:2000-01-01T00:00:00 => true
      < | dateTime:2000-01-01T00:00:00.09Z | dateTime:2000-01-01T00:00:00.1Z => true
      < | dateTime:2000-01-01T00:00:00 | dateTime:2000-01-01T01:00:00Z => true
      = | date:2006-08-23 | date:2006-08-23Z => error
      > | date:2006-08-23Z | date:2006-08-22 => true
      != | date:2006-08-23 | dateTime:2006-08-23T00:00:00 => true
      = | duration:P1Y | yearMonthDuration:P12M => true
      = | yearMonthDuration:P0M | dayTimeDuration:PT0S => true
      < | duration:P1M | duration:P32D => true
      < | duration:P1M | duration:P30D => error
    `)
  })

  describe('effective boolean value', () => {
    itEvaluates(`
      ! | "" => true
      ! | "false" => false
      ! | 0.0 => true
      ! | double:NaN => true
      ! | 100000000000000000000 => false
      ! | "a"@en => error
      ! | boolean:z => error
      ! | :a => error
    `)
  })
})
