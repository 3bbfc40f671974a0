import type * as RDF from '@rdfjs/types'
import { writeBytes } from '../bytes/output.js'
import { pieceOf } from '../bytes/piece.js'
import { isLasting, TermOutput } from '../bytes/term-output.js'
import type { Chunks, WriterInput } from '../format.js'
import { NTriplesSyntax } from '../n-triples/syntax.js'
import type { WriteOptions } from '../write-options.js'

const SPACE = pieceOf(' ')
const END = pieceOf(' .\n')

/** One quad a line. For quads in the default graph, that is N-Triples. */
export function writeLines(input: WriterInput, options: WriteOptions): Chunks {
  const output = new TermOutput(new NTriplesSyntax(options), isLasting(input))
  return writeBytes(input.all ? [input.all] : input.batches, output, (quad: RDF.Quad) => {
    output.subject(quad.subject)
    output.piece(SPACE)
    output.predicate(quad.predicate)
    output.piece(SPACE)
    output.object(quad.object)
    if (quad.graph.termType !== 'DefaultGraph') {
      output.piece(SPACE)
      output.graph(quad.graph)
    }
    output.piece(END)
  })
}
