import { vocabulary } from '../namespace.js'

/** RDF Schema 1.2. */
// prettier-ignore
export const rdfs = vocabulary('http://www.w3.org/2000/01/rdf-schema#', [
  'Class', 'Container', 'ContainerMembershipProperty', 'Datatype', 'Literal', 'Proposition',
  'Resource', 'comment', 'domain', 'isDefinedBy', 'label', 'member', 'range', 'seeAlso',
  'subClassOf', 'subPropertyOf',
])
