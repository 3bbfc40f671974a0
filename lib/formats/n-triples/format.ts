import type { Format } from '../format.js'
import { writeLines } from '../n-quads/writer.js'

export const nTriples: Format = {
  id: 'ntriples',
  name: 'N-Triples',
  mediaTypes: ['application/n-triples', 'text/plain'],
  extensions: ['nt'],
  writeQuads: writeLines,
}
