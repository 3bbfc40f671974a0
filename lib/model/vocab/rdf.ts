import { vocabulary } from '../namespace.js'
import { RDF_NS } from '../well-known.js'

// prettier-ignore
const TERMS = [
  'Alt', 'Bag', 'CompoundLiteral', 'HTML', 'JSON', 'List', 'PlainLiteral', 'Property',
  'PropositionForm', 'Seq', 'Statement', 'XMLLiteral', 'dirLangString', 'direction', 'first',
  'langRange', 'langString', 'language', 'nil', 'object', 'predicate', 'propositionFormObject',
  'propositionFormPredicate', 'propositionFormSubject', 'reifies', 'rest', 'subject', 'type',
  'value',
] as const

type RdfTerm = (typeof TERMS)[number] | `_${number}`

/** RDF 1.2, with the container membership properties `_1`, `_2` and so on. */
export const rdf = vocabulary<typeof RDF_NS, RdfTerm>(RDF_NS, TERMS, /^_[1-9]\d*$/)
