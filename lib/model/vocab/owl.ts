import { vocabulary } from '../namespace.js'

/** OWL 2. */
// prettier-ignore
export const owl = vocabulary('http://www.w3.org/2002/07/owl#', [
  'AllDifferent', 'AllDisjointClasses', 'AllDisjointProperties', 'Annotation', 'AnnotationProperty',
  'AsymmetricProperty', 'Axiom', 'Class', 'DataRange', 'DatatypeProperty', 'DeprecatedClass',
  'DeprecatedProperty', 'FunctionalProperty', 'InverseFunctionalProperty', 'IrreflexiveProperty',
  'NamedIndividual', 'NegativePropertyAssertion', 'Nothing', 'ObjectProperty', 'Ontology',
  'OntologyProperty', 'ReflexiveProperty', 'Restriction', 'SymmetricProperty', 'Thing',
  'TransitiveProperty', 'allValuesFrom', 'annotatedProperty', 'annotatedSource', 'annotatedTarget',
  'assertionProperty', 'backwardCompatibleWith', 'bottomDataProperty', 'bottomObjectProperty',
  'cardinality', 'complementOf', 'datatypeComplementOf', 'deprecated', 'differentFrom',
  'disjointUnionOf', 'disjointWith', 'distinctMembers', 'equivalentClass', 'equivalentProperty',
  'hasKey', 'hasSelf', 'hasValue', 'imports', 'incompatibleWith', 'intersectionOf', 'inverseOf',
  'maxCardinality', 'maxQualifiedCardinality', 'members', 'minCardinality',
  'minQualifiedCardinality', 'onClass', 'onDataRange', 'onDatatype', 'onProperties', 'onProperty',
  'oneOf', 'priorVersion', 'propertyChainAxiom', 'propertyDisjointWith', 'qualifiedCardinality',
  'rational', 'real', 'sameAs', 'someValuesFrom', 'sourceIndividual', 'targetIndividual',
  'targetValue', 'topDataProperty', 'topObjectProperty', 'unionOf', 'versionIRI', 'versionInfo',
  'withRestrictions',
])
