import { IriMemo } from '../syntax/iri-memo.js'
import type { TermSyntax } from '../syntax/term-syntax.js'
import { type Piece, pieceMaker } from './piece.js'

interface SharedPiece extends Piece {
  readonly spelling: string
  /** The last document that it was found right for. */
  document: number
}

/**
 * An object, not a Map: using a string as a property name makes V8 keep one copy of it, so that
 * every later comparison of that IRI, here and elsewhere, is one of two pointers.
 */
type SharedPieces = Record<string, SharedPiece | undefined>

/** Together these keep all that is shared under about 20 MB. */
const MAX_SHARED_IRIS = 50_000
const MAX_SHARED_LENGTH = 200
const MAX_SETTINGS = 64
/** A document with more new IRIs than this is a dump, whose IRIs would only push out the rest. */
const MAX_SHARED_BY_ONE = 20_000

const lastingPiece = pieceMaker()
const passingPiece = pieceMaker()
const sharedBySettings = new Map<string, SharedPieces>()
let sharedCount = 0
let documentCount = 0

/** The bytes of a document's IRIs. A server writes the same ones again and again, so they are shared. */
export class IriPieces {
  readonly #syntax: TermSyntax
  readonly #own: IriMemo<Piece>
  readonly #document = ++documentCount
  #shared: SharedPieces | undefined
  #added = 0

  constructor(syntax: TermSyntax, shares: boolean) {
    this.#syntax = syntax
    this.#own = new IriMemo(iri => passingPiece(syntax.spelledIri(iri)))
    this.#shared = shares ? sharedFor(syntax.settings) : undefined
  }

  get(iri: string): Piece {
    const shared = this.#shared
    if (shared === undefined || iri.length > MAX_SHARED_LENGTH) return this.#own.get(iri)
    const piece = shared[iri]
    if (piece === undefined) return this.#share(iri, shared)
    if (piece.document === this.#document) return piece
    if (this.#syntax.adopt?.(iri, piece.spelling) === false) return this.#share(iri, shared)
    piece.document = this.#document
    return piece
  }

  #share(iri: string, shared: SharedPieces): Piece {
    const spelling = this.#syntax.spelledIri(iri)
    const { view, start, length } = lastingPiece(spelling)
    sharedCount++
    if (++this.#added >= MAX_SHARED_BY_ONE) this.#shared = undefined
    const piece: SharedPiece = { view, start, length, spelling, document: this.#document }
    shared[iri] = piece
    return piece
  }
}

function sharedFor(settings: string): SharedPieces {
  if (sharedCount >= MAX_SHARED_IRIS || sharedBySettings.size >= MAX_SETTINGS) {
    sharedBySettings.clear()
    sharedCount = 0
  }
  let shared = sharedBySettings.get(settings)
  if (shared === undefined)
    sharedBySettings.set(settings, (shared = Object.create(null) as SharedPieces))
  return shared
}
