// Each family has a namespace, a generator and queries. A query that is a function draws its constants.
import { seededRandom } from '../support/random.js'
import * as bsbm from './bsbm.js'
import * as lubm from './lubm.js'
import * as sp2bench from './sp2bench.js'
import * as sparqloscope from './sparqloscope.js'
import * as ui from './ui.js'
import * as watdiv from './watdiv.js'
import { PREFIXES } from './writing.js'

const FAMILIES = { bsbm, sp2bench, lubm, watdiv, sparqloscope, ui }

/** The data of all families, as lines of N-Quads. */
export function* generateQuads(seed) {
  for (const { generate } of Object.values(FAMILIES)) yield* generate(seededRandom(seed))
}

export const QUERIES = Object.entries(FAMILIES).flatMap(([family, { NAMESPACE, queries }]) => {
  const prologue = Object.entries({ '': NAMESPACE, ...PREFIXES })
    .map(([prefix, iri]) => `PREFIX ${prefix}: <${iri}>\n`)
    .join('')
  return Object.entries(queries).map(([name, body]) => {
    const varies = typeof body === 'function'
    const text = seed => prologue + (varies ? body(seededRandom(seed)) : body)
    return { family, name: `${family} ${name}`, varies, text }
  })
})
