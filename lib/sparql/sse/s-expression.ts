/** An atom, already spelt, or a list. */
export type SExpression = string | SExpression[]

const LINE_WIDTH = 100
const INDENT = 2
/** Past this, deep nesting would make the text grow faster than the expression. */
const DEEPEST_INDENT = 60

/** Lays out an expression, breaking the lists that do not fit on a line. */
export function printSExpression(root: SExpression): string {
  let text = ''
  const open: { items: SExpression[]; next: number; indent: number }[] = []

  const begin = (expression: SExpression, indent: number): void => {
    const room = LINE_WIDTH - indent
    const line = oneLine(expression, room)
    if (line !== undefined || typeof expression === 'string') {
      text += line ?? (expression as string)
      return
    }
    const head = firstLine(expression, room)
    text += `(${head.join(' ')}`
    // The items of a list that has no operator line up under the first.
    const step = head.length > 0 ? INDENT : 1
    open.push({
      items: expression,
      next: head.length,
      indent: Math.min(indent + step, DEEPEST_INDENT),
    })
  }

  begin(root, 0)
  for (let list = open.at(-1); list; list = open.at(-1)) {
    if (list.next === list.items.length) {
      text += ')'
      open.pop()
      continue
    }
    if (list.next > 0) text += `\n${' '.repeat(list.indent)}`
    begin(list.items[list.next++], list.indent)
  }
  return text
}

function oneLine(expression: SExpression, room: number): string | undefined {
  if (typeof expression === 'string') return expression.length <= room ? expression : undefined
  let line = ''
  for (const item of expression) {
    const left = room - line.length - '()'.length
    const part = left > 0 ? oneLine(item, left) : undefined
    if (part === undefined) return undefined
    line += line === '' ? part : ` ${part}`
  }
  return `(${line})`
}

/** An operator and its settings: the atoms and plain lists that lead up to its operands. */
function firstLine(items: SExpression[], room: number): string[] {
  if (typeof items[0] !== 'string') return []
  const head = [items[0]]
  let left = room - items[0].length - '('.length
  for (let at = 1; at < items.length - 1 && !isOperation(items[at]); at++) {
    const part = oneLine(items[at], left - 1)
    if (part === undefined) break
    head.push(part)
    left -= part.length + 1
  }
  return head
}

function isOperation(expression: SExpression): boolean {
  if (typeof expression === 'string') return false
  const [first] = expression
  return typeof first === 'string' && /^[a-z]+$/i.test(first)
}
