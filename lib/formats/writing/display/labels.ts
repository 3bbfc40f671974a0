import type * as RDF from '@rdfjs/types'

/** The properties that name a resource, best first. */
export const LABEL_PROPERTIES: readonly string[] = [
  'http://www.w3.org/2000/01/rdf-schema#label',
  'http://www.w3.org/2004/02/skos/core#prefLabel',
  'https://schema.org/name',
  'http://schema.org/name',
  'http://purl.org/dc/terms/title',
  'http://purl.org/dc/elements/1.1/title',
  'http://xmlns.com/foaf/0.1/name',
]

/**
 * The first text in the best of the languages, else the first with no language, else the first.
 * The nearest variety, such as another region's, stands in for a language's own.
 */
export function preferredText(
  values: readonly RDF.Term[],
  ...languages: string[]
): RDF.Literal | undefined {
  const texts = values.filter(
    (value): value is RDF.Literal => value.termType === 'Literal' && value.value.trim() !== '',
  )
  for (const language of [...languages, '']) {
    const varieties = texts.filter(text => primaryTag(text.language) === primaryTag(language))
    if (varieties.length === 0) continue
    const distance = (text: RDF.Literal): number => distanceOf(text.language, language, languages)
    return varieties.reduce((best, text) => (distance(text) < distance(best) ? text : best))
  }
  return texts[0]
}

/** More shared subtags are nearer; then a variety that the reader has listed; then a plainer one. */
function distanceOf(tag: string, wanted: string, listed: readonly string[]): number {
  const isSame = (other: string): boolean => other.toLowerCase() === tag.toLowerCase()
  if (isSame(wanted)) return -Infinity
  const [own, asked] = [subtagsOf(tag), subtagsOf(wanted)]
  let shared = 0
  while (shared < own.length && own[shared] === asked[shared]) shared++
  const place = listed.findIndex(isSame)
  return (place < 0 ? listed.length + own.length : place) - shared * 100
}

/** Browsers name Chinese by region, and data often by script. */
function subtagsOf(tag: string): string[] {
  return tag
    .toLowerCase()
    .replace(/^zh-(?=tw|hk|mo)/, 'zh-hant-')
    .replace(/^zh(?=-cn|-sg|$)/, 'zh-hans')
    .split('-')
}

function primaryTag(language: string): string {
  return language.split('-')[0].toLowerCase()
}
