import type { Format } from '../format.js'
import { xmlCannotCarry } from '../syntax/xml.js'
import { writeSparqlXml } from './writer.js'

export const sparqlXml: Format = {
  id: 'sparql-xml',
  name: 'SPARQL XML',
  mediaTypes: ['application/sparql-results+xml', 'application/xml', 'text/xml'],
  extensions: ['srx', 'xml'],
  cannotCarryTerm: xmlCannotCarry,
  writeResults: writeSparqlXml,
}
