import type * as RDF from '@rdfjs/types'
import type { RdfError } from '../model/errors.js'

/** What a reader is given besides the text. */
export interface ReadContext {
  readonly baseIRI?: string
  /** The reader adds the document's prefixes here. */
  readonly prefixes: Record<string, string>
  /** The node for a label in this document, or a new one. */
  blankNode(label?: string): RDF.BlankNode
  warn(warning: RdfError): void
}
