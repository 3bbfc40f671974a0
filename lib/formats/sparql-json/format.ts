import type { Format } from '../format.js'
import { writeSparqlJson } from './writer.js'

export const sparqlJson: Format = {
  id: 'sparql-json',
  name: 'SPARQL JSON',
  mediaTypes: ['application/sparql-results+json', 'application/json'],
  extensions: ['srj', 'json'],
  writeResults: writeSparqlJson,
}
