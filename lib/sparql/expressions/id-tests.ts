/** Tests that ids alone can mostly answer, with no term decoded. */
import type * as RDF from '@rdfjs/types'
import { XSD_STRING } from '../../model/well-known.js'
import { equalValues, toTerm, type Value } from '../../model/xsd/index.js'
import { isNumeric } from '../../model/xsd/value.js'
import type { TermId } from '../../storage/snapshot.js'
import type { FunctionContext } from '../functions/call.js'
import { orderOf } from '../functions/operators.js'
import type { FunctionName } from '../functions/signatures.js'
import { type Operand, operandAt, UNBOUND } from '../runtime/batch.js'
import { compareMagnitudes, Shape } from '../runtime/terms/magnitudes.js'
import type { TermTable } from '../runtime/terms/term-table.js'
import type { Test } from './types.js'

/** Which outcomes each operator accepts: less, equal, greater. */
const ORDERINGS = new Map<FunctionName, readonly [boolean, boolean, boolean]>([
  ['<', [true, false, false]],
  ['<=', [true, true, false]],
  ['>', [false, false, true]],
  ['>=', [false, true, true]],
])

const TERM_TYPES = new Map<FunctionName, RDF.Term['termType']>([
  ['isIRI', 'NamedNode'],
  ['isBlank', 'BlankNode'],
  ['isLiteral', 'Literal'],
  ['isTRIPLE', 'Quad'],
])

const ID_TESTS = new Set<FunctionName>([
  ...ORDERINGS.keys(),
  ...TERM_TYPES.keys(),
  '=',
  '!=',
  'sameTerm',
  'bound',
])

export function hasIdTest(name: FunctionName): boolean {
  return ID_TESTS.has(name)
}

export function idTest(
  name: FunctionName,
  [left, right]: readonly Operand[],
  terms: TermTable,
  context: FunctionContext,
): Test {
  if (name === 'bound') return (batch, row) => operandAt(batch, left, row) !== UNBOUND
  const termType = TERM_TYPES.get(name)
  if (termType !== undefined) {
    return (batch, row) => {
      const id = operandAt(batch, left, row)
      return id === UNBOUND ? undefined : terms.termType(id) === termType
    }
  }
  const compare = comparisonOf(name, right, terms, context)
  return (batch, row) => {
    const leftId = operandAt(batch, left, row)
    const rightId = operandAt(batch, right, row)
    return leftId === UNBOUND || rightId === UNBOUND ? undefined : compare(leftId, rightId)
  }
}

type Comparison = (left: TermId, right: TermId) => boolean | undefined

function comparisonOf(
  name: FunctionName,
  right: Operand,
  terms: TermTable,
  context: FunctionContext,
): Comparison {
  if (name === 'sameTerm') return (leftId, rightId) => leftId === rightId
  const accepted = ORDERINGS.get(name)
  if (accepted === undefined) {
    const byId = right.id !== undefined && right.id !== UNBOUND && isResource(right.id, terms)
    const wanted = name === '='
    if (byId) return (leftId, rightId) => (leftId === rightId) === wanted
    if (wanted) return (leftId, rightId) => areEqual(leftId, rightId, terms)
    return (leftId, rightId) => negate(areEqual(leftId, rightId, terms))
  }
  const [less, equal, greater] = accepted
  const compareQuickly = quickComparison(right, terms)
  return (leftId, rightId) => {
    let order: number | undefined = compareQuickly(leftId, rightId)
    if (Number.isNaN(order)) {
      order = orderOf(valueOf(leftId, terms), valueOf(rightId, terms), context)
    }
    if (order === undefined) return undefined
    return order < 0 ? less : order > 0 ? greater : order === 0 && equal
  }
}

/** `compareQuickly`, with what it needs of a constant worked out once. */
function quickComparison(
  { id }: Operand,
  terms: TermTable,
): (left: TermId, right: TermId) => number {
  if (id === undefined) return (left, right) => terms.compareQuickly(left, right)
  const rightShape = terms.shape(id)
  if (rightShape === Shape.OTHER) return () => NaN
  const magnitude = terms.magnitude(id)
  return left => {
    const shape = terms.shape(left)
    if (shape === Shape.OTHER) return NaN
    return compareMagnitudes(shape, terms.magnitude(left), rightShape, magnitude)
  }
}

function isResource(id: TermId, terms: TermTable): boolean {
  const termType = terms.termType(id)
  return termType === 'NamedNode' || termType === 'BlankNode'
}

function areEqual(left: TermId, right: TermId, terms: TermTable): boolean | undefined {
  if (isResource(right, terms)) return left === right
  // Only NaN differs from itself, also inside a triple term.
  if (left === right && terms.shape(left) === Shape.OTHER && terms.termType(left) !== 'Quad')
    return true
  const order = terms.compareQuickly(left, right)
  return Number.isNaN(order)
    ? equalValues(valueOf(left, terms), valueOf(right, terms))
    : order === 0
}

function valueOf(bound: TermId, terms: TermTable): Value {
  return terms.value(bound) as Value
}

export function negate(truth: boolean | undefined): boolean | undefined {
  return truth === undefined ? undefined : !truth
}

/**
 * IN with a list of constants. IRIs and strings are found by id and integers by value, so a long
 * list costs no more than a short one. Only what that leaves open is compared one by one.
 */
export function memberTest(needle: Operand, list: readonly TermId[], terms: TermTable): Test {
  const iris = new Set<TermId>()
  const strings = new Set<TermId>()
  const integers = new Map<number, TermId>()
  const others = new Set<TermId>()
  for (const id of list) {
    const term = terms.term(id)
    if (term.termType === 'NamedNode') iris.add(id)
    else if (isSimpleLiteral(term)) strings.add(id)
    else if (terms.shape(id) === Shape.INTEGER) integers.set(terms.magnitude(id), id)
    else others.add(id)
  }
  const literals = [...strings, ...integers.values(), ...others]
  // One string or integer stands for all: each gives the same answer to what equals none of them.
  const [someString] = strings
  const [someInteger] = integers.values()
  const representatives = [someString, someInteger, ...others].filter(id => id !== undefined)

  return (batch, row) => {
    const id = operandAt(batch, needle, row)
    if (id === UNBOUND) return list.length === 0 ? false : undefined
    if (iris.has(id) || strings.has(id)) return true
    if (literals.length === 0) return false
    const value = valueOf(id, terms)
    if (value.kind === 'integer' && integers.has(Number(value.value))) return true
    // 1.0 equals 1, and an xsd:token equals the string with its text.
    const mayEqualAny =
      value.kind === 'string'
        ? !isSimpleLiteral(toTerm(value))
        : isNumeric(value) && value.kind !== 'integer'
    let failed = false
    for (const candidate of mayEqualAny ? literals : representatives) {
      const equal = areEqual(id, candidate, terms)
      if (equal) return true
      failed ||= equal === undefined
    }
    return failed ? undefined : false
  }
}

function isSimpleLiteral(term: RDF.Term): boolean {
  return term.termType === 'Literal' && XSD_STRING.equals(term.datatype)
}
