import { Readable } from 'node:stream'
import { destroyItems, watchItems } from '../support/batches.js'
import { RdfError, throwIfAborted } from '../support/errors.js'
import { checkOptionType } from '../support/options.js'
import { Pacer } from '../support/pacing.js'
import { checkWriteOptions, type WriteOptions } from './writing/write-options.js'
import { textOf, unshared } from './writing/chunks.js'
import type { Content, RdfValue } from './content/content.js'
import { recognise } from './content/recognise.js'
import { formats as defaultFormats } from './default-registry.js'
import type { Chunk, Chunks } from './format.js'
import { canWrite, type FormatRegistry, nameOf } from './registry.js'

/** How `serialize` and `serializeStream` write. */
export interface SerializeOptions extends WriteOptions {
  /**
   * What the relative ids of plain objects resolve against. With no base, a relative id is an
   * error.
   */
  baseIRI?: string
  /**
   * The registry in which the format is looked up.
   * @defaultValue the shared `formats`
   */
  formats?: FormatRegistry
  /** Stops the writing. */
  signal?: AbortSignal
}

/**
 * Writes quads, plain objects or query results as a string. Name the format by its id, an extension
 * or a media type. Data that the format cannot hold is a `CANNOT_CARRY` error.
 *
 * @example
 * ```js
 * import { serialize } from 'rdfware'
 *
 * const ann = { '@context': 'https://schema.org', '@id': 'https://example.org/ann', name: 'Ann' }
 * console.log(await serialize(ann, 'turtle', { prefixes: { ex: 'https://example.org/' } }))
 * ```
 */
export async function serialize(
  value: RdfValue | PromiseLike<RdfValue>,
  format: string,
  options: SerializeOptions = {},
): Promise<string> {
  watchItems(value)
  const { signal } = options
  const contents = await contentsOf(await value, options, signal)
  try {
    return await textOf(await chunksOf(contents, format, options), signal)
  } finally {
    for (const content of contents) await content.close()
  }
}

/**
 * Like `serialize`, but gives a Node stream of UTF-8 bytes, which reads its source only as fast as
 * it is read itself.
 *
 * @example
 * ```js
 * import { parse, serializeStream } from 'rdfware'
 *
 * const quads = parse('<https://example.org/ann> <https://schema.org/name> "Ann" .')
 * serializeStream(quads, 'jsonld').pipe(process.stdout)
 * ```
 */
export function serializeStream(
  value: RdfValue | PromiseLike<RdfValue>,
  format: string,
  options: SerializeOptions = {},
): Readable {
  // The source may fail before the stream is first read, and that failure must wait for it.
  watchItems(value)
  Promise.resolve(value).then(watchItems, () => {})
  const controller = new AbortController()
  const { signal } = controller
  const chunks = serializeChunks(
    value,
    format,
    options,
    options.signal ? AbortSignal.any([signal, options.signal]) : signal,
  )
  return new Readable({
    read(): void {
      chunks.next().then(
        next => this.push(next.done ? null : next.value),
        (error: Error) => this.destroy(error),
      )
    },
    destroy(error, done): void {
      controller.abort()
      destroyItems(value)
      const finish = (): void => done(error)
      chunks.return().then(finish, finish)
    },
  })
}

async function* serializeChunks(
  value: unknown,
  name: string,
  options: SerializeOptions,
  signal: AbortSignal | undefined,
): AsyncGenerator<Chunk, void> {
  const contents = await contentsOf(await value, options, signal)
  try {
    const pacer = new Pacer()
    for await (const chunk of await chunksOf(contents, name, options)) {
      throwIfAborted(signal)
      if (chunk.length > 0) yield typeof chunk === 'string' ? chunk : unshared(chunk)
      if (pacer.due) await pacer.pause()
    }
  } finally {
    for (const content of contents) await content.close()
  }
}

function contentsOf(
  value: unknown,
  options: SerializeOptions,
  signal: AbortSignal | undefined,
): Promise<Content[]> {
  const objects = { options, baseIRI: () => options.baseIRI }
  return recognise(value, objects, signal && { signal })
}

async function chunksOf(
  contents: readonly Content[],
  name: string,
  options: SerializeOptions,
): Promise<Chunks> {
  checkWriteOptions(options)
  checkOptionType('baseIRI', options.baseIRI, 'string')
  const formats = options.formats ?? defaultFormats
  const content = contents.find(({ kind }) => formats.find(name, kind)) ?? contents[0]
  const format = formats.get(name, content.kind)
  if (!canWrite(format, content.kind)) {
    throw new RdfError('UNKNOWN_FORMAT', `${nameOf(format)} can be read, but not written`)
  }
  const chunks = await content.write(format, options)
  content.commit()
  return chunks
}
