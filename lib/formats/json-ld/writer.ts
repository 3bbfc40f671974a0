import type * as RDF from '@rdfjs/types'
import { collect } from '../../support/batches.js'
import { fullChunks, writeBytes } from '../writing/bytes/output.js'
import { TermOutput } from '../writing/bytes/term-output.js'
import { textOf } from '../writing/chunks.js'
import { descriptionsOf } from '../writing/description.js'
import type { Chunk, Chunks, WriterInput } from '../format.js'
import { Layout } from '../writing/layout.js'
import type { JsonLdProfile, WriteOptions } from '../writing/write-options.js'
import { Nodes } from './nodes.js'
import { profileOf } from './profiles.js'
import { JsonLdSyntax } from './syntax.js'
import { heldBatches } from '../limits/held-batches.js'

/** The expanded document and the reshaped one, each as objects and as text. */
const RESHAPING_BYTES_PER_CHAR = 10

/** Only the expanded form streams. The others need the whole graph in memory. */
export function writeJsonLd(input: WriterInput, options: WriteOptions): Chunks {
  const profile = profileOf(options)
  const output = new TermOutput(new JsonLdSyntax(options))
  let chunks: Chunks
  if (input.all) chunks = laidOut(input.all, output)
  else chunks = profile === 'expanded' ? inOrder(input, output) : collected(input, output)
  const isCompacted = options.flattenedForm
    ? options.flattenedForm === 'compacted'
    : options.context !== undefined
  const isInShape = profile === 'expanded' || (profile === 'flattened' && !isCompacted)
  return isInShape ? chunks : reshaped(chunks, profile, input, options)
}

function* laidOut(quads: readonly RDF.Quad[], output: TermOutput): Generator<Chunk> {
  const layout = new Layout()
  yield* layout.addInSteps(quads)
  const nodes = new Nodes(layout, output)
  const descriptions = layout.descriptions(description => layout.looksLikeListCell(description))
  yield* fullChunks(descriptions, output, description => nodes.node(description))
  nodes.end()
  yield output.take()
}

async function* collected(input: WriterInput, output: TermOutput): AsyncGenerator<Chunk> {
  yield* laidOut(await collect(heldBatches(input.batches, input.memory, 2)), output)
}

async function* inOrder(input: WriterInput, output: TermOutput): AsyncGenerator<Chunk> {
  const nodes = new Nodes(new Layout(), output)
  yield* writeBytes(descriptionsOf(input.batches), output, description => nodes.node(description))
  nodes.end()
  yield output.take()
}

async function* reshaped(
  chunks: Chunks,
  profile: Exclude<JsonLdProfile, 'expanded'>,
  input: WriterInput,
  options: WriteOptions,
): AsyncGenerator<string> {
  const { reshape } = await import('./reshape.js')
  const expandedText = await textOf(chunks)
  input.memory?.charge(expandedText.length * RESHAPING_BYTES_PER_CHAR)
  const expanded = JSON.parse(expandedText) as object[]
  yield `${JSON.stringify(await reshape(expanded, profile, input.prefixes, options), null, 2)}\n`
}
