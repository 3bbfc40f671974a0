import type * as RDF from '@rdfjs/types'
import { HttpCache } from '../../client/outbound/http-cache.js'
import { type OutboundPolicy, outboundPolicy } from '../../client/outbound/policy.js'
import type { RemoteOptions } from '../../client/outbound/options.js'
import { formats as defaultFormats } from '../../formats/default-registry.js'
import type { Format } from '../../formats/format.js'
import { checkReadOptions, type ReadOptions } from '../../formats/reading/read-options.js'
import { encodingNamed } from '../../formats/text/decoders.js'
import { charsetOf } from '../../formats/text/find-encoding.js'
import { readQuads } from '../../formats/reading/read-source.js'
import type { Source } from '../../formats/reading/source.js'
import { canRead, type FormatRegistry } from '../../formats/registry.js'
import type { Dataset } from '../../model/dataset.js'
import { type ErrorCode, messageOf, quoted, RdfError } from '../../support/errors.js'
import { DEFAULT_LIMITS } from '../../support/limits.js'
import { limitOption } from '../../support/options.js'
import { mapBatches } from '../../support/batches.js'
import { QuadStream } from '../../model/quad-stream.js'
import type { MemoryAccount } from '../../support/memory-account.js'
import type { PlainRequest } from '../exchange.js'
import { heldQuads } from './held-quads.js'
import { admittedContent, bodyContent, type BodyLimit, bodyMediaType } from './body.js'

/** How request bodies are read. */
export interface RdfBodyOptions extends Pick<
  ReadOptions,
  'formats' | 'contexts' | 'maxDepth' | 'maxEntityExpansion'
> {
  /**
   * The largest body, in bytes after decompression. Past it, the answer is 413.
   * @defaultValue 32 MiB
   */
  maxBodySize?: number
  /**
   * The most memory that one body and its quads, or one patch, may take, in estimated bytes. Past
   * it, the answer is 503.
   * @defaultValue 512 MiB
   */
  maxMemory?: number
  /**
   * The origins from which a body's JSON-LD context may be fetched, if it is not well known or in
   * `contexts`.
   * @defaultValue nothing is fetched
   */
  remote?: RemoteOptions
}

/** What one reading of a body can override. */
export interface BodyOverrides {
  /** Default: the request's URL. */
  baseIRI?: string
  /** Default: by the Content-Type. */
  format?: string
}

/** How long a fetched context is kept when its server does not say, in ms. */
const CONTEXT_LIFETIME = 5 * 60_000

/** Reads RDF from requests. Unlike a file, a body must be what its label says, and loses nothing. */
export class RdfBodyReader {
  readonly #formats: FormatRegistry
  readonly #options: ReadOptions
  readonly #limit: BodyLimit
  readonly #maxMemory: number
  readonly #policy: OutboundPolicy
  readonly #contextCache = new HttpCache(CONTEXT_LIFETIME)

  constructor(options: RdfBodyOptions = {}) {
    const { formats = defaultFormats, contexts, maxDepth, maxEntityExpansion } = options
    this.#formats = formats
    this.#options = { formats, contexts, maxDepth, maxEntityExpansion }
    checkReadOptions(this.#options)
    const bytes = limitOption('maxBodySize', options.maxBodySize, DEFAULT_LIMITS.maxBodySize)
    this.#limit = { option: 'maxBodySize', bytes }
    this.#maxMemory = limitOption('maxMemory', options.maxMemory, DEFAULT_LIMITS.maxMemory)
    this.#policy = outboundPolicy(options.remote)
  }

  /** The real type of each format that can be read. */
  get mediaTypes(): string[] {
    const readable = this.#formats.all.filter(format => canRead(format, 'quads'))
    return [...new Set(readable.map(format => format.mediaTypes[0]))]
  }

  accepts(request: PlainRequest): boolean {
    return this.#formatOf(request) !== undefined
  }

  /** Refuses at once what the headers give away; the rest fails as the stream is read. */
  stream(request: PlainRequest, overrides?: BodyOverrides): QuadStream {
    return this.#read(request, overrides, this.newAccount(request))
  }

  /** The same for a caller that keeps every quad, and charges `memory` for them. */
  admit(
    request: PlainRequest,
    overrides: BodyOverrides | undefined,
    memory: MemoryAccount,
  ): QuadStream {
    // What has given no quad yet is still in the parser, such as one very long literal.
    const unparsed = request.memory.part()
    const quads = this.#read(request, overrides, memory, unparsed)
    const parsed = (batch: readonly RDF.Quad[]): readonly RDF.Quad[] => {
      unparsed.release()
      return batch
    }
    return new QuadStream(signal => mapBatches(quads.batches(signal), parsed), {
      prefixes: quads.prefixes,
    })
  }

  async dataset(request: PlainRequest, overrides?: BodyOverrides): Promise<Dataset> {
    const memory = this.newAccount(request)
    const quads = this.admit(request, overrides, memory)
    return heldQuads(quads, memory, request.memory).toDataset()
  }

  newAccount(request: PlainRequest): MemoryAccount {
    return request.memory.part(this.#maxMemory)
  }

  #read(
    request: PlainRequest,
    overrides: BodyOverrides = {},
    memory: MemoryAccount,
    unparsed?: MemoryAccount,
  ): QuadStream {
    const { signal } = request
    const { baseIRI, format = this.#requiredFormat(request).id } = overrides
    const source: Source = {
      baseIRI: request.url.href,
      mediaType: this.#checkedContentType(request),
      input: unparsed
        ? admittedContent(request, this.#limit, unparsed)
        : bodyContent(request, this.#limit),
      exact: true,
      memory,
      isUnpacked: true,
      fetchContext: async url => {
        const { fetchContext } = await import('../../client/fetch-context.js')
        return fetchContext(url, { signal, cache: this.#contextCache }, this.#policy)
      },
    }
    // What is left to warn of is harmless, and no client should write to the server's log.
    return readQuads(() => source, { ...this.#options, format, baseIRI, signal, onWarning() {} })
  }

  #formatOf(request: PlainRequest): Format | undefined {
    const format = this.#formats.byMediaType(bodyMediaType(request) ?? '', 'quads')
    return format && canRead(format, 'quads') ? format : undefined
  }

  #requiredFormat(request: PlainRequest): Format {
    const format = this.#formatOf(request)
    if (format) return format
    const type = bodyMediaType(request)
    const problem = type
      ? `The type ${quoted(type)} cannot be read as RDF`
      : 'The body has no Content-Type'
    throw this.#unsupported('UNKNOWN_FORMAT', problem, request)
  }

  #checkedContentType(request: PlainRequest): string | undefined {
    const contentType = request.header('content-type')
    try {
      encodingNamed(charsetOf(contentType) ?? 'utf-8')
    } catch (error) {
      throw this.#unsupported('UNSUPPORTED_ENCODING', messageOf(error), request)
    }
    return contentType
  }

  #unsupported(code: ErrorCode, problem: string, { method }: PlainRequest): RdfError {
    const accepted = this.mediaTypes
    const accept = accepted.join(', ')
    return new RdfError(code, `${problem}. Accepted types: ${accept}`, {
      headers: method === 'POST' ? { accept, 'accept-post': accept } : { accept },
      details: { accepted },
    })
  }
}
