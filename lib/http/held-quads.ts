import type * as RDF from '@rdfjs/types'
import { mapBatches } from '../model/batches.js'
import { QuadStream } from '../model/quad-stream.js'
import type { MemoryAccount } from '../sparql/runtime/memory.js'

/** An estimate, with the quad's terms. Their text is bounded by the size of the body. */
const QUAD_BYTES = 200

/** Counts quads that will be held, since two bytes of a Turtle list stand for two of them. */
export function heldQuads(quads: QuadStream, memory: MemoryAccount): QuadStream {
  const charged = (batch: readonly RDF.Quad[]): readonly RDF.Quad[] => {
    memory.charge(batch.length * QUAD_BYTES)
    return batch
  }
  return new QuadStream(signal => mapBatches(quads.batches(signal), charged), {
    prefixes: quads.prefixes,
  })
}
