import { REMOTE_OPTIONS } from '../client/outbound/options.js'
import type { ContentKind } from '../formats/format.js'
import type { Dataset } from '../model/dataset.js'
import type { QuadStream } from '../model/quad-stream.js'
import { RdfError } from '../support/errors.js'
import type { OptionNames } from '../support/option-spelling.js'
import { type PlainRequest, SERVER_OPTIONS, type ServerOptions } from './exchange.js'
import { isRead } from './request/preconditions.js'
import { checkServerOptions } from './request/public-url.js'
import { type RdfBodyOptions, RdfBodyReader } from './request/rdf-body.js'
import {
  NEGOTIATION_OPTIONS,
  type NegotiationOptions,
  type ResponseOptions,
} from './response/options.js'
import { callSoon, Responder } from './response/responder.js'

/**
 * The options of `rdf`, `sparql`, `respond` and `withRdf`. A bad value or a misspelt name throws
 * when the middleware is created.
 */
export interface RdfOptions extends NegotiationOptions, ServerOptions, RdfBodyOptions {}

/** @internal */
export const RDF_OPTIONS: OptionNames<RdfOptions> = {
  ...SERVER_OPTIONS,
  ...NEGOTIATION_OPTIONS,
  extensions: true,
  maxBodySize: true,
  maxDepth: true,
  maxEntityExpansion: true,
  maxMemory: true,
  remote: REMOTE_OPTIONS,
}

/** How `req.rdf()` and `req.rdfStream()` read one body. */
export interface BodyOptions {
  /**
   * What relative IRIs in the body resolve against.
   * @defaultValue the URL of the request
   */
  baseIRI?: string
  /**
   * Fixes the format, by its id, an extension or a media type.
   * @defaultValue what Content-Type says
   */
  format?: string
}

/** The methods that rdfware adds to a request. */
export interface RequestHelpers {
  /**
   * Reads the body, in any RDF format, into memory. Rejects with status 415 for an unknown type,
   * 400 for bad syntax and 413 past `maxBodySize`. It also works after `express.json()`, `text()`
   * or `raw()`.
   */
  rdf(options?: BodyOptions): Promise<Dataset>
  /** Like `rdf()`, but gives the quads as the body arrives. */
  rdfStream(options?: BodyOptions): QuadStream
  /** The media types on offer that the client accepts, best first. */
  acceptedTypes(): string[]
}

/** What a middleware makes of its options, once, for the app's handlers on any server. */
export interface HandlerSetup {
  readonly options: RdfOptions
  /** What the handlers are expected to send. */
  readonly kinds: readonly ContentKind[]
  readonly responder: Responder
  readonly bodies: RdfBodyReader
}

export const ALL_KINDS: readonly ContentKind[] = ['quads', 'results']

/** `inherited` is the set-up of an earlier middleware, whose options apply too. */
export function setUpHandlers(
  own: RdfOptions,
  kinds: readonly ContentKind[],
  inherited?: HandlerSetup,
): HandlerSetup {
  checkServerOptions(own)
  const responder = new Responder(inherited?.options, own)
  const options: RdfOptions = responder.options
  return { options, kinds, responder, bodies: new RdfBodyReader(options) }
}

/** `onAcceptRead` is called when the handler's own answer may depend on Accept. */
export function requestHelpers(
  { bodies, responder, kinds }: HandlerSetup,
  request: PlainRequest,
  onAcceptRead: () => void,
): RequestHelpers {
  let dataset: Promise<Dataset> | undefined
  return {
    // A body can be read once, but several middlewares may ask for it.
    rdf: options => (dataset ??= bodies.dataset(request, options)),
    rdfStream: options => bodies.stream(request, options),
    acceptedTypes: () => {
      onAcceptRead()
      return responder.acceptedTypes(request, kinds)
    },
  }
}

export function checkHandler(handler: unknown): void {
  if (typeof handler === 'function') return
  throw new RdfError('INVALID_ARGUMENT', `The handler must be a function, not ${typeof handler}`)
}

/** Runs a handler. If it may write, a client that can take no answer is refused first. */
export function runHandler(
  { responder, kinds }: HandlerSetup,
  request: PlainRequest,
  handler: () => unknown,
): Promise<unknown> {
  if (!isRead(request)) responder.assertAcceptable(request, kinds)
  return callSoon(handler)
}

/** A handler may have committed a write, and a 406 would tell the client that it had not. */
export function optionsAfterWrite(request: PlainRequest): ResponseOptions | undefined {
  return isRead(request) ? undefined : { onNotAcceptable: 'default' }
}
