import type * as RDF from '@rdfjs/types'
import {
  GRAPH,
  OBJECT,
  PREDICATE,
  QUAD_WIDTH,
  StoredBatches,
  type StoredTerms,
  SUBJECT,
} from '../../model/stored-quads.js'
import { DEFAULT_GRAPH } from '../../model/terms.js'
import { type IdOutput, type IdWriter, writeIds } from '../writing/bytes/id-output.js'
import { allChunks, writeBytes } from '../writing/bytes/output.js'
import { byteOf, type Piece, pieceMaker, pieceOf } from '../writing/bytes/piece.js'
import { TermOutput } from '../writing/bytes/term-output.js'
import type { Chunks, WriterInput } from '../format.js'
import { NTriplesSyntax } from '../n-triples/syntax.js'
import type { WriteOptions } from '../writing/write-options.js'

const SPACE = byteOf(' ')
const END = pieceOf(' .\n')

const passingPiece = pieceMaker()

export function writeLinesOrCanonical(input: WriterInput, options: WriteOptions): Chunks {
  return options.canonical ? writeCanonicalLazily(input, options) : writeLines(input, options)
}

async function* writeCanonicalLazily(
  input: WriterInput,
  options: WriteOptions,
): AsyncGenerator<string> {
  yield* (await import('./canonical.js')).writeCanonical(input, options)
}

/** One quad a line. For quads in the default graph, that is N-Triples. */
function writeLines(input: WriterInput, options: WriteOptions): Chunks {
  const syntax = new NTriplesSyntax(options)
  if (input.batches instanceof StoredBatches)
    return writeIds(input.batches, syntax, storedLineWriter)
  const output = new TermOutput(syntax)
  const write = lineWriter(output, syntax)
  return input.all ? allChunks(input.all, output, write) : writeBytes(input.batches, output, write)
}

function lineWriter(output: TermOutput, syntax: NTriplesSyntax): (quad: RDF.Quad) => void {
  const subjectOf = keepingLast(term => {
    const text =
      term.termType === 'NamedNode' ? syntax.spelledIri(term.value) : syntax.subject(term)
    return `${text} `
  })
  const endingOf = keepingLast(term => ` ${syntax.graph(term)} .\n`)
  return ({ subject, predicate, object, graph }) => {
    output.piece(subjectOf(subject))
    output.predicate(predicate)
    output.byte(SPACE)
    output.object(object)
    output.piece(graph.termType === 'DefaultGraph' ? END : endingOf(graph))
  }
}

/** Neighbouring lines mostly share their subject and their graph, which are then spelt once. */
function keepingLast(spell: (term: RDF.Term) => string): (term: RDF.Term) => Piece {
  let last: { termType: string; value: string; piece: Piece } | undefined
  return term => {
    const { termType, value } = term
    if (last?.termType !== termType || last.value !== value) {
      last = { termType, value, piece: passingPiece(spell(term)) }
    }
    return last.piece
  }
}

function storedLineWriter(output: IdOutput, terms: StoredTerms): IdWriter {
  const defaultGraph = terms.idOf(DEFAULT_GRAPH)
  return (ids, at) => {
    output.term(ids[at + SUBJECT])
    output.byte(SPACE)
    output.term(ids[at + PREDICATE])
    output.byte(SPACE)
    output.term(ids[at + OBJECT])
    if (ids[at + GRAPH] !== defaultGraph) {
      output.byte(SPACE)
      output.term(ids[at + GRAPH])
    }
    output.piece(END)
    return at + QUAD_WIDTH
  }
}
