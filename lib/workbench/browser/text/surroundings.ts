import { ScratchpadError } from './expansion.js'
import { declarationsIn, declaredPrefixes } from './prefixes.js'
import type { Scratchpad } from './scratchpad.js'
import { declarationsAbove } from './steps.js'

export interface Insertion {
  readonly from: number
  readonly insert: string
}

/** The prefixes declared for a position, in its section or in those included above it. */
export function prefixesAt(pad: Scratchpad, position: number): Map<string, string> {
  try {
    const spans = declarationsAbove(pad, { from: position })
    return declaredPrefixes(spans.map(({ from, to }) => pad.text.slice(from, to)).join('\n'))
  } catch (error) {
    if (!(error instanceof ScratchpadError)) throw error
    // The broken include is reported elsewhere; the section's own prefixes still hold.
    return declaredPrefixes(pad.text.slice(pad.sectionAt(position).from, position))
  }
}

/** Declares a prefix for a position: after its section's first declarations, or before its code. */
export function declarationFor(
  pad: Scratchpad,
  position: number,
  [prefix, namespace]: readonly [string, string],
): Insertion {
  const tokens = pad.codeIn({ from: pad.sectionAt(position).from, to: position })
  const line = `PREFIX ${prefix}: <${namespace}>`
  const last = declarationsIn(tokens).at(-1)
  if (last) return { from: last.to, insert: `\n${line}` }
  return { from: tokens.at(0)?.from ?? position, insert: `${line}\n` }
}
