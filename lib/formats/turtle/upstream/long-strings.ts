import { detach } from '../../../support/detach.js'

/** The part of n3's lexer that replaces escapes. It gives null for a bad one. */
export interface Unescaper {
  _unescape(text: string, replacements: object): string | null
}

const SLICE_LENGTH = 16_384
/** A backslash that follows no other is sure to start an escape. */
const ESCAPE_START = /(?<!\\)\\/g

/**
 * n3 adds to its result once for each escape. Millions of such parts keep the garbage collector
 * busy for seconds, so a long string is unescaped in slices, each of which is made flat.
 */
export function unescapeInSlices(lexer: Unescaper): void {
  const unescape = lexer._unescape.bind(lexer)
  lexer._unescape = (text, replacements) => {
    if (text.length <= SLICE_LENGTH) return unescape(text, replacements)
    let result = ''
    for (let start = 0; start < text.length;) {
      ESCAPE_START.lastIndex = start + SLICE_LENGTH
      const end = ESCAPE_START.exec(text)?.index ?? text.length
      const slice = unescape(text.slice(start, end), replacements)
      if (slice === null) return null
      result += detach(slice)
      start = end
    }
    return result
  }
}
