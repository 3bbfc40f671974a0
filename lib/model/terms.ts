import type * as RDF from '@rdfjs/types'
import { INSPECT, printable, statementText, termText } from './term-text.js'

/** The direction in which a text is read, or `''` if it is not given. */
export type Direction = 'ltr' | 'rtl' | ''

/** A term that names a thing by an IRI. Make one with `namedNode`. */
export class NamedNode<Iri extends string = string> implements RDF.NamedNode<Iri> {
  /** Tells the kinds of term apart. */
  readonly termType = 'NamedNode'
  /** The IRI. */
  declare readonly value: Iri

  constructor(iri: Iri) {
    this.value = iri
  }

  /** Whether the other is the same term, from any RDF/JS library. Use this, not `===`. */
  equals(other: RDF.Term | null | undefined): boolean {
    return other?.termType === 'NamedNode' && other.value === this.value
  }

  /** As N-Triples writes it: `<https://example.org/a>`. */
  toString(): string {
    return termText(this)
  }

  /** @internal */
  [INSPECT](): string {
    return printable(this.toString())
  }
}

/** A term for a thing that has no IRI. Make one with `blankNode`. */
export class BlankNode implements RDF.BlankNode {
  /** Tells the kinds of term apart. */
  readonly termType = 'BlankNode'
  /** The label, without `_:`. */
  declare readonly value: string

  constructor(label: string) {
    this.value = label
  }

  /** Whether the other is the same term, from any RDF/JS library. Use this, not `===`. */
  equals(other: RDF.Term | null | undefined): boolean {
    return other?.termType === 'BlankNode' && other.value === this.value
  }

  /** As N-Triples writes it: `_:b1`. */
  toString(): string {
    return termText(this)
  }

  /** @internal */
  [INSPECT](): string {
    return printable(this.toString())
  }
}

/** A term for a value, such as text, a number or a date. Make one with `literal`. */
export class Literal implements RDF.Literal {
  /** Tells the kinds of term apart. */
  readonly termType = 'Literal'
  /** The text as it was written, also for a number. `toJs` gives the JS value. */
  declare readonly value: string
  /** Says how to read the text. Plain text has `xsd:string`. */
  declare readonly datatype: RDF.NamedNode
  /** The language tag in lower case, or `''`. */
  declare readonly language: string
  /** The direction in which the text is read, or `''`. */
  declare readonly direction: Direction

  constructor(value: string, datatype: RDF.NamedNode, language = '', direction: Direction = '') {
    this.value = value
    this.datatype = datatype
    this.language = language
    this.direction = direction
  }

  /**
   * Whether the other has the same text, datatype, language and direction. To compare values, use
   * `sameValue`.
   */
  equals(other: RDF.Term | null | undefined): boolean {
    return sameTerm(this, other)
  }

  /** As N-Triples writes it: `"chat"@fr`. */
  toString(): string {
    return termText(this)
  }

  /** @internal */
  [INSPECT](): string {
    return printable(this.toString())
  }
}

/** A placeholder in a pattern. Make one with `variable`. */
export class Variable implements RDF.Variable {
  /** Tells the kinds of term apart. */
  readonly termType = 'Variable'
  /** The name, without `?`. */
  declare readonly value: string

  constructor(name: string) {
    this.value = name
  }

  /** Whether the other is the same term, from any RDF/JS library. Use this, not `===`. */
  equals(other: RDF.Term | null | undefined): boolean {
    return other?.termType === 'Variable' && other.value === this.value
  }

  /** As SPARQL writes it: `?name`. */
  toString(): string {
    return termText(this)
  }

  /** @internal */
  [INSPECT](): string {
    return printable(this.toString())
  }
}

export class DefaultGraph implements RDF.DefaultGraph {
  readonly termType = 'DefaultGraph'
  readonly value = ''

  equals(other: RDF.Term | null | undefined): boolean {
    return other?.termType === 'DefaultGraph'
  }

  /** Empty, as in N-Quads. */
  toString(): string {
    return termText(this)
  }

