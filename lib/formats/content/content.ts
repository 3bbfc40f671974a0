import type * as RDF from '@rdfjs/types'
import type { Items } from '../../support/batches.js'
import type { Dataset } from '../../model/dataset.js'
import { RdfError } from '../../support/errors.js'
import type { Solutions } from '../../model/solutions.js'
import type { Chunks, ContentKind, Format } from '../format.js'
import type { WriteOptions } from '../writing/write-options.js'
import type { MemoryAccount } from '../../support/memory-account.js'
import type { MemoryBudget } from '../limits/memory-budget.js'

/**
 * Everything that can be written: a quad, any collection, stream or store of quads, model
 * instances, plain objects with a JSON-LD context, solutions or a boolean. Text is not among them,
 * so give it to `parse` first.
 */
export type RdfValue =
  | RDF.BaseQuad
  | Solutions
  | boolean
  /** Quads, solutions or model instances. Not every library's terms have RDF/JS's types. */
  | Items<object>
  /** A store. */
  | { match(...pattern: never[]): Items<object> }
  /** An RDF/JS query. */
  | { readonly resultType: string; execute(): Promise<unknown> }
  /** A model instance. */
  | { readonly node: RDF.Term; readonly loaded: unknown }
  /** A plain object, with `@context` or the option `context`. */
  | object

/** A value made ready for writing, which can be tried in one format after another. */
export interface Content {
  readonly kind: ContentKind
  /** For a read-once stream, as far as its first 64 KiB tell. */
  readonly hasNamedGraphs: boolean
  /** Whether the quads come from an app's plain objects, which a client of JSON gets as they are. */
  readonly isObjects?: boolean
  /** Whether a store keeps a snapshot for as long as this is being written. */
  readonly holdsSnapshot?: boolean
  /** Throws `CANNOT_CARRY`, at once or from the chunks, if the format does not fit the data. */
  write(format: Format, options: WriteOptions, memory?: MemoryBudget): Promise<Chunks>
  /** Ends the trying: the document now being written is the one, so nothing need be kept. */
  commit(): void
  /** Everything, in memory. */
  load(memory?: MemoryBudget): Promise<Dataset | Solutions | boolean>
  /** Stops the source, if it has not ended. */
  close(): Promise<void>
}

/** Whom a value is written for, such as a request. Its members may be made on first use. */
export interface Recipient {
  readonly signal: AbortSignal
  /** Counts what is read ahead. */
  readonly memory?: MemoryAccount
}

/** The most items read ahead from a source that can be read again. If that is all, it is in memory. */
export const REPLAYABLE_LOOK_AHEAD = 50_000

export function cannotCarry(format: Format, reason: string): RdfError {
  return new RdfError(
    'CANNOT_CARRY',
    `${format.name ?? format.id} cannot carry the data: ${reason}`,
  )
}

/** Throws for the first item that the format has a reason not to carry. */
export function checkCarried<Item>(
  format: Format,
  items: readonly Item[],
  reasonFor: (item: Item) => string | undefined,
): void {
  for (const item of items) {
    const reason = reasonFor(item)
    if (reason !== undefined) throw cannotCarry(format, reason)
  }
}
