import { vocabulary } from '../namespace.js'

/** The Vocabulary of Interlinked Datasets. */
// prettier-ignore
export const voidVocabulary = vocabulary('http://rdfs.org/ns/void#', [
  'Dataset', 'DatasetDescription', 'Linkset', 'TechnicalFeature', 'class', 'classPartition',
  'classes', 'dataDump', 'distinctObjects', 'distinctSubjects', 'documents', 'entities',
  'exampleResource', 'feature', 'inDataset', 'linkPredicate', 'objectsTarget',
  'openSearchDescription', 'properties', 'property', 'propertyPartition', 'rootResource',
  'sparqlEndpoint', 'subjectsTarget', 'subset', 'target', 'triples', 'uriLookupEndpoint',
  'uriRegexPattern', 'uriSpace', 'vocabulary',
])
