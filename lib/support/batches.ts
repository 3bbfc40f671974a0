import type { EventEmitter } from 'node:events'
import { Batcher } from './batcher.js'
import { RdfError } from './errors.js'

/** Items in arrays, which is much faster than awaiting each one. Read it with `for await`. */
export type Batches<Item> = AsyncIterable<readonly Item[]> | Iterable<readonly Item[]>

/**
 * Starts one read of some items. It takes what it must release (a file, a snapshot) inside the
 * generator, on the first pull, because a source may be dropped unread. When `signal` aborts, the
 * reader has left, and work on the next batch should stop.
 */
export type BatchSource<Item> = (signal?: AbortSignal) => Batches<Item>

/** An RDF/JS stream, which promises events but not iteration. */
export interface ItemStream<Item> extends EventEmitter {
  /** The next item, or `null` if none is ready. */
  read(): Item | null
}

/** Any collection: an array or other iterable, an async iterable, or an RDF/JS stream. */
export type Items<Item> = Iterable<Item> | AsyncIterable<Item> | ItemStream<Item>

export const BATCH_SIZE = 512

export function isItems(value: unknown): value is Items<unknown> {
  if (typeof value !== 'object' || value === null) return false
  return Symbol.iterator in value || Symbol.asyncIterator in value || isItemStream(value)
}

function isItemStream(value: object): value is ItemStream<unknown> {
  const stream = value as Partial<ItemStream<unknown>>
  return typeof stream.read === 'function' && typeof stream.on === 'function'
}

const failures = new WeakMap<object, unknown>()

/**
 * Listens to a stream that will be read later, or never: an `error` event that nobody hears ends
 * the process. Call it in the same tick as the stream is handed over.
 */
export function watchItems(items: unknown): void {
  if (typeof items !== 'object' || items === null || !isItemStream(items)) return
  if (failures.has(items)) return
  failures.set(items, undefined)
  items.on('error', error => failures.set(items, error))
}

/** Reads any collection in batches. Leaving early stops the collection's source. */
export function batchesOf<Item>(items: Items<Item>, signal?: AbortSignal): Batches<Item> {
  if ('batches' in items && typeof items.batches === 'function') {
    return (items as { batches: BatchSource<Item> }).batches(signal)
  }
  if (Symbol.iterator in items) return syncBatches(items)
  return streamBatches(items, signal)
}

async function* streamBatches<Item>(
  items: AsyncIterable<Item> | ItemStream<Item>,
  signal?: AbortSignal,
): AsyncGenerator<Item[]> {
  if (failures.get(items) !== undefined) throw failures.get(items)
  if ('readableEnded' in items && items.readableEnded) throw alreadyRead()
  const iterable = Symbol.asyncIterator in items ? items : readItems(items)
  const batcher = new Batcher(iterable[Symbol.asyncIterator](), BATCH_SIZE, signal)
  try {
    for (let batch; (batch = await batcher.next());) yield batch
  } finally {
    if (!batcher.ended) destroyItems(items)
    await batcher.stop()
  }
}

async function* readItems<Item>(stream: ItemStream<Item>): AsyncGenerator<Item> {
  let ended = false
  let failure: { error: unknown } | undefined
  let wake = (): void => {}
  stream.on('readable', () => wake())
  stream.on('end', () => {
    ended = true
    wake()
  })
  stream.on('error', error => {
    failure = { error }
    wake()
  })
  // A hand-made stream may only emit its items. One that has `readable` would start to flow.
  const unread = new Set<Item>()
  if (!('readable' in stream)) stream.on('data', (item: Item) => unread.add(item))
  for (;;) {
    const item = stream.read()
    if (item != null) {
      unread.delete(item)
      yield item
    } else if (failure) throw failure.error
    else if (ended) return yield* unread
    else await new Promise<void>(resolve => (wake = resolve))
  }
}

function* syncBatches<Item>(items: Iterable<Item>): Generator<Item[]> {
  let batch: Item[] = []
  for (const item of items) {
    if (batch.push(item) < BATCH_SIZE) continue
    yield batch
    batch = []
  }
  if (batch.length > 0) yield batch
}

/** An array in batches, to be read once. An empty one is one empty batch. */
export function slices<Item>(items: readonly Item[]): Iterable<readonly Item[]> {
  return items.length <= BATCH_SIZE ? [items] : slicesOfLong(items)
}

function* slicesOfLong<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let at = 0; at < items.length; at += BATCH_SIZE) yield items.slice(at, at + BATCH_SIZE)
}

/** Lets go of a stream that will not be read to its end. */
export function destroyItems(items: unknown): void {
  const stream = items as { destroy?(): void; on?: unknown } | null | undefined
  if (typeof stream?.on === 'function') stream.destroy?.()
}

/** Makes a second read an error, where it would otherwise look like an empty result. */
export function onePass<Item>(source: BatchSource<Item>): BatchSource<Item> {
  let started = false
  return signal => {
    if (started) throw alreadyRead()
    started = true
    return source(signal)
  }
}

function alreadyRead(): RdfError {
  return new RdfError('SOURCE_CONSUMED', 'This stream has already been read')
}

export async function collect<Item>(batches: Batches<Item>): Promise<Item[]> {
  const all: (readonly Item[])[] = []
  for await (const batch of batches) all.push(batch)
  return joinBatches(all)
}

/** Several times faster than `flat`, and unlike a spread it takes any number of batches. */
export function joinBatches<Item>(batches: readonly (readonly Item[])[]): Item[] {
  const items = new Array<Item>(batches.reduce((count, batch) => count + batch.length, 0))
  let count = 0
  for (const batch of batches) {
    for (let at = 0; at < batch.length; at++) items[count++] = batch[at]
  }
  return items
}

export async function* mapBatches<From, To>(
  batches: Batches<From>,
  change: (batch: readonly From[]) => readonly To[],
): AsyncGenerator<readonly To[]> {
  for await (const batch of batches) yield change(batch)
}
