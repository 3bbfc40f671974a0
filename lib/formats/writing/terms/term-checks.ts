import type * as RDF from '@rdfjs/types'
import { quoted, RdfError } from '../../../support/errors.js'
import { RDF_DIR_LANG_STRING, RDF_LANG_STRING } from '../../../model/well-known.js'

const LANGUAGE_TAG = /^[A-Za-z]+(?:-[A-Za-z0-9]+)*$/

/** A term in words, for an error message. */
export function describeTerm(term: RDF.Term): string {
  switch (term.termType) {
    case 'NamedNode':
      return `the IRI ${quoted(term.value)}`
    case 'BlankNode':
      return `the blank node ${quoted(term.value)}`
    case 'Literal':
      return `the literal ${quoted(term.value)}`
    case 'Variable':
      return `the variable ${quoted(`?${term.value}`)}`
    case 'DefaultGraph':
      return 'the default graph'
    case 'Quad':
      return `a triple term about ${describeTerm(term.subject)}`
    default:
      return 'something that is not an RDF/JS term'
  }
}

/** The error for a term where RDF allows none of its type; `place` is such as `a subject`. */
export function misplacedTerm(term: RDF.Term, place: string): RdfError {
  return new RdfError('INVALID_TERM', `RDF does not allow ${describeTerm(term)} as ${place}`)
}

/** Some factories keep a value as it was given, such as a number. */
export function lexicalForm({ value }: RDF.Literal): string {
  if (typeof value === 'string') return value
  if (value == null) throw new RdfError('INVALID_TERM', `A literal's value is ${String(value)}`)
  return String(value)
}

export function checkedLanguage(literal: RDF.Literal): string {
  const { language } = literal
  if (LANGUAGE_TAG.test(language)) return language
  throw invalidLiteral(literal, `has the malformed language tag ${quoted(language)}`)
}

/** The base direction, or an empty string. */
export function checkedDirection(literal: RDF.Literal): string {
  const direction: string = literal.direction ?? ''
  if (direction === '' || direction === 'ltr' || direction === 'rtl') return direction
  throw invalidLiteral(literal, `has the direction ${quoted(direction)}, not ltr or rtl`)
}

/** The datatype of a literal that has no language. */
export function checkedDatatype(literal: RDF.Literal): string {
  const datatype = literal.datatype.value
  if (datatype !== RDF_LANG_STRING.value && datatype !== RDF_DIR_LANG_STRING.value) return datatype
  throw invalidLiteral(literal, 'has the datatype of a tagged string but no language')
}

/** Half of a surrogate pair has no form in UTF-8: it would turn into U+FFFD unnoticed. */
export function checkedText(text: string): string {
  if (text.isWellFormed()) return text
  throw new RdfError('INVALID_TERM', `The literal ${quoted(text)} holds half of a surrogate pair`)
}

export function checkTripleTerm(triple: RDF.BaseQuad): void {
  if (triple.graph.termType === 'DefaultGraph') return
  throw misplacedTerm(triple.graph, 'the graph of a triple term')
}

function invalidLiteral(literal: RDF.Literal, problem: string): RdfError {
  return new RdfError('INVALID_TERM', `The literal ${quoted(literal.value)} ${problem}`)
}

/** Why a syntax from before RDF 1.2 cannot carry a quad, if it cannot. */
export function needsRdf12({ object }: RDF.Quad): string | undefined {
  if (object.termType === 'Quad') return `it has no syntax for ${describeTerm(object)}`
  if (object.termType !== 'Literal' || !object.direction) return undefined
  return `it has no syntax for the direction of ${describeTerm(object)}`
}

export function refuseTripleTerm(formatName: string, triple: RDF.BaseQuad): never {
  throw new RdfError('CANNOT_CARRY', `${formatName} has no syntax for ${describeTerm(triple)}`)
}
