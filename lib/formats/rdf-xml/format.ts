import type { Format } from '../format.js'
import { rdfXmlCannotCarry } from './property-names.js'
import { writeRdfXml } from './writer.js'

export const rdfXml: Format = {
  id: 'rdfxml',
  name: 'RDF/XML',
  mediaTypes: ['application/rdf+xml', 'application/xml', 'text/xml'],
  extensions: ['rdf', 'owl', 'rdfs', 'xml'],
  cannotCarryQuad: rdfXmlCannotCarry,
  writeQuads: writeRdfXml,
}
