import type * as RDF from '@rdfjs/types'
import { StoredBatches } from '../../model/stored-quads.js'
import { writeIds } from '../bytes/id-output.js'
import { isLasting } from '../bytes/term-output.js'
import { withLateHeader } from '../chunks.js'
import { descriptionsOf } from '../description.js'
import type { Chunk, WriterInput } from '../format.js'
import { Layout } from '../layout.js'
import type { WriteOptions } from '../write-options.js'
import { Outline } from './outline.js'
import { Statements } from './statements.js'
import { StoredStatements } from './stored-statements.js'
import { TurtleSyntax } from './syntax.js'

/** Bytes written before the header is fixed. A prefix first used later is declared there. */
const HEADER_LOOK_AHEAD = 4 * 1024 * 1024

/** TriG, which for quads in the default graph is Turtle. */
export async function* writeTurtle(
  input: WriterInput,
  options: WriteOptions,
): AsyncGenerator<Chunk> {
  const syntax = new TurtleSyntax(input.prefixes, options)
  const outline = new Outline(syntax)
  const canLookAhead = isLasting(input)
  if (!canLookAhead) syntax.prefixes.useAllGiven()
  const body = await statementsOf(input, syntax, outline)
  yield* withLateHeader(body, canLookAhead ? HEADER_LOOK_AHEAD : 0, () => outline.header())
  yield outline.end()
}

async function statementsOf(
  input: WriterInput,
  syntax: TurtleSyntax,
  outline: Outline,
): Promise<AsyncIterable<Chunk>> {
  if (input.batches instanceof StoredBatches) {
    return writeIds(input.batches, syntax, (output, terms) => {
      const statements = new StoredStatements(outline, output, terms)
      return (ids, start) => statements.statement(ids, start)
    })
  }
  const layout = input.all ? await Layout.of(input.batches) : new Layout()
  const descriptions = input.all
    ? [layout.descriptions(({ subject }) => layout.isNestable(subject))]
    : descriptionsOf(followPrefixes(input, syntax))
  return new Statements(layout, syntax, outline, isLasting(input)).write(descriptions)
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
