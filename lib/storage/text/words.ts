// The rules by which text becomes words. A change to them needs a new RULES in segments.ts.

/** Thai, Lao, Myanmar, Khmer, kana, Han and Hangul, in which a word may start at any character. */
const UNSPACED =
  '\\u0e00-\\u0eff\\u1000-\\u109f\\u1780-\\u17ff\\u3005-\\u9fff\\uac00-\\ud7af\\u{20000}-\\u{3ffff}'
const UNSPACED_RUN = new RegExp(`[${UNSPACED}]+`, 'gu')
const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`, 'u')

/** Stands between the parts of a camelCase word. */
const HUMP = '\0'
const HUMP_PLACE = /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu
/** Anything longer is more likely Base64 than a name. */
const LONGEST_CAMEL_CASE = 96

const PRINTABLE_ASCII = /^[ -~]*$/
/** `™` would otherwise become the last two letters of a word. */
const FALSE_LETTERS = /[\0™℠]/g
/** These part words, except in Khmer and the like, where nobody types them into a search. */
const INVISIBLE_SPACES = new RegExp(`(?<![${UNSPACED}])[\\u200b\\ufeff]`, 'gu')
/** Curly ones, and the like signs of transliterations, as in Qurʾān. */
const APOSTROPHES = /[‘’ʹ-ʿ]/g
/** Normalising a run of marks takes quadratic time, and no script needs more (UAX #15 §13). */
const TOO_MANY_MARKS = /(\p{M}{30})\p{M}+/gu
/**
 * Accents, Hebrew points, Arabic vowel signs, and invisible characters. The marks of other
 * scripts are letters, as are those of й, ў and ї.
 */
const IGNORED = new RegExp(
  [
    '(?<![иуИУ])\\u0306',
    '(?<![іІ])\\u0308',
    '(?!\\u0306|\\u0308)[\\u0300-\\u036f]',
    '(?=\\p{M})[\\u0590-\\u0670\\u1ab0-\\u1aff]',
    '[\\u1dc0-\\u1dff]',
    '\\u0640',
    '\\p{DI}',
  ].join('|'),
  'gu',
)

/** Letters that Unicode does not decompose. */
const SPELLINGS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ŧ: 't',
  ı: 'i',
  ς: 'σ',
  // Persian and Arabic keyboards give different characters for these.
  '\u06cc': '\u064a',
  '\u06a9': '\u0643',
}
const RESPELLED = new RegExp(`[${Object.keys(SPELLINGS).join('')}]`, 'g')

const WORD = /[\p{L}\p{N}][\p{L}\p{N}\p{M}\0]*(?:'[\p{L}\p{N}][\p{L}\p{N}\p{M}\0]*)*/gu
const ASCII_WORD = /[a-z0-9\0]+(?:'[a-z0-9\0]+)*/g

/** Below this, a word has only humps and apostrophes. */
const FIRST_DIGIT = 0x30

/** In characters: about a millisecond of work. */
const PIECE_LENGTH = 8192
const PIECE_END = /[\s\p{P}]/u

/**
 * The words of a text, without case and accents. A run of an unspaced script counts as one, and so
 * do words that an apostrophe joins.
 */
export function wordsOf(text: string): string[] {
  if (PRINTABLE_ASCII.test(text)) {
    const marked = /[a-zA-Z][A-Z]/.test(text) ? text.replace(HUMP_PLACE, HUMP) : text
    return marked.toLowerCase().match(ASCII_WORD) ?? []
  }
  const folded = text
    .replace(FALSE_LETTERS, ' ')
    .replace(INVISIBLE_SPACES, ' ')
    .replace(TOO_MANY_MARKS, '$1')
    .normalize('NFKD')
    .replace(APOSTROPHES, "'")
    .replace(IGNORED, '')
    .replace(HUMP_PLACE, HUMP)
    .toLowerCase()
    .replace(RESPELLED, letter => SPELLINGS[letter])
    .normalize('NFC')
  return folded.replace(UNSPACED_RUN, ' $& ').match(WORD) ?? []
}

/** Cuts a long text, between words unless one is endless, so that work on it can pause. */
export function piecesOf(text: string): string[] {
  const pieces: string[] = []
  let start = 0
  while (text.length - start > PIECE_LENGTH) {
    const from = start + PIECE_LENGTH
    const offset = text.slice(from, from + PIECE_LENGTH).search(PIECE_END)
    const end = from + (offset < 0 ? PIECE_LENGTH : offset)
    pieces.push(text.slice(start, end))
    start = end
  }
  pieces.push(text.slice(start))
  return pieces
}

export function isUnspaced(word: string): boolean {
  return word.charCodeAt(0) >= 0x0e00 && STARTS_UNSPACED.test(word)
}

/** A word as it is searched for: `o'brien` is `o` and `brien`. */
export function partsOf(word: string): string[] {
  return withoutHumps(word).split("'")
}

function withoutHumps(word: string): string {
  return word.includes(HUMP) ? word.replaceAll(HUMP, '') : word
}

/**
 * What a word is found by: `hasPartOf` also by `has`, `part`, `partof` and `of`, and `o'brien` by
 * `o`, `brien` and `obrien`.
 */
export function formsOf(word: string): string[] {
  if (word.includes("'")) return [...word.split("'").flatMap(formsOf), partsOf(word).join('')]
  if (!word.includes(HUMP) || word.length > LONGEST_CAMEL_CASE) return [withoutHumps(word)]
  const parts = word.split(HUMP)
  return parts.slice(0, -1).concat(parts.map((_, at) => parts.slice(at).join('')))
}

/** The number and a hash of a text's letters and digits. Texts that fold alike have the same. */
export class Letters {
  count = 0
  hash = 0x811c9dc5

  add(words: readonly string[]): this {
    let { count, hash } = this
    for (const word of words) {
      for (let at = 0; at < word.length; at++) {
        const code = word.charCodeAt(at)
        if (code < FIRST_DIGIT) continue
        count++
        hash = mixed(hash, code)
      }
    }
    this.count = count
    this.hash = hash >>> 0
    return this
  }
}

export function mixed(hash: number, code: number): number {
  const product = Math.imul(hash ^ code, 0x9e3779b1)
  return product ^ (product >>> 15)
}
