import type * as RDF from '@rdfjs/types'
import { RdfError } from '../support/errors.js'
import { uniqueHex } from '../support/random.js'
import { Dataset } from './dataset.js'
import { BlankNode, DEFAULT_GRAPH, isTerm, Literal, NamedNode, Quad, Variable } from './terms.js'
import { RDF_DIR_LANG_STRING, RDF_LANG_STRING, XSD_STRING } from './well-known.js'
import { type JsValue, literalFromJs } from './xsd/from-js.js'

/**
 * Makes the term for an IRI, which names a thing. The IRI is not checked until it is written in a
 * format.
 */
export function namedNode<Iri extends string = string>(iri: Iri): NamedNode<Iri> {
  return new NamedNode(requireString(iri, 'namedNode'))
}

let labelPrefix: string | undefined
let labelCount = 0

/** A label that no other call gives, in this process or in another that shares a store with it. */
export function freshLabel(): string {
  labelPrefix ??= `b${uniqueHex(2).slice(0, 12)}n`
  return labelPrefix + (labelCount++).toString(36)
}

/**
 * Makes the term for a thing that has no IRI. Without a label, it differs from every other blank
 * node.
 */
export function blankNode(label?: string): BlankNode {
  return new BlankNode(label == null ? freshLabel() : requireString(label, 'blankNode'))
}

/**
 * Makes the term for a value: text with an optional language or datatype, or a JS value.
 *
 * A boolean becomes `xsd:boolean`, a safe integer or a bigint `xsd:integer`, any other number
 * `xsd:double`, a `Date` `xsd:dateTime` and a `Uint8Array` `xsd:base64Binary`. The second argument
 * can name another datatype. A JS value that does not fit it throws, but a string is taken as it
 * is.
 *
 * @example
 * ```js
 * import { literal, vocab } from 'rdfware'
 *
 * literal('chat', 'fr')
 * literal('שלום', { language: 'he', direction: 'rtl' })
 * literal(42) // "42"^^xsd:integer
 * literal(0.1, vocab.xsd.decimal)
 * ```
 */
export function literal(
  value: string | JsValue,
  languageOrDatatype?: string | RDF.NamedNode | RDF.DirectionalLanguage,
): Literal {
  if (!languageOrDatatype) {
    return typeof value === 'string' ? new Literal(value, XSD_STRING) : literalFromJs(value)
  }
  if (typeof languageOrDatatype === 'string') {
    return taggedLiteral(value, { language: languageOrDatatype })
  }
  if (!isTerm(languageOrDatatype)) return taggedLiteral(value, languageOrDatatype)
  if (languageOrDatatype.termType !== 'NamedNode') {
    throw new RdfError('INVALID_ARGUMENT', 'The datatype of a literal must be a named node')
  }
  if (typeof value === 'string') return new Literal(value, languageOrDatatype)
  return literalFromJs(value, languageOrDatatype)
}

function taggedLiteral(value: unknown, { language, direction }: RDF.DirectionalLanguage): Literal {
  const text = requireString(value, 'A literal with a language')
  requireString(language, "A literal's language")
  if (!language && direction) {
    throw new RdfError('INVALID_ARGUMENT', 'A literal with a direction needs a language')
  }
  if (!language) return new Literal(text, XSD_STRING)
  const datatype = direction ? RDF_DIR_LANG_STRING : RDF_LANG_STRING
  return new Literal(text, datatype, language.toLowerCase(), direction ?? '')
}

/** Makes a variable, for the patterns of a store's `where`. Give its name without `?`. */
export function variable(name: string): Variable {
  return new Variable(requireString(name, 'variable'))
}

/** The term for the graph that has no name, where a quad is unless it names another. */
export function defaultGraph(): RDF.DefaultGraph {
  return DEFAULT_GRAPH
}

/** A term, or a JS value that stands for its literal. A string is text, never an IRI. */
export type TermOrValue<Term extends RDF.Term = RDF.Term> = Term | string | JsValue

export function termOf<Term extends RDF.Term>(value: TermOrValue<Term>): Term | Literal {
  return isTerm(value) ? value : literal(value)
}

/**
 * Makes a statement: a subject has a property (the predicate) with a value (the object), in a
 * graph. A JS value as the object becomes its literal, so a string is always text and never an IRI.
 * A quad with no graph can also be the object of another, as an RDF 1.2 triple term.
 *
 * @example
 * ```js
 * import { namespace, quad, vocab } from 'rdfware'
 *
 * const ex = namespace('https://example.org/')
 *
 * quad(ex.ann, vocab.foaf.knows, ex.bob)
 * quad(ex.ann, vocab.foaf.age, 42, ex.staffGraph)
 * ```
 */
export function quad(
  subject: RDF.Quad_Subject,
  predicate: RDF.Quad_Predicate,
  object: TermOrValue<RDF.Quad_Object>,
  graph?: RDF.Quad_Graph | null,
): Quad {
  // A pattern for `select` may leave the object out.
  const term = object == null ? object : termOf(object)
  return new Quad(subject, predicate, term, graph ?? DEFAULT_GRAPH)
}

/** Another library's term as one of ours; one of ours stays as it is. */
export function fromTerm<T extends RDF.Term>(term: T): T
export function fromTerm(term: RDF.Term): RDF.Term {
  switch (term.termType) {
    case 'NamedNode':
      return term instanceof NamedNode ? term : new NamedNode(term.value)
    case 'BlankNode':
      return term instanceof BlankNode ? term : new BlankNode(term.value)
    case 'Literal':
      if (term instanceof Literal) return term
      if (term.language) return taggedLiteral(term.value, term)
      return new Literal(term.value, fromTerm(term.datatype))
    case 'Variable':
      return term instanceof Variable ? term : new Variable(term.value)
    case 'DefaultGraph':
      return DEFAULT_GRAPH
    default:
      return fromQuad(term as RDF.Quad)
  }
}

/** Another library's quad as one of ours; one of ours stays as it is. */
export function fromQuad(original: RDF.Quad): Quad {
  if (original instanceof Quad) return original
  const { subject, predicate, object, graph } = original
  return new Quad(fromTerm(subject), fromTerm(predicate), fromTerm(object), fromTerm(graph))
}

function requireString<Text extends string>(value: Text, maker: string): Text
function requireString(value: unknown, maker: string): string
function requireString(value: unknown, maker: string): string {
  if (typeof value === 'string') return value
  throw new RdfError('INVALID_ARGUMENT', `${maker} needs a string, but got ${typeof value}`)
}

/** Makes a `Dataset` of these quads. */
function dataset(quads?: Iterable<RDF.Quad>): Dataset {
  return new Dataset(quads)
}

/**
 * The RDF/JS factory, for libraries that take one. It has `namedNode`, `blankNode`, `literal`,
 * `variable`, `defaultGraph` and `quad`. Its `fromTerm` and `fromQuad` convert another library's
 * terms, and `dataset` makes a `Dataset`.
 */
export const factory = {
  namedNode,
  blankNode,
  literal,
  variable,
  defaultGraph,
  quad,
  fromTerm,
  fromQuad,
  dataset,
} satisfies RDF.DataFactory & RDF.DatasetCoreFactory
