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
 * Another region's text stands in for a language's own.
 */
export function preferredText(
  values: readonly RDF.Term[],
  ...languages: string[]
): RDF.Literal | undefined {
  const texts = values.filter(
    (value): value is RDF.Literal => value.termType === 'Literal' && value.value.trim() !== '',
  )
  for (const language of [...languages, '']) {
    const found =
      texts.find(text => text.language.toLowerCase() === language.toLowerCase()) ??
      texts.find(text => primaryTag(text.language) === primaryTag(language))
    if (found) return found
  }
  return texts[0]
}

function primaryTag(language: string): string {
  return language.split('-')[0].toLowerCase()
}
