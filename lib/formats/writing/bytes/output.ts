import type { StoredText } from '../../../model/stored-rows.js'
import type { Batched } from '../chunks.js'
import { MAX_BYTES_PER_UNIT, type Piece, viewOf, WORD } from './piece.js'

/** Chunks start small, for the sake of small documents, and grow so that a large one needs few. */
const FIRST_CHUNK_SIZE = 16 * 1024
const LARGEST_CHUNK_SIZE = 128 * 1024
/** Room for the item that fills a chunk to end in. */
const SPARE_ROOM = 4 * 1024
const BUFFER_SIZE = 2 * (LARGEST_CHUNK_SIZE + SPARE_ROOM)

/** Up to this length, a loop copies text sooner than a call into native code. */
const MAX_COPIED_LENGTH = 24
const LAST_ASCII = 0x7f

const NO_BYTES: Buffer = Buffer.alloc(0)
const NO_VIEW = viewOf(NO_BYTES)

/** The unused end of a buffer, for whichever document comes next, so small ones allocate nothing. */
let leftOver = NO_BYTES

/**
 * A document written straight as UTF-8. Joining strings makes garbage for every term, and
 * collecting that took more time than the writing.
 */
export class Output {
  /** The bytes written since the last `take`. */
  length = 0
  #chunkSize = FIRST_CHUNK_SIZE
  #bytes = NO_BYTES
  #view = NO_VIEW
  #capacity = 0

  get isFull(): boolean {
    return this.length >= this.#chunkSize
  }

  piece({ view, start, length }: Piece): void {
    const target = this.length
    if (target + length + WORD > this.#capacity) this.#grow(length + WORD)
    const own = this.#view
    // For a few dozen bytes this loop beats a call into native code.
    for (let at = 0; at < length; at += WORD) {
      own.setFloat64(target + at, view.getFloat64(start + at, true), true)
    }
    this.length = target + length
  }

  byte(code: number): void {
    if (this.length === this.#capacity) this.#grow(1)
    this.#view.setUint8(this.length++, code)
  }

  /** Copies UTF-8 if `plain` has a 1 for each of its bytes, and tells whether it did. */
  plainBytes({ bytes, start, end }: StoredText, plain: Uint8Array): boolean {
    if (this.length + end - start > this.#capacity) this.#grow(end - start)
    const own = this.#bytes
    let target = this.length
    let isPlain = 1
    for (let at = start; at < end; at++) {
      const byte = bytes[at]
      isPlain &= plain[byte]
      own[target++] = byte
    }
    if (isPlain) this.length = target
    return isPlain === 1
  }

  text(text: string): void {
    if (this.length + text.length * MAX_BYTES_PER_UNIT > this.#capacity) {
      this.#grow(Buffer.byteLength(text))
    }
    const isCopied = text.length <= MAX_COPIED_LENGTH && this.#copiesAscii(text)
    if (!isCopied) this.length += this.#bytes.write(text, this.length)
  }

  /** Puts text in front of what has been written since `position`. */
  insert(position: number, text: string): void {
    const size = Buffer.byteLength(text)
    this.#grow(size)
    this.#bytes.copyWithin(position + size, position, this.length)
    this.#bytes.write(text, position)
    this.length += size
  }

  /** Hands over the bytes written so far. */
  take(): Buffer {
    const chunk = this.#bytes.subarray(0, this.length)
    if (this.isFull) this.#chunkSize = Math.min(this.#chunkSize * 4, LARGEST_CHUNK_SIZE)
    if (this.#bytes.length <= BUFFER_SIZE) leftOver = this.#bytes.subarray(this.length)
    this.#use(NO_BYTES, NO_VIEW)
    this.length = 0
    return chunk
  }

  #copiesAscii(text: string): boolean {
    const bytes = this.#bytes
    let end = this.length
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at)
      if (code > LAST_ASCII) return false
      bytes[end++] = code
    }
    this.length = end
    return true
  }

  #grow(needed: number): void {
    if (this.length + needed <= this.#capacity) return
    const size = Math.max(this.#chunkSize + SPARE_ROOM, 2 * this.length + needed)
    const bytes =
      leftOver.length >= size ? leftOver : Buffer.allocUnsafe(Math.max(size, BUFFER_SIZE))
    if (bytes === leftOver) leftOver = NO_BYTES
    if (this.length > 0) this.#bytes.copy(bytes, 0, 0, this.length)
    this.#use(bytes, viewOf(bytes))
  }

  #use(bytes: Buffer, view: DataView): void {
    this.#bytes = bytes
    this.#view = view
    this.#capacity = bytes.length
  }
}

/** Puts each item into an `Output`, and hands over each chunk that fills up, but not the last. */
export function* fullChunks<Item>(
  items: Iterable<Item>,
  output: Output,
  write: (item: Item) => void,
): Generator<Buffer> {
  const iterator = items[Symbol.iterator]()
  while (fill(output, iterator, write)) yield output.take()
}

/** As `fullChunks`, with the last chunk too. */
export function* allChunks<Item>(
  items: Iterable<Item>,
  output: Output,
  write: (item: Item) => void,
): Generator<Buffer> {
  yield* fullChunks(items, output, write)
  if (output.length > 0) yield output.take()
}

/** As `writeChunks`, for a writer that puts each item into an `Output`. */
export async function* writeBytes<Item>(
  batches: Batched<Item>,
  output: Output,
  write: (item: Item) => void,
): AsyncGenerator<Buffer> {
  for await (const batch of batches) yield* allChunks(batch, output, write)
}

/** False when the items ran out before the chunk was full. */
function fill<Item>(output: Output, items: Iterator<Item>, write: (item: Item) => void): boolean {
  while (!output.isFull) {
    const next = items.next()
    if (next.done) return false
    write(next.value)
  }
  return true
}
