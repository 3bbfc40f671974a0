import { detach } from '../../../support/detach.js'
import type { PrefixUse } from '../terms/prefix-table.js'
import type { Spelling } from '../terms/term-syntax.js'
import { type Piece, pieceMaker } from './piece.js'

/** A term's bytes, kept for later documents. */
export interface SharedPiece extends Piece {
  readonly prefixUse: PrefixUse | undefined
}

/** In bytes, each piece counted with the objects that describe it. */
const CAPACITY = 16 * 1024 * 1024
const PIECE_OVERHEAD = 128
const BYTES_PER_CHARACTER = 2
/** A document that adds more than this is a dump, whose terms would only push out the rest. */
const MAX_ADDED_BY_ONE = CAPACITY / 4
const MAX_TABLES = 64
const MAX_TERM_LENGTH = 4096

/** Tables of pieces, one for each way of spelling terms. When they are full, all start anew. */
export class SharedByteCache<Table> {
  readonly #newTable: () => Table
  readonly #tables = new Map<string, Table>()
  readonly #pieceOf = pieceMaker()
  #size = 0

  constructor(newTable: () => Table) {
    this.#newTable = newTable
  }

  /** One document's access to the table for its settings. */
  open(settings: string): Share<Table> {
    if (this.#size >= CAPACITY || this.#tables.size >= MAX_TABLES) {
      this.#tables.clear()
      this.#size = 0
    }
    let table = this.#tables.get(settings)
    if (table === undefined) {
      table = this.#newTable()
      this.#tables.set(detach(settings), table)
      // Settings hold the prefixes, which may be those of a client's query, and of any length.
      this.#size += settings.length * BYTES_PER_CHARACTER
    }
    return new Share(table, this)
  }

  pieceOf({ text, prefixUse }: Spelling, key: string): SharedPiece {
    const { view, start, length } = this.#pieceOf(text)
    // The namespace was cut from an IRI, which may have been cut from a whole request body.
    if (prefixUse) prefixUse.namespace = detach(prefixUse.namespace)
    const piece = { view, start, length, prefixUse }
    this.#size += sizeOf(piece, key)
    return piece
  }
}

/** With a long namespace, the key is far larger than the piece. */
function sizeOf(piece: Piece, key: string): number {
  return piece.length + key.length * BYTES_PER_CHARACTER + PIECE_OVERHEAD
}

export class Share<Table> {
  readonly table: Table
  readonly #owner: SharedByteCache<Table>
  #added = 0

  constructor(table: Table, owner: SharedByteCache<Table>) {
    this.table = table
    this.#owner = owner
  }

  takes(text: string): boolean {
    return this.#added < MAX_ADDED_BY_ONE && text.length <= MAX_TERM_LENGTH
  }

  /** A piece to put in the table, with its key if that is a string. */
  pieceOf(spelling: Spelling, key = ''): SharedPiece {
    const piece = this.#owner.pieceOf(spelling, key)
    this.#added += sizeOf(piece, key)
    return piece
  }
}
