import { json } from 'node:stream/consumers'
import { writeChunks } from '../chunks.js'
import type { Chunk, WriterInput } from '../format.js'
import { Layout } from '../layout.js'
import type { WriteOptions } from '../write-options.js'
import { FlattenedNodes } from './flattened-nodes.js'
import { profileOf } from './profiles.js'
import { StreamedNodes } from './streamed-nodes.js'
import { JsonLdSyntax } from './syntax.js'

/** Only the expanded form streams. The others need the whole graph in memory. */
export async function* writeJsonLd(
  input: WriterInput,
  options: WriteOptions,
): AsyncGenerator<Chunk> {
  const profile = profileOf(options)
  const syntax = new JsonLdSyntax(options)
  if (profile === 'expanded' && !input.all) {
    yield* writeChunks(input.batches, new StreamedNodes(syntax))
    return
  }
  const nodes = new FlattenedNodes(await Layout.of(input.batches), syntax)
  if (profile === 'expanded' || (profile === 'flattened' && options.context === undefined)) {
    yield* nodes.chunks()
    return
  }
  const { reshape } = await import('./reshape.js')
  const expanded = (await json(nodes.chunks())) as object[]
  yield `${JSON.stringify(await reshape(expanded, profile, input.prefixes, options), null, 2)}\n`
}
