import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Prefixes } from '../../model/dataset.js'
import type { PagedDraft } from '../../storage/paged/draft.js'
import type { RecordReader } from '../../storage/storage.js'
import type { QuadCopy } from './quad-copy.js'

/** By fingerprint, the location as it was given. It is all that release 0.1 keeps and reads. */
const LOADED = 'rdfware:loaded:'
/** By the id of its copy, a `LoadedDocument`. */
const DOCUMENT = 'rdfware:document:'

/** One version of a file or URL, whose statements were added to the store. */
export interface LoadedDocument {
  readonly fingerprint: string
  /** An absolute path, or a URL. */
  readonly place: string
  /** The key of the graph that it was loaded into. Absent, like the rest, after release 0.1. */
  readonly graph?: string
  readonly copy?: QuadCopy
  readonly prefixes?: Prefixes
}

export function isRemote(location: string): boolean {
  return /^https?:\/\//i.test(location)
}

export function placeOf(location: string): string {
  if (isRemote(location)) return location
  return /^file:\/\//i.test(location) ? fileURLToPath(location) : resolve(location)
}

/** The number of a store's blobs that are copies of documents. */
export function countCopies(records: RecordReader): number {
  return [...entriesOf(records, DOCUMENT)].length
}

function* entriesOf(records: RecordReader, prefix: string): Generator<[string, string]> {
  for (const [key, value] of records.from(prefix)) {
    if (!key.startsWith(prefix)) return
    yield [key.slice(prefix.length), value]
  }
}

/** The documents that a store has loaded, kept in its records. */
export class DocumentRecords {
  readonly #draft: PagedDraft
  readonly #documents = new Set<LoadedDocument>()

  constructor(draft: PagedDraft) {
    this.#draft = draft
    for (const [, text] of entriesOf(draft.records, DOCUMENT)) {
      this.#documents.add(JSON.parse(text) as LoadedDocument)
    }
    const copied = new Set(this.all.map(({ fingerprint }) => fingerprint))
    for (const [fingerprint, location] of entriesOf(draft.records, LOADED)) {
      if (!copied.has(fingerprint)) this.#documents.add({ fingerprint, place: placeOf(location) })
    }
  }

  get all(): LoadedDocument[] {
    return [...this.#documents]
  }

  /** The location that the document was first given by. */
  locationOf({ fingerprint }: LoadedDocument): string | undefined {
    return this.#draft.records.get(LOADED + fingerprint)
  }

  add(document: LoadedDocument, location: string): void {
    this.#documents.add(document)
    this.#draft.setRecord(LOADED + document.fingerprint, location)
    this.#draft.setRecord(DOCUMENT + document.copy!.blob, JSON.stringify(document))
  }

  delete(document: LoadedDocument): void {
    const { copy, fingerprint } = document
    this.#documents.delete(document)
    if (copy) this.#draft.setRecord(DOCUMENT + copy.blob, undefined)
    if (this.all.some(other => other.fingerprint === fingerprint)) return
    this.#draft.setRecord(LOADED + fingerprint, undefined)
  }
}
