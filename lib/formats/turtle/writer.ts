import type * as RDF from '@rdfjs/types'
import { StoredBatches } from '../../model/stored-quads.js'
import { writeIds } from '../writing/bytes/id-output.js'
import { allChunks, writeBytes } from '../writing/bytes/output.js'
import { TermOutput } from '../writing/bytes/term-output.js'
import { descriptionsOf } from '../writing/description.js'
import type { Chunk, Chunks, WriterInput } from '../format.js'
import { withLateHeader } from '../writing/late-header.js'
import { Layout } from '../writing/layout.js'
import type { WriteOptions } from '../writing/write-options.js'
import { Outline } from './outline.js'
import { Statements } from './statements.js'
import { StoredStatements } from './stored-statements.js'
import { TurtleSyntax } from './syntax.js'

/** Bytes written before the header is fixed. A prefix first used later is declared there. */
const HEADER_LOOK_AHEAD = 4 * 1024 * 1024

/** TriG, which for quads in the default graph is Turtle. */
export function writeTurtle(input: WriterInput, options: WriteOptions): Chunks {
  const syntax = new TurtleSyntax(input.prefixes, options)
  const outline = new Outline(syntax)
  const canLookAhead = input.all !== undefined || input.batches instanceof StoredBatches
  if (!canLookAhead) syntax.prefixes.useAllGiven()
  const body = input.all ? laidOut(input.all, syntax, outline) : inOrder(input, syntax, outline)
  return withLateHeader(body, canLookAhead ? HEADER_LOOK_AHEAD : 0, () => outline.header())
}

function* laidOut(
  quads: readonly RDF.Quad[],
  syntax: TurtleSyntax,
  outline: Outline,
): Generator<Chunk> {
  const layout = new Layout()
  yield* layout.addInSteps(quads)
  const output = new TermOutput(syntax)
  const statements = new Statements(outline, output, layout)
  const descriptions = layout.descriptions(({ subject }) => layout.isNestable(subject))
  yield* allChunks(descriptions, output, description => statements.statement(description))
  yield outline.end()
}

async function* inOrder(
  input: WriterInput,
  syntax: TurtleSyntax,
  outline: Outline,
): AsyncGenerator<Chunk> {
  if (input.batches instanceof StoredBatches) {
    yield* writeIds(input.batches, syntax, (output, terms) => {
      const statements = new StoredStatements(outline, output, terms)
      return (ids, start) => statements.statement(ids, start)
    })
  } else {
    const output = new TermOutput(syntax, false)
    const statements = new Statements(outline, output, new Layout())
    const descriptions = descriptionsOf(followPrefixes(input, syntax))
    yield* writeBytes(descriptions, output, description => statements.statement(description))
  }
  yield outline.end()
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
