import type * as RDF from '@rdfjs/types'
import { NamedNode, termKey } from '../../model/terms.js'
import { searchAnyStore } from '../../store/search/any-store.js'
import { valuesByNode } from './labels.js'
import { ownerOf, readableBy } from './owners.js'
import { distinct, type Reader } from './reader.js'
import { NAMES, XL_FORM, XL_LABELS } from './vocabulary.js'

/** A resource that has a page, and the statement by which it was found. */
export interface Result {
  readonly term: RDF.Term
  readonly match?: { subject: RDF.Term; predicate: RDF.Term; object: RDF.Literal }
}

export interface SearchSettings {
  /** The most statements to look at, among names and again among all text. */
  readonly limit: number
  readonly namesOnly: boolean
  readonly signal: AbortSignal
}

/** The resource with that IRI, then those with such a name, then those with such text anywhere. */
export async function findResources(
  reader: Reader,
  query: string,
  { limit, namesOnly, signal }: SearchSettings,
): Promise<{ results: Result[]; isPartial: boolean }> {
  if (query === '') return { results: [], isPartial: false }
  const names = await searchAnyStore(reader.data, query, { predicates: NAMES, limit, signal })
  const wantsText = !namesOnly && names.length < limit
  const texts = wantsText ? await searchAnyStore(reader.data, query, { limit, signal }) : []
  const hits = await readableBy(reader, [...names, ...texts], hit => hit.subject)

  const xlLabels = hits.filter(hit => XL_FORM.equals(hit.predicate)).map(hit => hit.subject)
  const labelled = valuesByNode(await reader.links(distinct(xlLabels), XL_LABELS, 'incoming'))
  const results = new Map<string, Result>()
  const iri = new NamedNode(query)
  if (query.includes(':') && (await reader.knows(iri))) results.set(query, { term: iri })
  for (const match of hits) {
    for (const node of labelled.get(termKey(match.subject)) ?? [match.subject]) {
      const term = await ownerOf(reader, node)
      if (term && !results.has(term.value)) results.set(term.value, { term, match })
    }
  }
  return {
    results: await readableBy(reader, [...results.values()], ({ term }) => term),
    isPartial: Math.max(names.length, texts.length) >= limit,
  }
}
