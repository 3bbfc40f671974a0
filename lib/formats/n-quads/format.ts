import type { Format } from '../format.js'
import { writeLines } from './writer.js'

export const nQuads: Format = {
  id: 'nquads',
  name: 'N-Quads',
  mediaTypes: ['application/n-quads', 'text/x-nquads'],
  extensions: ['nq'],
  namedGraphs: true,
  writeQuads: writeLines,
}
