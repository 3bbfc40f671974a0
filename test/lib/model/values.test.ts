import assert from 'node:assert/strict'
import { literal, namedNode } from '../../../lib/model/factory.js'
import { canonicalLiteral, isValidLiteral, sameValue, toJs } from '../../../lib/model/values.js'
import { RDF_LANG_STRING, XSD_NS } from '../../../lib/model/well-known.js'
import { term } from '../../support/expressions.js'

const typed = (text, type) => literal(text, namedNode(XSD_NS + type))

describe('isValidLiteral and canonicalLiteral', () => {
  const canonicalForms = {
    boolean: { 1: 'true', false: 'false' },
    integer: { '+007': '7', '-0': '0', '-00090071992547409930': '-90071992547409930' },
    byte: { '-128': '-128' },
    unsignedLong: { '18446744073709551615': '18446744073709551615' },
    decimal: { '+01.50': '1.5', '-.0': '0.0', '.0': '0.0', '3.': '3.0', '-.05': '-0.05' },
    double: { 100: '1.0E2', '-0': '-0.0E0', '+INF': 'INF', '1e999': 'INF', '.5e-3': '5.0E-4' },
    float: { 0.1: '1.0E-1', 16777217: '1.6777216E7' },
    dateTime: {
      '1999-12-31T24:00:00-00:00': '2000-01-01T00:00:00Z',
      '-0001-02-28T01:02:03.4500+14:00': '-0001-02-28T01:02:03.45+14:00',
    },
    date: { '0000-02-29': '0000-02-29', '12345-01-01+00:00': '12345-01-01Z' },
    time: { '24:00:00': '00:00:00' },
    gYear: { '2020-05:00': '2020-05:00' },
    gYearMonth: { '2020-05': '2020-05' },
    gMonthDay: { '--02-29': '--02-29' },
    gMonth: { '--12': '--12' },
    gDay: { '---31Z': '---31Z' },
    duration: { P13MT25H61M: 'P1Y1M1DT2H1M', '-P0D': 'PT0S', '-PT60.50S': '-PT1M0.5S' },
    yearMonthDuration: { P0Y: 'P0M' },
    hexBinary: { '0fb7': '0FB7', '': '' },
    base64Binary: { 'D 7c =': 'D7c=' },
    NCName: { 'é-1': 'é-1' },
    language: { 'en-GB': 'en-GB' },
  }
  const invalidForms = {
    boolean: ['TRUE', ''],
    integer: ['', ' 1', '1.0', '1e3', '0x10', '1\n'],
    byte: ['128'],
    long: ['9223372036854775808'],
    positiveInteger: ['0'],
    decimal: ['.', '1e1', 'INF'],
    double: ['Infinity', '-NaN', '1e', ''],
    dateTime: ['2021-02-29T00:00:00', '2020-01-01', '2020-01-01T24:00:01', '2020-01-01T00:00:60'],
    dateTimeStamp: ['2020-01-01T00:00:00'],
    date: ['1900-02-29', '02020-01-01', '20-01-01', '2020-01-01+14:01'],
    gMonthDay: ['--04-31'],
    duration: ['P', 'PT', 'P1DT', 'P1S', 'P1.5D', 'P-1D'],
    dayTimeDuration: ['P0M'],
    yearMonthDuration: ['P0D'],
    hexBinary: ['F', 'GG'],
    base64Binary: ['D7c', 'D7d=', 'D7-_', ' D7c='],
    normalizedString: ['a\tb'],
    token: ['a  b', ' a'],
    language: ['en_GB', 'en-', '1a', 'abcdefghi'],
    NCName: ['a:b', '1a', ''],
    string: ['\ud800'],
  }

  for (const [type, forms] of Object.entries(canonicalForms)) {
    it(`reads and writes xsd:${type}`, () => {
      for (const [text, canonical] of Object.entries(forms)) {
        assert.ok(isValidLiteral(typed(text, type)), text)
        assert.deepEqual(canonicalLiteral(typed(text, type)), typed(canonical, type))
      }
    })
  }

  for (const [type, forms] of Object.entries(invalidForms)) {
    it(`refuses a bad xsd:${type}, and leaves it as it is`, () => {
      for (const text of forms) {
        assert.equal(isValidLiteral(typed(text, type)), false, text)
        assert.equal(canonicalLiteral(typed(text, type)).value, text)
      }
    })
  }

  it('checks languages, and passes unknown datatypes', () => {
    assert.ok(isValidLiteral(term('"a"@en--ltr')))
    assert.ok(isValidLiteral(term('"a"^^:unknown')))
    assert.ok(!isValidLiteral(literal('a', 'en_GB')))
    assert.ok(!isValidLiteral(literal('a', RDF_LANG_STRING)))
  })
})

describe('toJs', () => {
  it('gives the nearest JS value', () => {
    for (const [text, expected] of [
      ['boolean:0', false],
      ['short:007', 7],
      ['9007199254740993', 9007199254740993n],
      ['1.10', 1.1],
      ['double:-INF', -Infinity],
      ['dateTime:1969-12-31T23:59:59.9999+01:00', new Date('1969-12-31T22:59:59.999Z')],
      ['date:0044-03-15', new Date('0044-03-15T00:00:00Z')],
      ['hexBinary:00ff', new Uint8Array([0, 255])],
      ['duration:P1D', 'P1D'],
      ['"a"@en', 'a'],
      [':a', 'http://example.org/a'],
    ] as const) {
      assert.deepEqual(toJs(term(text)), expected)
    }
  })

  it('throws where there is none', () => {
    for (const text of ['byte:128', 'date:999999-01-01', '<<( :s :p :o )>>']) {
      assert.throws(() => toJs(term(text)), { code: 'INVALID_TERM' })
    }
  })
})

describe('sameValue', () => {
  it('goes by value where it is known, and otherwise by term', () => {
    assert.ok(sameValue(term('short:007'), term('7.0')))
    assert.ok(sameValue(term('double:NaN'), term('double:NaN')))
    assert.ok(!sameValue(term('7'), term('"7"')))
    assert.ok(!sameValue(term('"07"^^:t'), term('"7"^^:t')))
  })
})
