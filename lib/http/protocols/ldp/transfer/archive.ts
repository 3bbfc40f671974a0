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
  readonly resources: number
  readonly binaries: number
  readonly quads: number
}

export interface LdpImportOptions {
  /** The new IRI of the root container. Every IRI under the old one moves. Default: none moves. */
  baseIRI?: string
  /** The start of the IRIs that `baseIRI` replaces. Default: the root, if the export has one only. */
  oldBaseIRI?: string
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
