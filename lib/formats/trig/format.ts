import type { Format } from '../format.js'
import { writeTurtle } from '../turtle/writer.js'

export const trig: Format = {
  id: 'trig',
  name: 'TriG',
  mediaTypes: ['application/trig', 'application/x-trig'],
  extensions: ['trig'],
  namedGraphs: true,
  writeQuads: writeTurtle,
}
