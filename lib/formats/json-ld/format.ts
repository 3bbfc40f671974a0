import type { Format } from '../format.js'
import { jsonLdCannotCarry } from './syntax.js'
import { writeJsonLd } from './writer.js'

export const jsonLd: Format = {
  id: 'jsonld',
  name: 'JSON-LD',
  mediaTypes: ['application/ld+json', 'application/json'],
  extensions: ['jsonld', 'json'],
  namedGraphs: true,
  cannotCarryQuad: jsonLdCannotCarry,
  writeQuads: writeJsonLd,
}
