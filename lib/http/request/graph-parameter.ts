import type * as RDF from '@rdfjs/types'
import { isWritableIri } from '../../formats/writing/terms/iris.js'
import { quoted, RdfError } from '../../support/errors.js'
import { namedNode } from '../../model/factory.js'

/** A URL's parameters. `searchParams` alone would turn bytes that are not UTF-8 into U+FFFD. */
export function parametersOf(url: URL): URLSearchParams {
  try {
    for (const escapes of url.search.match(/(?:%[89a-f][0-9a-f])+/gi) ?? [])
      decodeURIComponent(escapes)
  } catch (cause) {
    const message = 'The percent-encoded bytes in the URL are not valid UTF-8'
    throw new RdfError('INVALID_ENCODING', message, { cause })
  }
  return url.searchParams
}

/** The graph that a parameter such as `graph` or `default-graph-uri` names. */
export function graphParameter(name: string, iri: string): RDF.NamedNode {
  if (isWritableIri(iri)) return namedNode(iri)
  throw new RdfError(
    'BAD_REQUEST',
    `The parameter "${name}" must be an absolute IRI, percent-encoded once, but is ${quoted(iri)}`,
  )
}
