import type { IncomingMessage } from 'node:http'
import type { MemoryAccount } from '../support/memory-account.js'
import type { OptionNames } from '../support/option-spelling.js'

/** A body as it arrives, or what a body parser in front has made of it. */
export type RequestBody =
  | { readonly kind: 'stream'; readonly bytes: AsyncIterable<Uint8Array> }
  | { readonly kind: 'parsed'; readonly value: unknown }

/** A request, whichever server it came through. */
export interface PlainRequest {
  /** In upper case. */
  readonly method: string
  /** The URL as the public knows it, after `baseIRI` and a trusted proxy's headers. */
  readonly url: URL
  /** The public URL of the mount point, with no slash at its end. */
  readonly mountUrl: string
  /** The path below the mount point, still percent-encoded. `/` at the mount point itself. */
  readonly path: string
  /** Aborts when the client leaves, or when the request is refused for lack of memory. */
  readonly signal: AbortSignal
  /** @internal What the request holds of the process's budget. It is closed when the answer is out. */
  readonly memory: MemoryAccount
  /** The server's own request, which the app's hooks are given. */
  readonly original: IncomingMessage | Request
  /** The name is in lower case. */
  header(name: string): string | undefined
  /** Whether the app has already set this header on the response, where the server lets it. */
  hasResponseHeader?(name: string): boolean
  /** A stream is still in its Content-Encoding. Leaving it early keeps the connection open. */
  body(): RequestBody
}

/** By lower-case name. `vary` and `link` extend what the response already has. */
export type ReplyHeaders = Record<string, string>

export interface Reply {
  readonly status: number
  readonly headers: ReplyHeaders
  /**
   * A failure in a streamed body cuts the connection. The adapter always either reads a stream or
   * calls `return` on its iterator, and sends no body for HEAD.
   */
  readonly body?: string | Uint8Array | AsyncIterable<Uint8Array>
  /** @internal Whether a streamed body holds a store's snapshot, so that its client may not trickle. */
  readonly holdsSnapshot?: boolean
}

/**
 * One protocol, written once for every server. It returns nothing to pass the request to the next
 * middleware, and throws an `RdfError` to refuse it.
 */
export type Protocol = (request: PlainRequest) => Promise<Reply | undefined>

/** What every middleware takes. */
export interface ServerOptions {
  /**
   * The public origin, such as `https://data.example`, from which IRIs are made. It overrides Host
   * and forwarded headers. With a path, it is the public URL of the mount point.
   * @defaultValue the origin of the request
   */
  baseIRI?: string
  /**
   * The path that the middleware is mounted at, such as `/ldp`. Set it for Fetch handlers,
   * `node:http` and routes such as `app.all`, where the server does not say.
   * @defaultValue the path given to `app.use`
   */
  mountPath?: string
  /**
   * Whether to believe a proxy's `X-Forwarded-*` and `Forwarded` headers.
   * @defaultValue Express's `trust proxy` or Fastify's `trustProxy`, or else `false`
   */
  trustProxy?: boolean
  /**
   * Is called with bugs, and with failures after a response has begun. A refusal, such as a 400, is
   * answered and not reported here.
   * @defaultValue `next(error)`, or else standard error
   */
  onError?(error: unknown, request: IncomingMessage | Request): void
  /**
   * How long a client may read nothing before it is cut off, in ms. A client that holds a store's
   * snapshot must also read 256 KiB in each such period, and is cut off once it is ten periods
   * behind.
   * @defaultValue 30,000
   */
  idleTimeout?: number
}

/** @internal */
export const SERVER_OPTIONS: OptionNames<ServerOptions> = {
  baseIRI: true,
  mountPath: true,
  trustProxy: true,
  onError: true,
  idleTimeout: true,
}