  /** @internal */
  [INSPECT](): string {
    return 'DefaultGraph'
  }
}

export const DEFAULT_GRAPH: RDF.DefaultGraph = Object.freeze(new DefaultGraph())

export type Position = 'subject' | 'predicate' | 'object' | 'graph'

export const POSITIONS: readonly Position[] = ['subject', 'predicate', 'object', 'graph']

/** A statement. Make one with `quad`. As the object of another, it is an RDF 1.2 triple term. */
export class Quad implements RDF.Quad {
  /** Tells the kinds of term apart. */
  readonly termType = 'Quad'
  /** Always empty, as RDF/JS requires. */
  readonly value = ''
  /** What the statement is about. */
  declare readonly subject: RDF.Quad_Subject
  /** The property. */
  declare readonly predicate: RDF.Quad_Predicate
  /** The property's value. */
  declare readonly object: RDF.Quad_Object
  /** The graph that the statement is in. */
  declare readonly graph: RDF.Quad_Graph

  constructor(
    subject: RDF.Quad_Subject,
    predicate: RDF.Quad_Predicate,
    object: RDF.Quad_Object,
    graph: RDF.Quad_Graph = DEFAULT_GRAPH,
  ) {
    this.subject = subject
    this.predicate = predicate
    this.object = object
    this.graph = graph
  }

  /** Whether the other is the same term, from any RDF/JS library. Use this, not `===`. */
  equals(other: RDF.Term | null | undefined): boolean {
    return sameTerm(this, other)
  }

  /** As a line of N-Quads, which ends in its full stop. */
  toString(): string {
    return statementText(this)
  }

  /** @internal */
  [INSPECT](): string {
    return printable(this.toString())
  }
}

/** Term equality across RDF/JS libraries, whatever their own `equals` makes of direction or case. */
export function sameTerm(left: RDF.Term, right: RDF.Term | null | undefined): boolean {
  if (left === right) return true
  if (left.termType !== right?.termType) return false
  if (left.termType === 'Quad') {
    const other = right as RDF.BaseQuad
    return (
      sameTerm(left.subject, other.subject) &&
      sameTerm(left.predicate, other.predicate) &&
      sameTerm(left.object, other.object) &&
      sameTerm(left.graph, other.graph)
    )
  }
  if (!sameText(left.value, right.value)) return false
  if (left.termType !== 'Literal') return true
  const other = right as RDF.Literal
  if (!left.language) return !other.language && left.datatype.value === other.datatype.value
  return (
    left.language.toLowerCase() === other.language?.toLowerCase() &&
    (left.direction ?? '') === (other.direction ?? '')
  )
}

/** Some factories keep a number as it was given, or give the default graph no value. */
function sameText(left: string, right: string): boolean {
  if (typeof left === 'string' && typeof right === 'string') return left === right
  return String(left ?? '') === String(right ?? '')
}

export function isTerm(value: unknown): value is RDF.Term {
  return typeof (value as Partial<RDF.Term> | null | undefined)?.termType === 'string'
}

/** A string that two terms share exactly when they are equal. */
export function termKey(term: RDF.Term): string {
  switch (term.termType) {
    case 'NamedNode':
      return `<${term.value}`
    case 'BlankNode':
      return `_${term.value}`
    case 'Variable':
      return `?${term.value}`
    case 'DefaultGraph':
      return ''
    case 'Literal': {
      const kind = term.language
        ? `@${term.direction ?? ''}@${term.language.toLowerCase()}`
        : `^${term.datatype.value}`
      return `"${kind.length}${kind}${term.value}`
    }
    default:
      return quadKey(term)
  }
}

export function quadKey(quad: RDF.BaseQuad): string {
  return tripleKey(quad) + termKey(quad.graph)
}

/** The key of a quad without its graph. The lengths keep one part from running into the next. */
export function tripleKey(quad: RDF.BaseQuad): string {
  const subject = termKey(quad.subject)
  const predicate = termKey(quad.predicate)
  const object = termKey(quad.object)
  return `(${subject.length},${predicate.length},${object.length})${subject}${predicate}${object}`
}
