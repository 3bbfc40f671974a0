import { booleanValue, isText, type Value } from '../../model/xsd/value.js'
import { type BuiltIns, type Call, type FunctionContext } from './call.js'
import { compileRegex, type Regex } from './regex/regex.js'
import { parseReplacement, replaceAll } from './regex/replace.js'
import { textLike } from './strings.js'

/** Remembers the last pattern, since most calls give the same one for every row. */
function regexSource(
  context: FunctionContext,
): (pattern: Value, flags?: Value) => Regex | undefined {
  let last: { pattern: string; flags: string; regex: Regex | undefined } | undefined
  return (pattern, flags) => {
    if (pattern.kind !== 'string' || (flags && flags.kind !== 'string')) return undefined
    const letters = flags?.value ?? ''
    if (last?.pattern !== pattern.value || last.flags !== letters) {
      context.checkDeadline()
      last = { pattern: pattern.value, flags: letters, regex: compileRegex(pattern.value, letters) }
    }
    return last.regex
  }
}

function createRegex(context: FunctionContext): Call {
  const regexFor = regexSource(context)
  return args => {
    const text = args[0]
    const regex = regexFor(args[1], args.length > 2 ? args[2] : undefined)
    return regex && isText(text) ? booleanValue(regex.test(text.value, context)) : undefined
  }
}

function createReplace(context: FunctionContext): Call {
  const regexFor = regexSource(context)
  return ([text, pattern, replacement, flags]) => {
    const regex = regexFor(pattern, flags)
    if (regex === undefined || !isText(text) || replacement.kind !== 'string') return undefined
    const template = parseReplacement(replacement.value, regex)
    if (template === undefined || regex.test('', context)) return undefined
    return textLike(text, replaceAll(text.value, regex, template, context))
  }
}

export const PATTERN_FUNCTIONS: BuiltIns = {
  regex: { arity: [2, 3], create: createRegex },
  replace: { arity: [3, 4], create: createReplace },
}
