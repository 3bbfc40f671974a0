import { throwIfAborted } from '../../support/errors.js'
import { Pacer } from '../../support/pacing.js'
import type { Chunk, Chunks } from '../format.js'

/**
 * In characters. One character past Latin-1 doubles the width of its whole chunk and slows its
 * encoding, so chunks are kept small.
 */
const CHUNK_SIZE = 16 * 1024

const NOTHING = /^/

/** As `Batches`, but a batch may be made as it is read. */
export type Batched<Item> = AsyncIterable<Iterable<Item>> | Iterable<Iterable<Item>>

export interface DocumentParts<Item> {
  start?: string
  /** The text for one item. It runs in a tight loop, with no promise for each item. */
  item(item: Item): string
  end?(): string
}

/** The loop under the writers of text: joins the text of items into chunks. */
export async function* writeChunks<Item>(
  batches: Batched<Item>,
  parts: DocumentParts<Item>,
): AsyncGenerator<string> {
  let text = parts.start ?? ''
  for await (const batch of batches) {
    const items = batch[Symbol.iterator]()
    while ((text = fill(text, items, parts)).length >= CHUNK_SIZE) {
      yield text
      text = ''
    }
    // A slow source may keep the next batch waiting, so what is ready goes now.
    if (text !== '') yield text
    text = ''
  }
  text += parts.end?.() ?? ''
  if (text !== '') yield text
}

function fill<Item>(start: string, items: Iterator<Item>, parts: DocumentParts<Item>): string {
  let text = start
  while (text.length < CHUNK_SIZE) {
    const next = items.next()
    if (next.done) break
    text += parts.item(next.value)
  }
  return flattened(text)
}

/**
 * V8 keeps a joined string as a tree of its parts until something reads it. Reading it now lets
 * thousands of parts die young, where the collector would otherwise copy them again and again.
 */
function flattened(text: string): string {
  NOTHING.test(text)
  return text
}

/**
 * For bytes that go to the app. A writer's chunks share their memory with other chunks and other
 * documents, all of which a reader would empty by transferring it, as a web byte stream does.
 */
export function unshared(bytes: Uint8Array): Uint8Array {
  return bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes)
}

export function iteratorOf(chunks: Chunks): Iterator<Chunk> | AsyncIterator<Chunk> {
  // A string is an iterable too, but of single characters.
  if (typeof chunks === 'string') return [chunks].values()
  return Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]()
}

export async function textOf(chunks: Chunks, signal?: AbortSignal): Promise<string> {
  const pacer = new Pacer()
  let text = ''
  for await (const chunk of typeof chunks === 'string' ? [chunks] : chunks) {
    throwIfAborted(signal)
    text += typeof chunk === 'string' ? chunk : decode(chunk)
    if (pacer.due) await pacer.pause()
  }
  return text
}

function decode({ buffer, byteOffset, length }: Uint8Array): string {
  return Buffer.from(buffer, byteOffset, length).toString()
}
