// The files of an export. docs/reference/stores.md describes them, and later releases must read them.
import { isRdfError, messageOf, RdfError } from '../../../../support/errors.js'
import type { Child, Placement, Resource, Tombstone } from '../resources/resource.js'

export const MANIFEST_FILE = 'export.json'
export const QUADS_FILE = 'data.nq'
export const ENTRIES_FILE = 'resources.jsonl'
export const BINARIES_DIRECTORY = 'binaries'

export const ARCHIVE_VERSION = 1

/** What an export holds, or what an import has added. */
export interface LdpSummary {
  /** The IRIs of the root containers. */
  readonly roots: string[]
  /** The number of LDP resources. */
  readonly resources: number
  /** The number of uploaded files that are not RDF. */
  readonly binaries: number
  /** The number of quads, in all graphs. */
  readonly quads: number
}

/** The options of `importLdp`. */
export interface LdpImportOptions {
  /**
   * The new IRI of the root container. Every IRI under the old one moves.
   * @defaultValue no IRI moves
   */
  baseIRI?: string
  /**
   * The start of the IRIs that `baseIRI` replaces.
   * @defaultValue the export's root, if it has only one
   */
  oldBaseIRI?: string
  /** Stops the import, which then adds nothing. */
  signal?: AbortSignal
}

export interface Manifest extends LdpSummary {
  readonly version: number
  readonly entries: number
}

/** A line of the entries file. Each stands for a record, or for a graph that has no triples. */
export type Entry =
  | { resource: Resource | Tombstone }
  | { child: Child; placement: Placement }
  | { source: string; document: string }
  | { claim: [subject: string, predicate: string, object: string]; document: string; count: number }
  | { emptyGraph: string }

export function fileFailure(action: string, error: unknown): RdfError {
  if (isRdfError(error)) return error
  return new RdfError('FILE_ERROR', `Could not ${action}: ${messageOf(error)}`, { cause: error })
}
