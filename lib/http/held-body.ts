import type { Chunks } from '../formats/format.js'
import { Batcher } from '../model/batcher.js'
import { RdfError } from '../model/errors.js'
import { Pacer } from '../model/pacing.js'

/** Bytes held back before the headers go out. */
const HOLD_BACK = 64 * 1024
/** A writer's chunks are small, and each write to a socket has a price. */
const CHUNKS_IN_A_WRITE = 8

/**
 * Writes the first 64 KiB of a document, so that a failure in them can still change the answer.
 * It gives the whole body if that is all, and otherwise a stream, which calls `close` at its end.
 */
export async function holdBack(
  chunks: Chunks,
  close: () => Promise<void>,
): Promise<Buffer | AsyncIterable<Uint8Array>> {
  const iterator = iteratorOf(chunks)
  const held: Buffer[] = []
  for (let size = 0; size <= HOLD_BACK; size += held[held.length - 1].length) {
    const next = await iterator.next()
    if (next.done) return held.length === 1 ? held[0] : Buffer.concat(held)
    held.push(encode([next.value]))
  }
  return new StreamedBody(Buffer.concat(held), iterator, close)
}

/** Not a generator, which would skip its clean-up if it were dropped before its first chunk. */
class StreamedBody implements AsyncIterableIterator<Uint8Array> {
  #head: Buffer | undefined
  readonly #rest: Batcher<string>
  readonly #close: () => Promise<void>
  readonly #pacer = new Pacer()

  constructor(head: Buffer, rest: AsyncIterator<string>, close: () => Promise<void>) {
    this.#head = head
    this.#rest = new Batcher(rest, CHUNKS_IN_A_WRITE)
    this.#close = close
  }

  [Symbol.asyncIterator](): this {
    return this
  }

  async next(): Promise<IteratorResult<Uint8Array>> {
    const head = this.#head
    this.#head = undefined
    if (head) return { value: head }
    try {
      if (this.#pacer.due) await this.#pacer.pause()
      const texts = await this.#rest.next()
      return texts ? { value: encode(texts) } : await this.return()
    } catch (error) {
      await this.return()
      throw error
    }
  }

  async return(): Promise<IteratorResult<Uint8Array>> {
    await Promise.allSettled([this.#rest.stop(), this.#close()])
    return { done: true, value: undefined }
  }
}

function iteratorOf(chunks: Chunks): AsyncIterator<string> {
  if (typeof chunks !== 'string' && Symbol.asyncIterator in chunks) {
    return chunks[Symbol.asyncIterator]()
  }
  return (async function* () {
    yield* typeof chunks === 'string' ? [chunks] : chunks
  })()
}

function encode(texts: readonly string[]): Buffer {
  if (!texts.every(text => typeof text === 'string')) {
    throw new RdfError('INVALID_ARGUMENT', 'A writer or a view must give strings')
  }
  const bytes = Buffer.allocUnsafe(texts.reduce((size, text) => size + Buffer.byteLength(text), 0))
  let written = 0
  for (const text of texts) written += bytes.write(text, written)
  return bytes
}
