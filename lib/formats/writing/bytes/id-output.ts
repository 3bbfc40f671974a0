import type { StoredBatches, StoredTerms } from '../../../model/stored-quads.js'
import type { TermSyntax } from '../terms/term-syntax.js'
import { type Share, type SharedPiece, SharedByteCache } from './shared-byte-cache.js'
import { TermOutput } from './term-output.js'

/** V8 keeps it as a plain array where the ids are dense, and as a hash table where they are not. */
type BytesById = (SharedPiece | undefined)[]

/** By the identity of a store's terms, so that they go when the store does. */
const sharedByStore = new WeakMap<object, SharedByteCache<BytesById>>()

/**
 * Also writes a store's terms by id. One that was written before is a copy of its bytes, with no
 * decoding, checking or escaping. A store holds no term where RDF allows none, so any place will do.
 */
export class IdOutput extends TermOutput {
  readonly #syntax: TermSyntax
  readonly #terms: StoredTerms
  readonly #share: Share<BytesById>

  constructor(syntax: TermSyntax, terms: StoredTerms) {
    super(syntax)
    this.#syntax = syntax
    this.#terms = terms
    let shared = sharedByStore.get(terms.identity)
    if (shared === undefined) {
      shared = new SharedByteCache((): BytesById => [])
      sharedByStore.set(terms.identity, shared)
    }
    this.#share = shared.open(syntax.settings)
  }

  term(id: number): void {
    const known = this.#share.table[id]
    if (known !== undefined && this.#syntax.adopts(known.prefixUse)) this.piece(known)
    else this.#newTerm(id)
  }

  #newTerm(id: number): void {
    const share = this.#share
    const term = this.#terms.term(id)
    if (term.termType === 'Quad' || !share.takes(term.value)) return this.object(term)
    const piece = share.pieceOf(this.#syntax.reusable(term))
    share.table[id] = piece
    this.piece(piece)
  }
}

/** Writes some of a batch's quads, from `start` on, and gives the place after them. */
export type IdWriter = (ids: Uint32Array, start: number) => number

/** As `writeBytes`, for ids. A store keeps nobody waiting, so only full chunks go out early. */
export async function* writeIds(
  batches: StoredBatches,
  syntax: TermSyntax,
  writerFor: (output: IdOutput, terms: StoredTerms) => IdWriter,
): AsyncGenerator<Buffer> {
  let output: IdOutput | undefined
  let write: IdWriter | undefined
  for await (const { terms, ids } of batches.ids()) {
    output ??= new IdOutput(syntax, terms)
    write ??= writerFor(output, terms)
    for (let at = 0; at < ids.length;) {
      at = fill(output, ids, at, write)
      if (output.isFull) yield output.take()
    }
  }
  if (output && output.length > 0) yield output.take()
}

function fill(output: IdOutput, ids: Uint32Array, start: number, write: IdWriter): number {
  let at = start
  while (at < ids.length && !output.isFull) at = write(ids, at)
  return at
}
