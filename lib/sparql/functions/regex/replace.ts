import { type FunctionContext, reserveText } from '../call.js'
import type { Regex } from './regex.js'
import type { Template } from './search.js'

const TOKEN = /\\([\\$])|\$(\d+)|[^\\$]+/y
/** In characters. A replacement this small is too quick to be worth reading the clock. */
const LITTLE_WORK = 512

/** Reads the replacement of `fn:replace`. Gives nothing for a stray `$` or backslash. */
export function parseReplacement(
  text: string,
  regex: Pick<Regex, 'isLiteral' | 'groupCount'>,
): Template | undefined {
  if (regex.isLiteral || text === '') return [text]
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

export function replaceAll(
  text: string,
  regex: Regex,
  template: Template,
  context: FunctionContext,
  allowance: number,
): string {
  let result = ''
  regex.replace(text, template, allowance, page => {
    if (text.length * template.length + page.length > LITTLE_WORK) context.checkDeadline()
    reserveText(result.length + page.length, context)
    result += page
  })
  return result
}
