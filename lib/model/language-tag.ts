/** The grammar of RFC 5646 §2.1. */
const LANGUAGE = '(?:[a-z]{2,3}(?:-[a-z]{3}){0,3}|[a-z]{4,8})'
const SCRIPT = '(?:-[a-z]{4})?'
const REGION = '(?:-(?:[a-z]{2}|[0-9]{3}))?'
const VARIANTS = '(?:-(?:[a-z0-9]{5,8}|[0-9][a-z0-9]{3}))*'
const EXTENSIONS = '(?:-[a-wyz0-9](?:-[a-z0-9]{2,8})+)*'
const PRIVATE_USE = 'x(?:-[a-z0-9]{1,8})+'
const IRREGULAR =
  'en-gb-oed|sgn-(?:be-fr|be-nl|ch-de)|' +
  'i-(?:ami|bnn|default|enochian|hak|klingon|lux|mingo|navajo|pwn|tao|tay|tsu)'

const LANGUAGE_TAG = new RegExp(
  `^(?:${LANGUAGE}${SCRIPT}${REGION}${VARIANTS}${EXTENSIONS}(?:-${PRIVATE_USE})?|${PRIVATE_USE}|${IRREGULAR})$`,
  'i',
)

/** Far beyond any real tag, and short of what would overflow the matcher's stack. */
const LONGEST_TAG = 10_000

/** Whether text is a well-formed BCP 47 tag. Its subtags need not be registered. */
export function isLanguageTag(text: string): boolean {
  return typeof text === 'string' && text.length <= LONGEST_TAG && LANGUAGE_TAG.test(text)
}

/**
 * Whether a range covers a language tag: `de` covers `de` and `de-CH`, and `*` covers any tag (RFC
 * 4647 §3.3.1).
 */
export function matchesLanguage(tag: string, range: string): boolean {
  if (range === '*') return tag !== ''
  if (tag.length !== range.length && tag[range.length] !== '-') return false
  return tag.slice(0, range.length).toLowerCase() === range.toLowerCase()
}
