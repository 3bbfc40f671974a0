import { booleanValue, isText, type Value } from '../../model/xsd/value.js'
import { type BuiltIns, type Call, type FunctionContext } from './call.js'
import { longMatch, type Matching } from './regex/long-match.js'
import { compileRegex, type Regex } from './regex/regex.js'
import { parseReplacement, replaceAll, replacing } from './regex/replace.js'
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

/** Whether a regular expression matches a text, at one place in a query. */
function tester(context: FunctionContext): (regex: Regex, text: string) => boolean {
  const longCall = context.longCall()
  const testAtLength = (regex: Regex, text: string): boolean => {
    const matching: Matching<boolean> = {
      regex,
      text,
      here: allowance => regex.test(text, allowance),
      apart: worker => worker.hasMatch(regex.searchIn(text)),
    }
    return longCall(longMatch(matching, context))
  }
  return (regex, text) =>
    regex.isQuickOn(text) ? regex.test(text, Infinity) : testAtLength(regex, text)
}

function createRegex(context: FunctionContext): Call {
  const regexFor = regexSource(context)
  const matches = tester(context)
  return args => {
    const text = args[0]
    const regex = regexFor(args[1], args.length > 2 ? args[2] : undefined)
    return regex && isText(text) ? booleanValue(matches(regex, text.value)) : undefined
  }
}

function createReplace(context: FunctionContext): Call {
  const regexFor = regexSource(context)
  const matches = tester(context)
  const longCall = context.longCall()
  return ([text, pattern, replacement, flags]) => {
    const regex = regexFor(pattern, flags)
    if (regex === undefined || !isText(text) || replacement.kind !== 'string') return undefined
    const template = parseReplacement(replacement.value, regex)
    if (template === undefined || matches(regex, '')) return undefined
    const replaced = regex.isQuickToReplace(text.value, template)
      ? replaceAll(text.value, regex, template, context, Infinity)
      : longCall(longMatch(replacing(text.value, regex, template, context), context))
    return textLike(text, replaced)
  }
}

export const PATTERN_FUNCTIONS: BuiltIns = {
  regex: { arity: [2, 3], create: createRegex },
  replace: { arity: [3, 4], create: createReplace },
}
