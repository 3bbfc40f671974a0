/** Tests that ids alone can mostly answer, with no term decoded. */
import type * as RDF from '@rdfjs/types'
import { XSD_STRING } from '../../model/well-known.js'
import { equalValues, toTerm, type Value } from '../../model/xsd/index.js'
import { isNumeric } from '../../model/xsd/value.js'
import type { TermId } from '../../storage/snapshot.js'
import type { FunctionContext } from '../functions/call.js'
import type { FunctionName } from '../functions/signatures.js'
import { type Operand, operandAt, UNBOUND } from '../runtime/batch.js'
import { Shape } from '../runtime/terms/magnitudes.js'
import type { TermTable } from '../runtime/terms/term-table.js'
import { comparisonTest, isComparison, isResource } from './comparisons.js'
import type { Test } from './types.js'

const TERM_TYPES = new Map<FunctionName, RDF.Term['termType']>([
  ['isIRI', 'NamedNode'],
  ['isBlank', 'BlankNode'],
  ['isLiteral', 'Literal'],
  ['isTRIPLE', 'Quad'],
])

export function hasIdTest(name: FunctionName): boolean {
  return isComparison(name) || TERM_TYPES.has(name) || name === 'sameTerm' || name === 'bound'
}

export function idTest(
  name: FunctionName,
  operands: readonly Operand[],
  terms: TermTable,
  context: FunctionContext,
): Test {
  if (isComparison(name)) return comparisonTest(name, operands, terms, context)
  const [left, right] = operands
  if (name === 'bound') return (batch, row) => operandAt(batch, left, row) !== UNBOUND
  const termType = TERM_TYPES.get(name)
  if (termType !== undefined) {
    return (batch, row) => {
      const id = operandAt(batch, left, row)
      return id === UNBOUND ? undefined : terms.termType(id) === termType
    }
  }
  return (batch, row) => {
    const leftId = operandAt(batch, left, row)
    const rightId = operandAt(batch, right, row)
    return leftId === UNBOUND || rightId === UNBOUND ? undefined : leftId === rightId
  }
}

function areEqual(left: TermId, right: TermId, terms: TermTable): boolean | undefined {
  if (isResource(right, terms)) return left === right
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
