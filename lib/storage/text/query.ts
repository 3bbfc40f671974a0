import type * as RDF from '@rdfjs/types'
import { XSD_NS } from '../../model/well-known.js'
import { RdfError } from '../../support/errors.js'
import type { SyncWork } from '../../support/work.js'
import { lengthClassOf, lengthOfClass } from './keys.js'
import { formsOf, isUnspaced, Letters, partsOf, piecesOf, wordsOf } from './words.js'

const STRING_TYPES = new Set(['string', 'normalizedString', 'token'].map(name => XSD_NS + name))

/** A phrase in quotes, or what lies between spaces. */
const QUERY_PART = /"([^"]+)"|[^\s"]+/g

/** In characters. No URL that Node accepts by default holds more. */
const LONGEST_QUERY = 16_384

export const EXACT_SCORE = 1

/** One word to find. */
export interface QueryWord {
  readonly text: string
  /** `unfinished` is for the last word, which ranks higher where it is found whole. */
  readonly match: 'whole' | 'unfinished' | 'prefix' | 'anywhere'
}

/** How well a literal matches. Equal scores are ordered by the hash of its letters. */
export interface Rank {
  readonly score: number
  readonly hash: number
}

export function isText(term: RDF.Term): term is RDF.Literal {
  if (term.termType !== 'Literal') return false
  return term.language !== '' || STRING_TYPES.has(term.datatype.value)
}

export function checkQueryLength(text: string, code: 'INVALID_ARGUMENT' | 'INVALID_QUERY'): void {
  if (text.length <= LONGEST_QUERY) return
  throw new RdfError(code, `A search takes at most ${LONGEST_QUERY} characters, not ${text.length}`)
}

/**
 * What someone typed. A score depends on nothing but this and the literal, so that neither other
 * data nor the state of the index can change it.
 */
export class TextQuery {
  readonly words: readonly QueryWord[]
  readonly letters = new Letters()
  readonly #text: string
  readonly #lowerCase: string
  readonly #phrases: (readonly QueryWord[])[] = []

  constructor(text: string) {
    const words: QueryWord[] = []
    let endsInPhrase = false
    for (const [part, phrase] of text.matchAll(QUERY_PART)) {
      const found = wordsOf(part)
        .flatMap(partsOf)
        .map((text): QueryWord => ({ text, match: isUnspaced(text) ? 'anywhere' : 'whole' }))
      if (found.length === 0) continue
      endsInPhrase = phrase !== undefined
      if (endsInPhrase && found.length > 1) this.#phrases.push(found)
      if (/\*"?$/.test(part)) loosenLast(found, 'prefix')
      for (const word of found) words.push(word)
    }
    if (!endsInPhrase) loosenLast(words, 'unfinished')
    this.#text = text.trim()
    this.#lowerCase = this.#text.toLowerCase()
    this.letters.add(words.map(word => word.text))
    this.words = [...new Map(words.map(word => [`${word.match} ${word.text}`, word])).values()]
  }

  /** A text in which the last word is only begun counts as twice as long. */
  scoreFor(lengthClass: number, isWhole: boolean): number {
    const length = lengthOfClass(lengthClass)
    const { count } = this.letters
    return count / (count + (isWhole ? length : 2 * length + 0.5))
  }

  /** Orders texts that fold alike: 2 if spelled as the query, 1 if so but for case, or else 0. */
  likeness(text: string): number {
    if (text === this.#text) return 2
    return text.length === this.#lowerCase.length && text.toLowerCase() === this.#lowerCase ? 1 : 0
  }

  /** Undefined unless the text has all the words and phrases. */
  *rank(text: string): SyncWork<Rank | undefined> {
    const letters = new Letters()
    let missing = this.words
    let phrases = this.#phrases
    let isBegun = false
    let before: string[] = []
    for (const piece of piecesOf(text)) {
      if (letters.count > 0) yield
      const words = wordsOf(piece)
      const forms = words.flatMap(formsOf)
      letters.add(words)
      missing = missing.filter(word => !forms.some(form => fits(word, form)))
      isBegun ||= missing.some(
        word => word.match === 'unfinished' && forms.some(form => form.startsWith(word.text)),
      )
      if (phrases.length === 0) continue
      const stretch = before.concat(words.flatMap(partsOf))
      phrases = phrases.filter(phrase => !hasPhrase(stretch, phrase))
      before = stretch.slice(-Math.max(1, ...phrases.map(phrase => phrase.length)))
    }
    if (phrases.length > 0 || missing.length > (isBegun ? 1 : 0)) return undefined
    const isWhole = missing.length === 0
    if (!isWhole && missing[0].match !== 'unfinished') return undefined
    const { count, hash } = letters
    const isExact = isWhole && count === this.letters.count && hash === this.letters.hash
    return { score: isExact ? EXACT_SCORE : this.scoreFor(lengthClassOf(count), isWhole), hash }
  }
}

function loosenLast(words: QueryWord[], match: QueryWord['match']): void {
  const last = words.at(-1)
  if (last?.match === 'whole') words[words.length - 1] = { text: last.text, match }
}

function fits({ text, match }: QueryWord, form: string): boolean {
  if (match === 'anywhere') return form.includes(text)
  return match === 'prefix' ? form.startsWith(text) : form === text
}

function hasPhrase(words: readonly string[], phrase: readonly QueryWord[]): boolean {
  return words.some((_, start) => phrase.every((word, at) => fits(word, words[start + at] ?? '')))
}
