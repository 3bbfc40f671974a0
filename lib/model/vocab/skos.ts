import { vocabulary } from '../namespace.js'

/** The Simple Knowledge Organization System. */
// prettier-ignore
export const skos = vocabulary('http://www.w3.org/2004/02/skos/core#', [
  'Collection', 'Concept', 'ConceptScheme', 'OrderedCollection', 'altLabel', 'broadMatch',
  'broader', 'broaderTransitive', 'changeNote', 'closeMatch', 'definition', 'editorialNote',
  'exactMatch', 'example', 'hasTopConcept', 'hiddenLabel', 'historyNote', 'inScheme',
  'mappingRelation', 'member', 'memberList', 'narrowMatch', 'narrower', 'narrowerTransitive',
  'notation', 'note', 'prefLabel', 'related', 'relatedMatch', 'scopeNote', 'semanticRelation',
  'topConceptOf',
])
