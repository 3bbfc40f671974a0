import type { PlanNode } from '../../../sparql/options.js'
import { h } from '../dom.js'

interface PlanLine {
  readonly node: PlanNode
  readonly depth: number
}

/** The operators as an indented table, each with the rows that it was expected to give, and gave. */
export function planView(plan: PlanNode): HTMLElement {
  const lines = linesOf(plan, 0)
  const most = lines.reduce((rows, { node }) => Math.max(rows, node.actualRows), 1)
  const headings = ['Operator', 'Expected', 'Rows'].map(name => h('th', { scope: 'col' }, name))
  const table = h(
    'table',
    {},
    h('thead', {}, h('tr', {}, headings)),
    h(
      'tbody',
      {},
      lines.map(line => rowOf(line, most)),
    ),
  )
  return h('div', { class: 'plan', tabindex: 0, role: 'group', 'aria-label': 'Query plan' }, table)
}

function linesOf(node: PlanNode, depth: number): PlanLine[] {
  return [{ node, depth }, ...node.children.flatMap(child => linesOf(child, depth + 1))]
}

function rowOf({ node, depth }: PlanLine, most: number): HTMLElement {
  const detail = node.detail && h('code', {}, node.detail)
  const row = h(
    'tr',
    {},
    h('td', {}, h('strong', {}, node.operator), ' ', detail),
    h('td', {}, rowCount(node.estimatedRows)),
    h('td', {}, rowCount(node.actualRows)),
  )
  row.style.setProperty('--depth', String(depth))
  row.style.setProperty('--share', `${(100 * node.actualRows) / most}%`)
  return row
}

function rowCount(rows: number): string {
  return Math.round(rows).toLocaleString('en-US')
}
