import assert from 'node:assert/strict'
import { z } from 'zod'
import { literal } from '../../../lib/model/factory.js'
import { defineModel, field } from '../../../lib/resources/index.js'
import { onEveryStore } from '../../support/model-stores.js'
import { ex } from '../../support/terms.js'

onEveryStore('validating models', fixture => {
  async function faultsOf(definition, values) {
    const things = defineModel({ vocabulary: ex, ...definition }).in(fixture.store)
    const error = await things.save(things.create(ex.thing, values)).catch(thrown => thrown)
    assert.deepEqual([error.code, error.status], ['VALIDATION_FAILED', 422])
    await fixture.holds('')
    return error.details.errors.map(({ field, message }) => `${field}: ${message}`)
  }

  it('lists every field that is missing, unknown or of the wrong type', async () => {
    const fields = {
      fine: field.string(),
      name: field.string().required(),
      tags: field.string().many().required(),
      age: field.integer(),
      born: field.date(),
      page: field.iri(),
      steps: field.string().list(),
      label: field.text(),
      any: field.term(),
    }
    const values = {
      fine: 'yes',
      nmae: 'Bob',
      age: 1.5,
      born: new Date(NaN),
      page: 'http://example.org/a> <b',
      steps: 'one',
      label: { 'en"': 'x' },
      any: literal('x', ex('a b')),
    }
    assert.deepEqual(await faultsOf({ fields }, values), [
      'nmae: is not a field',
      'age: must be a safe integer',
      'born: must be a date',
      'page: must be an absolute IRI',
      'steps: must be an array',
      'label: must be text under a well-formed language tag',
      'any: must be a valid RDF term',
      'name: is required',
      'tags: is required',
    ])
  })

  it('runs functions and schemas, on fields and on the whole, and those it inherits', async () => {
    const Base = defineModel({
      vocabulary: ex,
      fields: { from: field.integer(), to: field.integer().validate(to => to > 0) },
      validate: async ({ from, to }) => ({ to: from <= to || 'must not be before from' }),
    })
    const definition = {
      extends: Base,
      fields: { email: field.string().validate(z.email('is no address')) },
      validate: z.object({ from: z.number().max(1, 'is too late') }),
    }
    assert.deepEqual(await faultsOf(definition, { from: 2, to: 0, email: 'x' }), [
      'to: is not valid',
      'email: is no address',
      'to: must not be before from',
      'from: is too late',
    ])
  })

  it('reports a missing value rather than the function that trips over it', async () => {
    const fields = { name: field.string().required() }
    const validate = ({ name }) => name.length < 9
    assert.deepEqual(await faultsOf({ fields, validate }, {}), ['name: is required'])
  })
})
