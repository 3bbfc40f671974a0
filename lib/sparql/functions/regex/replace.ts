import { type FunctionContext, reserveText } from '../call.js'
import type { Matching } from './long-match.js'
import type { Regex, Template } from './regex.js'

const TOKEN = /\\([\\$])|\$(\d+)|[^\\$]+/y

/** Pieces are joined in batches, since each one that is kept apart costs more than its text. */
const PIECES_PER_BATCH = 4096

/** Reads the replacement of `fn:replace`. Gives nothing for a stray `$` or backslash. */
export function parseReplacement(text: string, regex: Regex): Template | undefined {
  if (regex.isLiteral) return [text]
  const template: (string | number)[] = []
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length;) {
    const match = TOKEN.exec(text)
    if (match === null) return undefined
    const [token, escaped, digits] = match
    if (digits) template.push(...groupReference(digits, regex.groupCount))
    else template.push(escaped || token)
  }
  return template
}

/** Takes as many digits as still name a group, or 1 to 9. A group that is not there is empty. */
function groupReference(digits: string, groupCount: number): Template {
  let number = 0
  let taken = 0
  for (; taken < digits.length; taken++) {
    const longer = number * 10 + Number(digits[taken])
    if (longer > Math.max(groupCount, 9)) break
    number = longer
  }
  return [number > groupCount ? '' : number, digits.slice(taken)]
}

export function replacing(
  text: string,
  regex: Regex,
  template: Template,
  context: FunctionContext,
): Matching<string> {
  return {
    regex,
    text,
    here: allowance => replaceAll(text, regex, template, context, allowance),
    async apart(worker) {
      let result = ''
      for await (const page of worker.replaced(regex.searchIn(text), template)) {
        reserveText(result.length + page.length, context)
        result += page
      }
      return result
    },
  }
}

export function replaceAll(
  text: string,
  regex: Regex,
  template: Template,
  context: FunctionContext,
  allowance: number,
): string {
  let result = ''
  let pieces: string[] = []
  function flush(): void {
    reserveText(
      pieces.reduce((length, piece) => length + piece.length, result.length),
      context,
    )
    result += pieces.join('')
    pieces = []
  }

  let copied = 0
  regex.forEachMatch(text, template, allowance, (start, end, group) => {
    pieces.push(text.slice(copied, start))
    for (const part of template) pieces.push(typeof part === 'string' ? part : group(part))
    copied = end
    if (pieces.length >= PIECES_PER_BATCH) {
      context.checkDeadline()
      flush()
    }
  })
  context.checkDeadline()
  pieces.push(text.slice(copied))
  flush()
  return result
}
