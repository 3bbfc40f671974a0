import type * as RDF from '@rdfjs/types'
import type { Batches } from '../support/batches.js'
import type { Prefixes } from '../model/dataset.js'
import type { Solutions } from '../model/solutions.js'
import type { ReadContext } from './reading/read-context.js'
import type { WriteOptions } from './writing/write-options.js'
import type { MemoryBudget } from './limits/memory-budget.js'

/** What a document holds: quads, or the results of a SELECT or an ASK. */
export type ContentKind = 'quads' | 'results'

/** Text, or text as UTF-8. It never ends in the middle of a character. */
export type Chunk = string | Uint8Array

/** What a writer yields: pieces of the document, as text or UTF-8 bytes. */
export type Chunks = Iterable<Chunk> | AsyncIterable<Chunk>

/** The quads that a writer is given. Without `namedGraphs`, all are in the default graph. */
export interface WriterInput {
  /** The quads in arrays, which can be read once. */
  readonly batches: Batches<RDF.Quad>
  /** The same quads, when they are all in memory, so that a writer can look ahead. */
  readonly all?: readonly RDF.Quad[]
  /** The prefixes of the options and of the data. A stream may gain more while it is read. */
  readonly prefixes: Prefixes
  /** @internal Where a writer that does not stream counts what it holds. */
  readonly memory?: MemoryBudget
}

/**
 * A format: its names, and whichever readers and writers it has. Add your own with a registry's
 * `register`.
 */
export interface Format {
  /** Its name in options, in lower case, such as `turtle`. */
  readonly id: string
  /** Its name for people, such as `Turtle`. */
  readonly name?: string
  /** The first labels responses. The others are aliases. */
  readonly mediaTypes: readonly string[]
  /** File extensions, without the dot. The first is the usual one. */
  readonly extensions?: readonly string[]
  /**
   * Whether documents keep graph names. If not, the writer gets the graphs merged.
   * @defaultValue `false`
   */
  readonly namedGraphs?: boolean
  /**
   * Whether documents are for people to look at. A wildcard in Accept picks such a format last.
   * @defaultValue `false`
   */
  readonly presentation?: boolean
  /** @internal Whether the writer has no use for quads in memory, as it never regroups them. */
  readonly isLineBased?: boolean

  /** Whether a document that starts with this text looks like this format. */
  detect?(head: string): boolean
  /** Takes decoded text in pieces, and yields arrays of quads. */
  readQuads?(text: AsyncIterable<string>, context: ReadContext): Batches<RDF.Quad>
  /** Takes decoded text in pieces, and resolves to the results of a SELECT or an ASK. */
  readResults?(text: AsyncIterable<string>, context: ReadContext): Promise<Solutions | boolean>

  /**
   * Why the format cannot carry a quad, if it cannot. Data in memory is checked before the first
   * byte is written; a stream is checked as it passes.
   */
  cannotCarryQuad?(quad: RDF.Quad): string | undefined
  /** Why the format cannot carry a term in a solution, if it cannot. */
  cannotCarryTerm?(term: RDF.Term): string | undefined
  /** Yields a document of quads, in pieces. */
  writeQuads?(input: WriterInput, options: WriteOptions): Chunks
  /** Yields a document with the results of a SELECT or an ASK, in pieces. */
  writeResults?(results: Solutions | boolean, options: WriteOptions): Chunks
}

/** The Content-Type of a document. Only `text/` types need telling that they are UTF-8. */
export function contentTypeOf(format: Format, mediaType = format.mediaTypes[0]): string {
  return mediaType.startsWith('text/') ? `${mediaType}; charset=utf-8` : mediaType
}
