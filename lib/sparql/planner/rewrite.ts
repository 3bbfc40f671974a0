/** Rewritings of the algebra that keep its meaning and give the join order more to choose from. */
import type * as RDF from '@rdfjs/types'
import { Variable } from '../../model/terms.js'
import type { Expression, Path, Pattern } from '../algebra/algebra.js'
import { filterOf, quadPattern } from '../algebra/build.js'
import { substitute } from '../algebra/substitute.js'
import { mentionedVariables, walk } from '../algebra/traverse.js'
import type { Variables } from './variables.js'

export function isClosure({ type }: Path): boolean {
  return type === 'path*' || type === 'path+' || type === 'path?'
}

/** A path as triples, joins and unions (Query §18.4), in which only closures remain paths. */
export function expandPath(
  subject: RDF.Term,
  path: Path,
  object: RDF.Term,
  variables: Pick<Variables, 'hiddenName'>,
): Pattern {
  const hidden = (): Variable => new Variable(variables.hiddenName())
  switch (path.type) {
    case 'link':
      return { type: 'bgp', triples: [quadPattern(subject, path.iri, object)] }
    case 'reverse':
      return expandPath(object, path.path, subject, variables)
    case 'seq': {
      const nodes = [subject, ...path.paths.slice(1).map(hidden), object]
      const patterns = path.paths.map((hop, at) =>
        expandPath(nodes[at], hop, nodes[at + 1], variables),
      )
      return { type: 'join', patterns }
    }
    case 'alt': {
      const patterns = path.paths.map(option => expandPath(subject, option, object, variables))
      return { type: 'union', patterns }
    }
    case 'notoneof': {
      const forward = anyPredicateBut(path.forward, subject, hidden(), object)
      if (path.reverse.length === 0) return forward
      const reverse = anyPredicateBut(path.reverse, object, hidden(), subject)
      return path.forward.length === 0 ? reverse : { type: 'union', patterns: [forward, reverse] }
    }
    default:
      return { type: 'path', subject, path, object }
  }
}

function anyPredicateBut(
  excluded: readonly RDF.NamedNode[],
  subject: RDF.Term,
  predicate: RDF.Variable,
  object: RDF.Term,
): Pattern {
  const args = [predicate, ...excluded].map((term): Expression => ({ type: 'term', term }))
  const triples = [quadPattern(subject, predicate, object)]
  return filterOf([{ type: 'call', name: 'notin', args }], { type: 'bgp', triples })
}

/** The patterns of the outermost EXISTS and NOT EXISTS. */
export function existsPatterns(expression: Expression): Pattern[] {
  const patterns: Pattern[] = []
  walk(expression, node => {
    if ('pattern' in node) patterns.push(node.pattern)
    return !('pattern' in node)
  })
  return patterns
}

export function hasService(pattern: Pattern): boolean {
  let found = false
  walk(pattern, node => !(found ||= node.type === 'service'))
  return found
}

export function hasExists(expression: Expression): boolean {
  return existsPatterns(expression).length > 0
}

/** `a && b` holds exactly when both do, so each can go to a place of its own. */
export function conjuncts(conditions: readonly Expression[]): Expression[] {
  return conditions.flatMap(condition =>
    condition.type === 'call' && condition.name === '&&' ? conjuncts(condition.args) : condition,
  )
}

/** The pattern as it must be sent to another endpoint, with the `bindings` that it uses. */
export function withGivenValues(pattern: Pattern, variables: Variables): Pattern {
  const bindings = [...mentionedVariables([pattern])].flatMap(name => {
    const term = variables.given(name)
    return term ? [[name, term] as const] : []
  })
  return bindings.length === 0 ? pattern : substitute(pattern, new Map(bindings))
}
