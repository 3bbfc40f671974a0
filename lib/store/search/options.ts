import type * as RDF from '@rdfjs/types'
import { isTerm, NamedNode } from '../../model/terms.js'
import { checkQueryLength } from '../../storage/text/query.js'
import { RdfError, throwIfAborted } from '../../support/errors.js'
import { checkSpelling, type OptionNames } from '../../support/option-spelling.js'
import { invalidOption } from '../../support/options.js'
import { checkCallOptions } from '../checks.js'
import type { SearchOptions } from '../store.js'

const SEARCH_OPTIONS: OptionNames<SearchOptions> = {
  predicates: true,
  language: true,
  limit: true,
  signal: true,
}

export interface SearchSettings {
  readonly predicates?: readonly RDF.NamedNode[]
  readonly languages?: readonly string[]
  readonly limit: number
  readonly signal?: AbortSignal
}

export function searchSettings(text: string, options: SearchOptions = {}): SearchSettings {
  if (typeof text !== 'string') {
    throw new RdfError('INVALID_ARGUMENT', `search() takes a string, not ${typeof text}`)
  }
  checkQueryLength(text, 'INVALID_ARGUMENT')
  checkCallOptions(options)
  checkSpelling('search()', options, SEARCH_OPTIONS)
  const { predicates, language, limit = Infinity, signal } = options
  throwIfAborted(signal)
  if (limit !== Infinity && !(Number.isInteger(limit) && limit >= 0)) {
    throw invalidOption('limit', 'must be a whole number, 0 or more')
  }
  const languages = language === undefined ? undefined : [language].flat()
  if (languages?.some(range => typeof range !== 'string')) {
    throw invalidOption('language', "must be a language such as 'en', or an array of them")
  }
  return { predicates: predicatesOf(predicates), languages, limit, signal }
}

function predicatesOf(option: SearchOptions['predicates']): RDF.NamedNode[] | undefined {
  if (option === undefined) return undefined
  const iris = [option].flat().map((predicate: unknown) => {
    if (typeof predicate === 'string') return predicate
    if (isTerm(predicate) && predicate.termType === 'NamedNode') return predicate.value
    throw invalidOption('predicates', 'must be an array of named nodes or IRIs')
  })
  return [...new Set(iris)].map(iri => new NamedNode(iri))
}
