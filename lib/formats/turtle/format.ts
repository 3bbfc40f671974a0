import type { Format } from '../format.js'
import { writeTurtle } from './writer.js'

export const turtle: Format = {
  id: 'turtle',
  name: 'Turtle',
  mediaTypes: ['text/turtle', 'application/x-turtle', 'application/turtle'],
  extensions: ['ttl'],
  writeQuads: writeTurtle,
}
