import type { Chunk, Chunks } from '../format.js'

/**
 * Holds back about `size` of a document, and puts a header before it that is only known once it
 * is written, such as the prefixes that it uses.
 */
export function withLateHeader(chunks: Chunks, size: number, header: () => string): Chunks {
  const start = new HeldStart(size, header)
  return Symbol.iterator in chunks ? start.passAll(chunks) : start.passAllAsync(chunks)
}

class HeldStart {
  readonly #header: () => string
  #held: Chunk[] | undefined = []
  #room: number

  constructor(size: number, header: () => string) {
    this.#room = size
    this.#header = header
  }

  *passAll(chunks: Iterable<Chunk>): Generator<Chunk> {
    for (const chunk of chunks) yield* this.#pass(chunk)
    yield* this.#release()
  }

  async *passAllAsync(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
    for await (const chunk of chunks) yield* this.#pass(chunk)
    yield* this.#release()
  }

  #pass(chunk: Chunk): Chunk[] {
    if (this.#held === undefined || chunk.length === 0) return [chunk]
    this.#held.push(chunk)
    this.#room -= chunk.length
    // An empty chunk lets the reader pause.
    return this.#room > 0 ? [''] : this.#release()
  }

  #release(): Chunk[] {
    const released = this.#held ? [this.#header(), ...this.#held] : []
    this.#held = undefined
    return released
  }
}
