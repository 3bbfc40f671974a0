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
  const subjects = new LastNode(term => {
    const text =
      term.termType === 'NamedNode' ? syntax.spelledIri(term.value) : syntax.subject(term)
    return `${text} `
  })
  const endings = new LastNode(term => ` ${syntax.graph(term)} .\n`)
  return ({ subject, predicate, object, graph }) => {
    output.piece(subjects.pieceOf(subject))
    output.predicate(predicate)
    output.byte(SPACE)
    output.object(object)
    output.piece(graph.termType === 'DefaultGraph' ? END : endings.pieceOf(graph))
  }
}

/** Neighbouring lines mostly share their subject and their graph, which are then spelt once. */
class LastNode {
  readonly #spell: (term: RDF.Term) => string
  #termType = ''
  #value = ''
  #piece: Piece | undefined

  constructor(spell: (term: RDF.Term) => string) {
    this.#spell = spell
  }

  pieceOf(term: RDF.Term): Piece {
    const { termType, value } = term
    if (this.#piece && value === this.#value && termType === this.#termType) return this.#piece
    this.#termType = termType
    this.#value = value
    return (this.#piece = passingPiece(this.#spell(term)))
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
