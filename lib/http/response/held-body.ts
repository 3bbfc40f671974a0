import { iteratorOf } from '../../formats/writing/chunks.js'
import type { Chunk, Chunks } from '../../formats/format.js'
import { Batcher } from '../../support/batcher.js'
import { RdfError } from '../../support/errors.js'
import { Pacer } from '../../support/pacing.js'

/** Bytes held back before the headers go out. */
const HOLD_BACK = 64 * 1024
/** Each write to a socket has a price. Chunks of text are small; chunks of bytes are large. */
const TEXTS_IN_A_WRITE = 6

/**
 * Writes the first 64 KiB of a document, so that a failure in them can still change the answer.
 * It gives the whole body if that is all, and otherwise a stream, which calls `close` at its end.
 */
export async function holdBack(
  chunks: Chunks,
  close: () => Promise<void>,
): Promise<Buffer | AsyncIterable<Uint8Array>> {
  // What is in memory already gains nothing by streaming, and would lose its length and its ETag.
  if (Array.isArray(chunks)) return joined(chunks.map(bytesOf))
  const iterator = iteratorOf(chunks)
  const pacer = new Pacer()
  const held: Buffer[] = []
  let isText = false
  for (let size = 0; size <= HOLD_BACK;) {
    const pulled = iterator.next()
    const next = 'then' in pulled ? await pulled : pulled
    if (next.done) return joined(held)
    if (next.value !== '') {
      held.push(bytesOf(next.value))
      size += held[held.length - 1].length
      isText = typeof next.value === 'string'
    } else if (pacer.due) {
      await pacer.pause()
    }
  }
  return new StreamedBody(joined(held), new Batcher(iterator, isText ? TEXTS_IN_A_WRITE : 1), close)
}

/** Not a generator, which would skip its clean-up if it were dropped before its first chunk. */
class StreamedBody implements AsyncIterableIterator<Uint8Array> {
  #head: Uint8Array | undefined
  readonly #rest: Batcher<Chunk>
  readonly #close: () => Promise<void>
  readonly #pacer = new Pacer()

  constructor(head: Uint8Array, rest: Batcher<Chunk>, close: () => Promise<void>) {
    this.#head = head
    this.#rest = rest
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
      const chunks = await this.#rest.next()
      return chunks ? { value: encoded(chunks) } : await this.return()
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

function bytesOf(chunk: Chunk): Buffer {
  if (typeof chunk === 'string') return Buffer.from(chunk)
  if (Buffer.isBuffer(chunk)) return chunk
  if (chunk instanceof Uint8Array) return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length)
  throw new RdfError('INVALID_ARGUMENT', 'A writer or a view must give strings or bytes')
}

function joined(chunks: readonly Buffer[]): Buffer {
  return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)
}

/** Text goes straight into one buffer: a buffer for each chunk would double the memory in flight. */
function encoded(chunks: readonly Chunk[]): Buffer {
  if (!chunks.every(chunk => typeof chunk === 'string')) return joined(chunks.map(bytesOf))
  const bytes = Buffer.allocUnsafe(chunks.reduce((size, text) => size + Buffer.byteLength(text), 0))
  let written = 0
  for (const text of chunks) written += bytes.write(text, written)
  return bytes
}
