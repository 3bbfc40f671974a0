import { LABEL_PROPERTIES } from '../../formats/writing/display/labels.js'
import { STANDARD_PREFIXES } from '../../formats/writing/standard-prefixes.js'
import { NamedNode } from '../../model/terms.js'

const NAMESPACES: Readonly<Record<string, string>> = {
  ...STANDARD_PREFIXES,
  skosxl: 'http://www.w3.org/2008/05/skos-xl#',
  cc: 'http://creativecommons.org/ns#',
  obo: 'http://purl.obolibrary.org/obo/',
}

/** The IRIs for prefixed names. Data uses schema.org under both schemes. */
export function iris(...names: string[]): NamedNode[] {
  return names.flatMap(name => {
    const [prefix, local] = name.split(':')
    const starts = [NAMESPACES[prefix], ...(prefix === 'schema' ? ['http://schema.org/'] : [])]
    return starts.map(start => new NamedNode(start + local))
  })
}

export const [XL_PREFERRED, XL_FORM, PREFERRED] = iris(
  'skosxl:prefLabel',
  'skosxl:literalForm',
  'skos:prefLabel',
)
export const XL_LABELS = [XL_PREFERRED, ...iris('skosxl:altLabel', 'skosxl:hiddenLabel')]

/** Best first, as are the other lists. */
export const LABELS = [
  PREFERRED,
  XL_PREFERRED,
  ...LABEL_PROPERTIES.filter(iri => iri !== PREFERRED.value).map(iri => new NamedNode(iri)),
  XL_FORM,
]

/** What people search for, before any other text. */
export const NAMES = [
  ...LABELS,
  ...iris('skos:altLabel', 'skos:hiddenLabel', 'skos:notation', 'schema:alternateName'),
]

export const DESCRIPTIONS = iris(
  'skos:definition',
  'obo:IAO_0000115',
  'dcterms:description',
  'schema:description',
  'dc:description',
  'rdfs:comment',
  'dcterms:abstract',
  'skos:scopeNote',
)

export const LICENCES = iris(
  'dcterms:license',
  'schema:license',
  'cc:license',
  'dcterms:rights',
  'dc:rights',
)

/** The classes of a resource that stands for the data as a whole. */
export const DATASET_CLASSES = iris(
  'void:Dataset',
  'dcat:Catalog',
  'dcat:Dataset',
  'skos:ConceptScheme',
  'owl:Ontology',
  'schema:Dataset',
)

export const [SUBCLASS_OF, BROADER, NARROWER, TOP_CONCEPT_OF, HAS_TOP_CONCEPT] = iris(
  'rdfs:subClassOf',
  'skos:broader',
  'skos:narrower',
  'skos:topConceptOf',
  'skos:hasTopConcept',
)

/** From a term to its parent, and from a term to its child. Data may state either. */
export const UPWARD = [BROADER, SUBCLASS_OF, ...iris('rdfs:subPropertyOf'), TOP_CONCEPT_OF]
export const DOWNWARD = [NARROWER, HAS_TOP_CONCEPT]
