import assert from 'node:assert/strict'
import { evaluate, functionContext, itEvaluates } from '../../../support/expressions.js'

describe('SPARQL string functions', () => {
  itEvaluates(`
    strlen | "a𝄞b"@en => 3
    strlen | 12 => error
    substr | "a𝄞bc"@en--rtl | 2 | 2 => "𝄞b"@en--rtl
    substr | "12345" | 0 | 3 => "12"
    substr | "12345" | 1.5 | 2.6 => "234"
    substr | "12345" | 5 | -3 => ""
    substr | "12345" | -42 | double:INF => "12345"
    substr | "12345" | double:-INF | double:INF => ""
    substr | "12345" | 9 => ""
    substr | "12345" | "1" => error
    ucase | "straße"@de => "STRASSE"@de
    lcase | "ÀB" => "àb"
    strstarts | "abc"@en | "a" => true
    strends | "abc"@en | "c"@en => true
    contains | "abc" | "b"@en => error
    contains | "abc"@en | "b"@fr => error
    contains | "abc"@en--ltr | "b"@en => error
    strbefore | "abc"@en | "" => ""@en
    strbefore | "abc"@en | "z" => ""
    strafter | "abcb"@en | "b" => "cb"@en
    concat => ""
    concat | "a"@en--ltr | "b"@en--ltr => "ab"@en--ltr
    concat | "a"@en--ltr | "b"@en => "ab"
    concat | "a" | 1 => error
    encode_for_uri | "é (~*)"@fr => "%C3%A9%20%28~%2A%29"
    langMatches | "en-GB" | "EN" => true
    langMatches | "" | "*" => false
    md5 | "abc" => "900150983cd24fb0d6963f7d28e17f72"
    sha1 | "abc" => "a9993e364706816aba3e25717850c26c9cd0d89d"
    sha256 | "abc"@en => error
  `)

  for (const [name, ...args] of [
    ['concat', '"abcdef"', '"abcdef"'],
    ['ucase', '"ßßßßßß"'],
    ['encode_for_uri', '"€€"'],
    ['replace', '"aaaa"', '"a"', '"$0$0$0"'],
  ]) {
    it(`${name} asks for at least the memory of its result`, () => {
      let asked = 0
      const context = functionContext({ reserve: bytes => (asked = Math.max(asked, bytes)) })
      const { length } = evaluate(name, args, context).value
      assert.ok(asked >= length * 2)
    })
  }
})
