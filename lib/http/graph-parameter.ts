import type * as RDF from '@rdfjs/types'
import { isWritableIri } from '../formats/syntax/iris.js'
import { quoted, RdfError } from '../model/errors.js'
import { namedNode } from '../model/factory.js'

/** The graph that a parameter such as `graph` or `default-graph-uri` names. */
export function graphParameter(name: string, iri: string): RDF.NamedNode {
  if (isWritableIri(iri)) return namedNode(iri)
  throw new RdfError(
    'BAD_REQUEST',
    `The parameter "${name}" must be an absolute IRI, percent-encoded once, but is ${quoted(iri)}`,
  )
}
