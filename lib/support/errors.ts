/** Every error code with its HTTP status. `docs/reference/errors.md` explains each. */
const STATUS_BY_CODE = {
  SYNTAX_ERROR: 400,
  INVALID_ENCODING: 400,
  DATA_LOSS: 400,
  INVALID_IRI: 400,
  UNSUPPORTED_FEATURE: 400,
  CONTEXT_NOT_LOADED: 400,
  TOO_DEEP: 400,
  ENTITY_EXPANSION: 400,
  BAD_REQUEST: 400,
  INVALID_QUERY: 400,
  UPDATE_FAILED: 400,
  FORBIDDEN: 403,
  READ_ONLY: 403,
  CROSS_SITE_WRITE: 403,
  REMOTE_NOT_ALLOWED: 403,
  NOT_FOUND: 404,
  METHOD_NOT_ALLOWED: 405,
  NOT_ACCEPTABLE: 406,
  CANNOT_CARRY: 406,
  CONFLICT: 409,
  GONE: 410,
  PRECONDITION_FAILED: 412,
  TOO_LARGE: 413,
  UNKNOWN_FORMAT: 415,
  UNSUPPORTED_ENCODING: 415,
  VALIDATION_FAILED: 422,
  PATCH_FAILED: 422,
  PRECONDITION_REQUIRED: 428,
  ABORTED: 499,
  INVALID_OPTION: 500,
  INVALID_ARGUMENT: 500,
  INVALID_TERM: 500,
  INVALID_LIST: 500,
  INVALID_DATA: 500,
  UNKNOWN_TERM: 500,
  SOURCE_CONSUMED: 500,
  FILE_ERROR: 500,
  MISSING_DEPENDENCY: 500,
  MISSING_GUARANTEE: 500,
  STORE_CLOSED: 500,
  STORE_FAILED: 500,
  STORE_VERSION: 500,
  INTERNAL_ERROR: 500,
  REMOTE_FAILED: 502,
  TIMEOUT: 503,
  MEMORY_LIMIT: 503,
  BUSY: 503,
  CLIENT_IDLE: 503,
  REMOTE_TIMEOUT: 504,
  STORE_FULL: 507,
} as const

/** What kind of failure an `RdfError` is. Codes stay the same from release to release. */
export type ErrorCode = keyof typeof STATUS_BY_CODE

/** The further parts of a new `RdfError`. */
export interface RdfErrorOptions {
  /** The error that led to this one. */
  cause?: unknown
  /**
   * The HTTP status.
   * @defaultValue the one that goes with the code
   */
  status?: number
  /** The line of a syntax error, counted from 1. */
  line?: number
  /** The column of a syntax error, counted from 1. */
  column?: number
  /** Response headers that belong with the error, such as `Allow` or `Retry-After`. */
  headers?: Readonly<Record<string, string>>
  /** Further members of the `application/problem+json` body. */
  details?: Readonly<Record<string, unknown>>
}

/** Every failure in rdfware. Tell failures apart by `code`, never by the message. */
export class RdfError extends Error {
  /** The same for every code. */
  override readonly name = 'RdfError'
  /** What kind of failure this is, such as `SYNTAX_ERROR`. */
  readonly code: ErrorCode
  /** The HTTP status that a middleware answers with. */
  readonly status: number
  /** The line of a syntax error, counted from 1. */
  declare readonly line?: number
  /** The column of a syntax error, counted from 1. */
  declare readonly column?: number
  /** Response headers that belong with the error, such as `Allow` or `Retry-After`. */
  declare readonly headers?: Readonly<Record<string, string>>
  /** Further members of the `application/problem+json` body. */
  declare readonly details?: Readonly<Record<string, unknown>>

  /** Makes an error that rdfware answers like its own, when a handler or a hook throws it. */
  constructor(code: ErrorCode, message: string, options: RdfErrorOptions = {}) {
    const { cause, status, line, column, headers, details } = options
    super(message, cause === undefined ? undefined : { cause })
    this.code = code
    this.status = status ?? STATUS_BY_CODE[code]
    if (line !== undefined) this.line = line
    if (column !== undefined) this.column = column
    if (headers !== undefined) this.headers = headers
    if (details !== undefined) this.details = details
  }
}

/** Goes by name, not class: a bundler such as Next.js may load this module more than once. */
export function isRdfError(error: unknown, code?: ErrorCode): error is RdfError {
  if (!(error instanceof Error) || error.name !== 'RdfError') return false
  return code === undefined || (error as RdfError).code === code
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** Quotes input for an error message: on one line, and cut short when it is long. */
export function quoted(text: string): string {
  const longest = 200
  return JSON.stringify(text.length > longest ? `${text.slice(0, longest)}…` : text)
}

/** Throws the signal's reason if that is an `RdfError` (such as a timeout), otherwise `ABORTED`. */
export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (!signal?.aborted) return
  if (isRdfError(signal.reason)) throw signal.reason
  throw new RdfError('ABORTED', 'The operation was aborted', { cause: signal.reason })
}
