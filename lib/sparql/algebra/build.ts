import type * as RDF from '@rdfjs/types'
import { DEFAULT_GRAPH, Quad, termKey, Variable } from '../../model/terms.js'
import type { Bgp, Expression, Modify, Pattern, QuadPattern } from './algebra.js'

export const EMPTY_PATTERN: Bgp = { type: 'bgp', triples: [] }

export const NO_SOLUTIONS: Pattern = { type: 'table', variables: [], rows: [] }

export function isEmptyPattern(pattern: Pattern): boolean {
  return pattern.type === 'bgp' && pattern.triples.length === 0
}

/** Unlike a statement, a pattern may have any term in any position. */
export function quadPattern(
  subject: RDF.Term,
  predicate: RDF.Term,
  object: RDF.Term,
  graph: RDF.Term = DEFAULT_GRAPH,
): QuadPattern {
  return new Quad(
    subject as RDF.Quad_Subject,
    predicate as RDF.Quad_Predicate,
    object as RDF.Quad_Object,
    graph as RDF.Quad_Graph,
  )
}

/** Replaces the terms of a pattern, also inside its triple terms. */
export function mapTerms(pattern: QuadPattern, replace: (term: RDF.Term) => RDF.Term): QuadPattern {
  const map = (term: RDF.Term): RDF.Term =>
    term.termType === 'Quad' ? mapTerms(term, replace) : replace(term)
  const { subject, predicate, object, graph } = pattern
  return quadPattern(map(subject), map(predicate), map(object), map(graph))
}

/** A blank node in a WHERE clause acts as a variable that cannot be selected. */
export function blankAsVariable(term: RDF.Term): RDF.Term {
  return term.termType === 'BlankNode' ? new Variable(`?${term.value}`) : term
}

/** Leaves out empty patterns, which are the identity of a join (Query §18.2.2.8). */
export function joinOf(operands: readonly Pattern[]): Pattern {
  const patterns = operands.filter(pattern => !isEmptyPattern(pattern))
  if (patterns.length > 1) return { type: 'join', patterns }
  return patterns[0] ?? EMPTY_PATTERN
}

export function filterOf(conditions: readonly Expression[], input: Pattern): Pattern {
  return conditions.length === 0 ? input : { type: 'filter', conditions, input }
}

/** A triple term in an expression: a constant if it can be, and otherwise a call. */
export function tripleExpression(args: readonly Expression[]): Expression {
  const [subject, predicate, object] = args.map(part =>
    part.type === 'term' && part.term.termType !== 'Variable' ? part.term : undefined,
  )
  if (subject?.termType === 'NamedNode' && predicate?.termType === 'NamedNode' && object) {
    return { type: 'term', term: quadPattern(subject, predicate, object) }
  }
  return { type: 'call', name: 'triple', args }
}

/** Whether a pattern can be written as one run of triples and paths. */
export function isTriplesBlock(pattern: Pattern): boolean {
  if (pattern.type !== 'join') return pattern.type === 'bgp' || pattern.type === 'path'
  return pattern.patterns.every(
    ({ type }, at) =>
      type === 'path' || (type === 'bgp' && pattern.patterns[at - 1]?.type !== type),
  )
}

/** Update §3.1.3.3. */
export function deleteWhereAsModify(quads: readonly QuadPattern[]): Modify {
  const blocks = new Map<string, { name: RDF.Term; triples: QuadPattern[] }>()
  for (const { subject, predicate, object, graph } of quads) {
    const block = blocks.get(termKey(graph)) ?? { name: graph, triples: [] }
    blocks.set(termKey(graph), block)
    block.triples.push(quadPattern(subject, predicate, object))
  }
  const patterns = [...blocks.values()].map(({ name, triples }): Pattern => {
    const input: Pattern = { type: 'bgp', triples }
    const isNamed = name.termType === 'NamedNode' || name.termType === 'Variable'
    return isNamed ? { type: 'graph', name, input } : input
  })
  return { type: 'modify', delete: quads, insert: [], pattern: joinOf(patterns) }
}
