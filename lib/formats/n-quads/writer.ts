import type * as RDF from '@rdfjs/types'
import { writeChunks } from '../chunks.js'
import type { Chunks, WriterInput } from '../format.js'
import { NTriplesSyntax } from '../n-triples/syntax.js'
import type { WriteOptions } from '../write-options.js'

/** One quad a line. For quads in the default graph, that is N-Triples. */
export function writeLines(input: WriterInput, options: WriteOptions): Chunks {
  const syntax = new NTriplesSyntax(options)
  return writeChunks(input.batches, {
    item({ subject, predicate, object, graph }: RDF.Quad): string {
      const triple = `${syntax.subject(subject)} ${syntax.predicate(predicate)} ${syntax.object(object)}`
      const name = syntax.graph(graph)
      return name === '' ? `${triple} .\n` : `${triple} ${name} .\n`
    },
  })
}
