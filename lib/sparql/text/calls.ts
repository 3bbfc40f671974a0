/** Finds Jena's property function `text:query` among triples. The rest loads once one is found. */
import type * as RDF from '@rdfjs/types'
import { RDF_FIRST, RDF_NIL, RDF_REST } from '../../model/well-known.js'
import { RdfError } from '../../support/errors.js'
import { isHiddenVariable, type Pattern, type QuadPattern } from '../algebra/algebra.js'
import { walk } from '../algebra/traverse.js'

export const TEXT_NAMESPACE = 'http://jena.apache.org/text#'
const TEXT_QUERY = `${TEXT_NAMESPACE}query`

/** `(outputs) text:query (inputs)`. A term outside parentheses is a list of one. */
export interface TextCall {
  readonly outputs: readonly RDF.Term[]
  readonly inputs: readonly RDF.Term[]
}

export function hasTextQuery(triples: readonly QuadPattern[]): boolean {
  return triples.some(isTextQuery)
}

function isTextQuery({ predicate }: QuadPattern): boolean {
  return predicate.value === TEXT_QUERY
}

/** The triples in their order, with each call in place of its triple and those of its lists. */
export function withTextCalls(
  triples: readonly QuadPattern[],
): readonly (QuadPattern | TextCall)[] {
  if (!hasTextQuery(triples)) return triples
  const [firsts, rests] = [RDF_FIRST, RDF_REST].map(property => {
    const cells = triples.filter(
      ({ subject, predicate }) => isHidden(subject) && property.equals(predicate),
    )
    return new Map(cells.map(triple => [triple.subject.value, triple]))
  })
  const inLists = new Set<QuadPattern | TextCall>()

  function itemsOf(head: RDF.Term): RDF.Term[] {
    if (!isHidden(head) || !firsts.has(head.value)) return [head]
    const items: RDF.Term[] = []
    for (let cell = head; !RDF_NIL.equals(cell);) {
      const [first, rest] = [firsts.get(cell.value), rests.get(cell.value)]
      if (!first || !rest || items.length === firsts.size) throw malformed('has a broken list')
      inLists.add(first).add(rest)
      items.push(first.object)
      cell = rest.object
    }
    return items
  }

  const callOf = ({ subject, object }: QuadPattern): TextCall => {
    return { outputs: itemsOf(subject), inputs: itemsOf(object) }
  }
  const parts = triples.map(triple => (isTextQuery(triple) ? callOf(triple) : triple))
  return parts.filter(part => !inLists.has(part))
}

/** The variables from which the calls in a pattern take their arguments. */
export function textInputsIn(pattern: Pattern): RDF.Term[] {
  const inputs: RDF.Term[][] = []
  walk(pattern, node => {
    if (node.type !== 'bgp' || !hasTextQuery(node.triples)) return node.type !== 'service'
    for (const part of withTextCalls(node.triples)) {
      if ('inputs' in part) inputs.push(part.inputs.filter(term => term.termType === 'Variable'))
    }
    return false
  })
  return inputs.flat()
}

export function malformed(problem: string): RdfError {
  const form =
    '(?s ?score ?literal ?graph ?property) text:query (property… "words" limit "lang:xx")'
  return new RdfError('INVALID_QUERY', `text:query ${problem}. Its full form is ${form}`)
}

function isHidden({ termType, value }: RDF.Term): boolean {
  return termType === 'Variable' && isHiddenVariable(value)
}
