import fc from 'fast-check'
import { blankNode, defaultGraph, literal, namedNode, quad } from '../../lib/model/factory.js'
import { RDF_NS, XSD_NS } from '../../lib/model/well-known.js'

const pieces = (choices, maxLength) =>
  fc.array(fc.constantFrom(...choices), { maxLength }).map(parts => parts.join(''))

const NAME_PIECES = [..."aZ09-._~:/&'(,;=@+$!*", '%41', 'é', '–', '𝄞', '·', 'true']
const TEXT_PIECES = [
  ...'a "\'\\\n\r\t<>&=,',
  '"""',
  ']]>',
  '\u0085',
  '\u2028',
  '\u00a0',
  '€',
  '𝄞',
  '\\u0041',
]
const CONTROL_PIECES = ['\0', '\u0007', '\b', '\f', '\u007f', '\ufffe']
const NAMESPACES = [
  'http://example.org/',
  'http://example.org/ns#',
  'ex:',
  'urn:x:',
  'https://schema.org/',
]
const LEXICAL_FORMS = [
  '1',
  '007',
  '+1',
  '-0',
  '1.',
  '.5',
  '1.50',
  '1e0',
  '1.E3',
  'INF',
  'true',
  'TRUE',
  ' 1',
  '',
]
const JSON_TEXTS = [
  '{"a":1,"b":[null]}',
  '{"b":1,"a":2}',
  '{ }',
  '1.0',
  '"x"',
  'null',
  '[1,2]',
  '{',
]

export const iris = fc
  .tuple(fc.constantFrom(...NAMESPACES), pieces(NAME_PIECES, 3))
  .map(([namespace, name]) => namedNode(namespace + name))
  // Readers resolve dot segments away, and `//` would start an authority.
  .filter(({ value }) => !/[/:]\.\.?(?:\/|$)|^ex:\/\//.test(value))

export const blankNodes = fc
  .constantFrom('a', 'b', 'c', '9z', 'a/b', 'a_b', 'end.', 'a b', '', 'x_a', 'é')
  .map(label => blankNode(label))

const rdfTerms = (...names) => fc.constantFrom(...names.map(name => namedNode(RDF_NS + name)))
const texts = fc.oneof(
  { weight: 9, arbitrary: pieces(TEXT_PIECES, 5) },
  pieces([...TEXT_PIECES, ...CONTROL_PIECES], 4),
)
const datatypes = fc
  .constantFrom('integer', 'decimal', 'double', 'boolean', 'short')
  .map(name => namedNode(XSD_NS + name))

export const literals = fc.oneof(
  texts.map(text => literal(text)),
  fc
    .tuple(texts, fc.constantFrom('en', 'de-ch', 'ar'), fc.constantFrom('', '', 'ltr', 'rtl'))
    .map(([text, language, direction]) => literal(text, { language, direction })),
  fc.tuple(fc.constantFrom(...LEXICAL_FORMS), datatypes).map(([text, type]) => literal(text, type)),
  fc.tuple(texts, iris).map(([text, datatype]) => literal(text, datatype)),
  fc
    .tuple(fc.constantFrom(...JSON_TEXTS), rdfTerms('JSON'))
    .map(([text, type]) => literal(text, type)),
)

const nodes = fc.oneof(iris, blankNodes, blankNodes, rdfTerms('nil'))
const plainPredicates = fc.constantFrom('p', 'q').map(name => namedNode(NAMESPACES[0] + name))
const predicates = fc.oneof(
  iris,
  plainPredicates,
  plainPredicates,
  rdfTerms('type', 'first', 'rest'),
  rdfTerms('first', 'rest'),
)
const tripleTerms = fc
  .tuple(nodes, predicates, fc.oneof(nodes, literals))
  .map(terms => quad(...terms))

export const objects = fc.oneof(
  { weight: 12, arbitrary: nodes },
  { weight: 12, arbitrary: literals },
  tripleTerms,
)

const graphs = fc.oneof({ weight: 4, arbitrary: fc.constant(defaultGraph()) }, nodes)

/** Few nodes and many awkward terms, so that nesting, cycles and broken lists all turn up. */
export const awkwardQuads = fc.array(
  fc.tuple(nodes, predicates, objects, graphs).map(terms => quad(...terms)),
  { maxLength: 10 },
)

/** Only blank nodes and list properties: every shape of list, whole and broken. */
export const listLikeQuads = fc.array(
  fc
    .tuple(
      blankNodes,
      rdfTerms('first', 'rest', 'rest', 'type'),
      fc.oneof(blankNodes, rdfTerms('nil')),
    )
    .map(terms => quad(...terms)),
  { maxLength: 14 },
)
