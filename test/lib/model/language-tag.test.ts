import assert from 'node:assert/strict'
import { isLanguageTag, matchesLanguage } from '../../../lib/model/language-tag.js'

describe('language tags', () => {
  it('accepts well-formed tags', () => {
    const tags = 'de zh-cmn-Hans-CN es-419 sl-rozaj-biske de-CH-1901 en-a-myext-x-1 x-own i-klingon'
    for (const tag of tags.split(' ')) assert.ok(isLanguageTag(tag), tag)
  })

  it('refuses others', () => {
    for (const tag of [
      '',
      'e',
      'en-',
      'en_GB',
      'de-419-DE',
      'en-a',
      'en--ltr',
      'en\n',
      'abcdefghi',
    ]) {
      assert.ok(!isLanguageTag(tag), tag)
    }
  })

  it('matches ranges by whole subtags, in any case', () => {
    assert.ok(matchesLanguage('de-CH', 'DE'))
    assert.ok(matchesLanguage('de', '*'))
    assert.ok(!matchesLanguage('den', 'de'))
    assert.ok(!matchesLanguage('de', 'de-CH'))
    assert.ok(!matchesLanguage('', '*'))
  })
})
