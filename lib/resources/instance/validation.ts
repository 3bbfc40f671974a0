import { RdfError } from '../../support/errors.js'
import { encodeField, type Entry, unlessMisfit } from './field-values.js'
import type { Validator } from '../definition/field.js'
import { nameOf } from './identity.js'
import type { Property } from '../definition/schema.js'
import type { ResourceState } from './state.js'
import type { Node } from '../types.js'

/** One entry in `details.errors` of a `VALIDATION_FAILED` error. */
export interface FieldError {
  /** The field's name. It is empty for a fault of the whole instance. */
  readonly field: string
  /** What is wrong, such as `must be positive`. */
  readonly message: string
}

/** @internal */
export type Encoded = ReadonlyMap<Property, readonly Entry[]>

/** @internal */
export function validationFailed(node: Node, errors: readonly FieldError[]): RdfError {
  const message = `${nameOf(node)} is not valid. ${listErrors(errors)}`
  return new RdfError('VALIDATION_FAILED', message, { details: { errors } })
}

/** @internal */
export function listErrors(errors: readonly FieldError[]): string {
  return errors.map(({ field, message }) => (field ? `${field}: ${message}` : message)).join('; ')
}

/**
 * The fields as terms. One that does not fit is left out, and added to `errors`.
 * @internal
 */
export function encodeValues(
  { schema, known }: ResourceState,
  values: Record<string, unknown>,
  errors: FieldError[],
): Encoded {
  const encoded = new Map<Property, readonly Entry[]>()
  for (const [field, property] of schema.properties) {
    const entries = unlessMisfit(
      () => encodeField(property, values[field], known.get(property) ?? []),
      message => errors.push({ field, message }),
    )
    if (entries) encoded.set(property, entries)
  }
  return encoded
}

/**
 * Gives the terms to save, or throws one error that lists every fault.
 * @internal
 */
export async function validate(
  state: ResourceState,
  values: Record<string, unknown>,
): Promise<Encoded> {
  const { encoded, errors } = await findFaults(state, values)
  if (errors.length > 0) throw validationFailed(state.node, errors)
  return encoded
}

/** @internal */
export async function findFaults(
  state: ResourceState,
  values: Record<string, unknown>,
): Promise<{ encoded: Encoded; errors: FieldError[] }> {
  const errors = state.unknownNames.map(field => ({ field, message: 'is not a field' }))
  const encoded = encodeValues(state, values, errors)
  for (const [{ name: field, isRequired, validators }, entries] of encoded) {
    if (isRequired && entries.length === 0) errors.push({ field, message: 'is required' })
    if (values[field] == null) continue
    for (const validator of validators) {
      for (const { message } of await run(validator, values[field])) errors.push({ field, message })
    }
  }
  for (const validator of state.schema.validators) {
    try {
      for (const error of await run(validator, values)) errors.push(error)
    } catch (error) {
      // A function may trip over a value that has already been found missing or wrong.
      if (errors.length === 0) throw error
    }
  }
  return { encoded, errors }
}

async function run(validator: Validator<unknown, unknown>, value: unknown): Promise<FieldError[]> {
  // Some schemas are functions too, so this test comes first.
  if ('~standard' in validator) {
    const { issues = [] } = await validator['~standard'].validate(value)
    return issues.map(({ message, path }) => {
      const step = path?.at(0) ?? ''
      return { field: String(typeof step === 'object' ? step.key : step), message }
    })
  }
  const result = await validator(value)
  const verdicts =
    typeof result === 'object' ? Object.entries(result ?? {}) : [['', result] as const]
  return verdicts
    .filter(([, verdict]) => verdict === false || typeof verdict === 'string')
    .map(([field, verdict]) => ({ field, message: (verdict as string) || 'is not valid' }))
}
