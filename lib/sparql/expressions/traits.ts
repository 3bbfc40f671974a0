/** What can be told of an expression without evaluating it. */
import type * as RDF from '@rdfjs/types'
import { findDatatype } from '../../model/xsd/parse.js'
import { isNumericKind } from '../../model/xsd/value.js'
import type { Expression, Pattern } from '../algebra/algebra.js'
import { walk } from '../algebra/traverse.js'
import { type FunctionName, SIGNATURES } from '../functions/signatures.js'
import type { Execution } from '../runtime/execution.js'

export type CallExpression = Extract<Expression, { type: 'call' }>

const ARITHMETIC = new Set<FunctionName>(['+', '-', '*', '/'])

export function isArithmetic(expression: Expression): expression is CallExpression {
  return (
    expression.type === 'call' && expression.args.length === 2 && ARITHMETIC.has(expression.name)
  )
}

export function isNumericCast(expression: Expression): boolean {
  return expression.type === 'extension' && isNumericKind(findDatatype(expression.iri.value)?.kind)
}

/** Whether evaluating it twice may give two results. An extension function may do anything. */
export function isVolatileIn(root: Expression | Pattern, execution: Execution): boolean {
  let volatile = false
  walk(root, node => {
    if (node.type === 'call') volatile ||= SIGNATURES[node.name].volatile === true
    if (node.type === 'extension') {
      volatile ||= Object.hasOwn(execution.options.functions ?? {}, node.iri.value)
    }
  })
  return volatile
}

export function isConstant(expression: Expression, execution: Execution): boolean {
  return inputsOf(expression, 0, execution) !== undefined
}

/** The variable on which alone the result depends, if there is just one. */
export function soleVariableOf(
  expression: Expression,
  execution: Execution,
): RDF.Variable | undefined {
  return inputsOf(expression, 1, execution)?.[0]
}

/** The variables that decide the result. Nothing if there are over `most`, or if anything else does. */
function inputsOf(
  expression: Expression,
  most: number,
  execution: Execution,
): RDF.Variable[] | undefined {
  const variables: RDF.Variable[] = []
  let fits = true
  walk(expression, node => {
    if (node.type !== 'term') {
      fits &&= node.type === 'call' || node.type === 'extension'
    } else if (
      node.term.termType === 'Variable' &&
      !variables.some(seen => seen.equals(node.term))
    ) {
      fits &&= variables.push(node.term) <= most
    }
    return fits
  })
  return fits && !isVolatileIn(expression, execution) ? variables : undefined
}
