import assert from 'node:assert/strict'
import { namespace } from '../../../lib/model/namespace.js'
import { defineModel, field } from '../../../lib/resources/index.js'
import { MemoryStore } from '../../../lib/store/index.js'
import { Company, Person } from '../../support/model-stores.js'
import { ex, rejectsWith } from '../../support/terms.js'

describe('defineModel', () => {
  it('refuses a bad definition at once', () => {
    const fields = { name: field.string(ex.name) }
    for (const [definition, message] of [
      [{}, /"fields"/],
      [{ fields, base: 'people/' }, /"base"/],
      [{ fields, type: 'Person' }, /"type"/],
      [{ fields, extends: {} }, /"extends"/],
      [{ fields, validate: {} }, /"validate"/],
      [{ fields, tpye: ex.Person }, /"tpye"/],
      [{ fields: { name: field.string() } }, /needs a predicate/],
      [{ fields: { id: field.string(ex.id) } }, /"fields.id"/],
      [{ fields: { ...fields, names: field.string(ex.name).many() } }, /predicate of "name"/],
    ]) {
      assert.throws(() => defineModel(definition), { code: 'INVALID_OPTION', message })
    }
  })

  it('holds field names to a strict vocabulary', () => {
    const vocabulary = namespace('http://example.org/', ['name'])
    const fields = { nmae: field.string() }
    assert.throws(() => defineModel({ vocabulary, fields }), { code: 'UNKNOWN_TERM' })
  })

  it('refuses what is no store, relation or instance of the model', async () => {
    const store = new MemoryStore()
    const companies = Company.in(store)
    assert.throws(() => Person.in([]), { code: 'INVALID_ARGUMENT' })
    for (const related of [{ name: companies }, { knows: companies }]) {
      assert.throws(() => Person.in(store, { related }), { code: 'INVALID_OPTION' })
    }
    await rejectsWith(Person.in(store).save(companies.create({})), 'INVALID_ARGUMENT')
  })
})
