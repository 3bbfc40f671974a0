import { booleanValue, isText, type Value } from '../../model/xsd/value.js'
import { type Implementations, type Call, type FunctionContext } from './call.js'
import { longMatch } from './regex/long-match.js'
import { compileRegex, Regex } from './regex/regex.js'
import { parseReplacement, replaceAll } from './regex/replace.js'
import type { Template } from './regex/search.js'
import { textLike } from './strings.js'

/** Caches the last pattern, since most calls give the same one for every row. */
function regexSource(
  context: FunctionContext,
): (pattern: Value, flags?: Value) => Regex | undefined {
  let last: { pattern: string; flags: string; regex: Regex | undefined } | undefined
  return (pattern, flags) => {
    if (pattern.kind !== 'string' || (flags && flags.kind !== 'string')) return undefined
    const letters = flags?.value ?? ''
    if (last?.pattern !== pattern.value || last.flags !== letters) {
      context.checkDeadline()
      const compiled = compileRegex(pattern.value, letters)
      const regex = compiled instanceof Regex ? compiled : undefined
      last = { pattern: pattern.value, flags: letters, regex }
    }
    return last.regex
  }
}

/** Whether a regular expression matches a text, at one place in a query. */
function tester(context: FunctionContext): (regex: Regex, text: string) => boolean {
  const longCall = context.longCall()
  return (regex, text) => {
    if (regex.isQuickOn(text)) return regex.test(text, Infinity)
    const run = (allowance: number): boolean => regex.test(text, allowance)
    return longCall(longMatch({ regex, text, run }, context))
  }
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
  const longCall = context.longCall()
  let last: { regex: Regex; replacement: string; template: Template | undefined } | undefined
  return ([text, pattern, replacement, flags]) => {
    const regex = regexFor(pattern, flags)
    if (regex === undefined || !isText(text) || replacement.kind !== 'string') return undefined
    if (last?.regex !== regex || last.replacement !== replacement.value) {
      const template = parseReplacement(replacement.value, regex)
      last = { regex, replacement: replacement.value, template }
    }
    const { template } = last
    if (template === undefined || regex.matchesEmptyText) return undefined
    const run = (allowance: number): string =>
      replaceAll(text.value, regex, template, context, allowance)
    const replaced = regex.isQuickToReplace(text.value, template)
      ? run(Infinity)
      : longCall(longMatch({ regex, text: text.value, template, run }, context))
    return textLike(text, replaced)
  }
}

export const PATTERN_FUNCTIONS = {
  regex: createRegex,
  replace: createReplace,
} satisfies Implementations
