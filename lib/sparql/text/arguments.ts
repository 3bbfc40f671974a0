import type * as RDF from '@rdfjs/types'
import { toValue } from '../../model/xsd/index.js'
import { checkQueryLength, isText, TextQuery } from '../../storage/text/query.js'
import { quoted, RdfError } from '../../support/errors.js'
import type { WarningListener } from '../../support/warnings.js'
import { malformed } from './calls.js'

/** A phrase in quotes with what clings to it, or what lies between spaces. */
const LUCENE_PART = /[-+!(]*"[^"]+"\S*|\S+/g
const FUZZINESS_OR_BOOST = /[~^][\d.]*$/
const INNER_WILDCARD = /[*?][\p{L}\p{N}]/u
/** `label:cat`, but not a time or a URL. */
const FIELD = /^[-+!(]*\p{L}\w*:[^/]/u
const RANGE = /(?<!\S)[[{]\S+ TO \S+[\]}]/
/** Each is a search of its own. */
const MOST_CLAUSES = 256

/** What lies between two ORs. */
export interface Alternative {
  readonly wanted: TextQuery
  readonly unwanted: readonly TextQuery[]
}

export interface TextArguments {
  readonly properties: readonly RDF.Term[]
  readonly alternatives: readonly Alternative[]
  readonly limit: number
  readonly languages?: readonly string[]
}

/** Reads `property* "words" limit? "lang:xx"?`. */
export function textArguments(
  terms: readonly RDF.Term[],
  onWarning?: WarningListener,
): TextArguments {
  const textAt = terms.findIndex(({ termType }) => termType !== 'NamedNode')
  const text = terms[textAt]
  if (text === undefined) throw malformed('has no words to search for')
  if (!isText(text)) throw malformed(`needs its words as a string, not ${described(text)}`)
  checkQueryLength(text.value, 'INVALID_QUERY')
  let limit: number | undefined
  let language: string | undefined
  for (const term of terms.slice(textAt + 1)) {
    if (limit === undefined && toValue(term).kind === 'integer' && Number(term.value) >= 0) {
      limit = Number(term.value)
    } else if (language === undefined && isText(term) && /^lang:./.test(term.value)) {
      language = languageRangeOf(term.value.slice('lang:'.length))
    } else {
      throw malformed(`cannot take ${described(term)} after its words`)
    }
  }
  language = text.language || language
  return {
    properties: terms.slice(0, textAt),
    alternatives: alternativesOf(text.value, onWarning),
    limit: limit ?? Infinity,
    languages: language === undefined ? undefined : [language],
  }
}

/** Skosmos writes `lang:en*` for English of any region. */
function languageRangeOf(pattern: string): string {
  return pattern === 'none' ? '' : pattern.replace(/(?<=\w)-?\*$/, '')
}

function described({ termType, value }: RDF.Term): string {
  return termType === 'Literal' ? quoted(value) : `the ${termType} ${quoted(value)}`
}

/** Reads Lucene's operators. Words with none between them must all be there. */
function alternativesOf(text: string, onWarning?: WarningListener): Alternative[] {
  const parts = text.match(LUCENE_PART) ?? []
  const clauses = [{ wanted: [] as string[], unwanted: [] as string[] }]
  let count = 1
  for (let at = 0; at < parts.length; at++) {
    const { wanted, unwanted } = clauses[clauses.length - 1]
    const operator = at < parts.length - 1 ? parts[at] : undefined
    if (at > 0 && (operator === 'AND' || operator === '&&')) continue
    if (at > 0 && (operator === 'OR' || operator === '||')) {
      clauses.push({ wanted: [], unwanted: [] })
    } else if (operator === 'NOT' || /^[-!][\p{L}"(]/u.test(parts[at])) {
      unwanted.push(parts[operator === 'NOT' ? ++at : at])
    } else {
      wanted.push(parts[at].replace(FUZZINESS_OR_BOOST, ''))
      continue
    }
    if (++count > MOST_CLAUSES) throw malformed(`takes at most ${MOST_CLAUSES} ORs and NOTs`)
  }
  const isIgnored = (part: string): boolean =>
    [FUZZINESS_OR_BOOST, INNER_WILDCARD, FIELD].some(syntax => syntax.test(part)) ||
    (count > 1 && /^[-+!]?\(/.test(part))
  const ignored = parts.find(isIgnored) ?? RANGE.exec(text)?.[0]
  if (ignored !== undefined) {
    const message = `text:query ignores the syntax in ${quoted(ignored)}. It knows quotes, a final *, AND, OR and NOT`
    onWarning?.(new RdfError('UNSUPPORTED_FEATURE', message))
  }
  return clauses.map(({ wanted, unwanted }) => ({
    wanted: new TextQuery(wanted.join(' ')),
    unwanted: unwanted.map(part => new TextQuery(`"${part.replaceAll('"', '')}"`)),
  }))
}
