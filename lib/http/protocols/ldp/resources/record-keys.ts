import { createHash } from 'node:crypto'
import type * as RDF from '@rdfjs/types'
import type { Placement } from './resource.js'

/** Enough for every safe integer, so that keys sort as their positions do. */
const POSITION_DIGITS = 16

/**
 * The keys of the store's records. Stores on disk hold them, so none may ever change, though new
 * kinds may join them (docs/reference/disk-format.md). Spaces separate the parts, as no IRI has one.
 */
export const keys = {
  /** A `Resource` or a `Tombstone`, by its IRI without a slash at the end. */
  resource: (name: string): string => `ldp1 resource ${name}`,

  /** A `Child`. */
  children: (container: string): string => `ldp1 child ${container} `,
  child: ({ container, position }: Placement): string =>
    keys.children(container) + String(position).padStart(POSITION_DIGITS, '0'),

  /** The IRI of a container whose membership resource is in this document. */
  sources: (document: string): string => `ldp1 source ${document} `,
  source: (document: string, container: string): string => keys.sources(document) + container,

  /** How many children give a membership triple in this document. Its terms are all IRIs. */
  claims: (document: string): string => `ldp1 claim ${document} `,
  claim(document: string, { subject, predicate, object }: RDF.Quad): string {
    const triple = `${subject.value} ${predicate.value} ${object.value}`
    return keys.claims(document) + createHash('sha256').update(triple).digest('base64url')
  },
}
