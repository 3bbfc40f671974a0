import type { Format } from '../formats/format.js'
import { canRead, type FormatRegistry } from '../formats/registry.js'

/** First what streams and keeps graph names and prefixes; late what may need a context fetched. */
const WEIGHTS = new Map([
  ['trig', 1],
  ['nquads', 0.95],
  ['turtle', 0.9],
  ['ntriples', 0.85],
  ['jsonld', 0.7],
])
const OTHER_WEIGHT = 0.8
const PAGE_WEIGHT = 0.3

/** Static servers know no RDF types, so anything else is taken too, as a last resort. */
const ANYTHING = '*/*;q=0.1'

export function acceptHeader(formats: FormatRegistry, only?: string): string {
  if (only !== undefined) return `${formats.get(only, 'quads').mediaTypes[0]}, ${ANYTHING}`
  const ranges = formats.all
    .filter(format => canRead(format, 'quads'))
    .toSorted((left, right) => weightOf(right) - weightOf(left))
    .map(format => format.mediaTypes[0] + (weightOf(format) < 1 ? `;q=${weightOf(format)}` : ''))
  return [...new Set(ranges), ANYTHING].join(', ')
}

function weightOf(format: Format): number {
  return format.presentation ? PAGE_WEIGHT : (WEIGHTS.get(format.id) ?? OTHER_WEIGHT)
}
