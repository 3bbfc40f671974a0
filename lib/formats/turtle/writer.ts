import type * as RDF from '@rdfjs/types'
import { withLateHeader, writeChunks } from '../chunks.js'
import type { Chunks, WriterInput } from '../format.js'
import { Layout } from '../layout.js'
import type { WriteOptions } from '../write-options.js'
import { NestedStatements } from './nested-statements.js'
import { Outline } from './outline.js'
import { StreamedStatements } from './streamed-statements.js'
import { TurtleSyntax } from './syntax.js'

/** Bytes written before the header is fixed. A prefix first used later is declared there. */
const HEADER_LOOK_AHEAD = 4 * 1024 * 1024

/** TriG, which for quads in the default graph is Turtle. */
export function writeTurtle(input: WriterInput, options: WriteOptions): Chunks {
  const syntax = new TurtleSyntax(input.prefixes, options)
  const outline = new Outline(syntax)
  const header = (): string => outline.header()
  if (input.all)
    return withLateHeader(writeNested(input, syntax, outline), HEADER_LOOK_AHEAD, header)

  syntax.prefixes.useAllGiven()
  const statements = new StreamedStatements(syntax, outline)
  return withLateHeader(writeChunks(followPrefixes(input, syntax), statements), 0, header)
}

async function* writeNested(
  input: WriterInput,
  syntax: TurtleSyntax,
  outline: Outline,
): AsyncGenerator<Buffer> {
  yield* new NestedStatements(await Layout.of(input.batches), syntax, outline).chunks()
}

/** A document that is still being read may declare prefixes anywhere. */
async function* followPrefixes(
  input: WriterInput,
  syntax: TurtleSyntax,
): AsyncGenerator<readonly RDF.Quad[]> {
  for await (const batch of input.batches) {
    syntax.prefixes.offer(input.prefixes)
    yield batch
  }
}
