import type { Prefixes } from '../../model/dataset.js'
import type { PlanNode } from '../options.js'
import type { Detail, Step } from '../runtime/step.js'
import { PatternPrinter } from '../sse/print-pattern.js'
import type { SExpression } from '../sse/s-expression.js'

const LONGEST_DETAIL = 300

/** A pipeline after its run: a node whose children are the steps, in the order that rows pass them. */
export function describePipeline(
  operator: string,
  steps: readonly Step[],
  prefixes: Readonly<Prefixes>,
): PlanNode {
  const children = steps.map(step => describeStep(step, prefixes))
  const { estimatedRows = 1, actualRows = 1 } = children.at(-1) ?? {}
  return { operator, estimatedRows, actualRows, children }
}

function describeStep(step: Step, prefixes: Readonly<Prefixes>): PlanNode {
  const branches = step.branches.map(({ steps }) => describePipeline('branch', steps, prefixes))
  const detail = step.detail && describeDetail(step.detail, prefixes)
  return {
    operator: step.operator,
    ...(detail ? { detail } : {}),
    estimatedRows: Math.round(Math.min(step.estimatedRows, Number.MAX_SAFE_INTEGER)),
    actualRows: step.actualRows,
    children: branches.length === 1 ? branches[0].children : branches,
  }
}

function describeDetail(detail: Detail, prefixes: Readonly<Prefixes>): string {
  if (typeof detail === 'string') return detail
  const printer = new PatternPrinter(prefixes)
  const parts = detail.flatMap((part): SExpression[] => {
    if (!('termType' in part)) {
      return [part.type === 'path' ? printer.pattern(part) : printer.expression(part)]
    }
    const isTriple = part.termType === 'Quad'
    return printer.terms(isTriple ? [part.subject, part.predicate, part.object] : [part])
  })
  const text = parts.map(onOneLine).join(' ')
  return text.length > LONGEST_DETAIL ? `${text.slice(0, LONGEST_DETAIL)}…` : text
}

function onOneLine(expression: SExpression): string {
  return typeof expression === 'string' ? expression : `(${expression.map(onOneLine).join(' ')})`
}
