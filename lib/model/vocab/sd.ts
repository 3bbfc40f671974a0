import { vocabulary } from '../namespace.js'

/** SPARQL 1.2 Service Description. */
// prettier-ignore
export const sd = vocabulary('http://www.w3.org/ns/sparql-service-description#', [
  'Aggregate', 'BasicFederatedQuery', 'Dataset', 'DereferencesURIs', 'EmptyGraphs',
  'EntailmentProfile', 'EntailmentRegime', 'Feature', 'Function', 'Graph', 'GraphCollection',
  'Language', 'NamedGraph', 'RequiresDataset', 'SPARQL10Query', 'SPARQL11Query', 'SPARQL11Update',
  'SPARQLQuery', 'SPARQLUpdate', 'Service', 'UnionDefaultGraph', 'availableGraphs',
  'defaultDataset', 'defaultEntailmentRegime', 'defaultGraph', 'defaultSupportedEntailmentProfile',
  'endpoint', 'entailmentRegime', 'extensionAggregate', 'extensionFunction', 'feature', 'graph',
  'inputFormat', 'languageExtension', 'name', 'namedGraph', 'propertyFeature', 'resultFormat',
  'supportedEntailmentProfile', 'supportedLanguage', 'supportedVersion',
])
