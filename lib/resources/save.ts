import { mapItems } from './field-values.js'
import type { Location } from './location.js'
import { Resource, valuesOf } from './resource.js'
import { validate } from './validation.js'
import { type FieldChange, isSameValue, writeChanges } from './writing.js'

export async function saveResource(
  resource: Resource,
  location: Location,
  signal: AbortSignal | undefined,
): Promise<void> {
  const state = Resource.stateOf(resource)
  const encoded = await validate(state, copyOfValues(resource))
  const isNew = !location.isHomeOf(state.place)

  const fields: FieldChange[] = []
  for (const [property, after] of encoded) {
    const before = state.known.get(property) ?? []
    const isChanged = !isSameValue(property, before, after)
    if (!isNew) {
      if (isChanged) fields.push({ property, before, after })
    } else if (isChanged || after.length > 0 || state.given.has(property)) {
      fields.push({ property, before: undefined, after })
    }
  }
  if (!isNew && fields.length === 0) return

  const { schema, node } = state
  await location.write(signal, access => writeChanges(access, { schema, node, isNew, fields }))
  state.known = encoded
  state.place = location
}

/** The app may go on changing the instance while validators and the store are awaited. */
function copyOfValues(resource: Resource): Record<string, unknown> {
  const values = valuesOf(resource)
  return Object.fromEntries(
    [...Resource.stateOf(resource).schema.properties].map(([name, property]) => [
      name,
      mapItems(property, values[name], item => item) ?? undefined,
    ]),
  )
}
