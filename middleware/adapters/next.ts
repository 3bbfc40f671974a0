import type { IncomingMessage, ServerResponse } from 'node:http'
import type { RdfOptions, RequestHelpers } from '../../lib/http/handler.js'
import { type Handler, respondUnless } from './fetch/respond.js'
import type { ResponseHelpers } from './node/helpers.js'
import { isFetchRequest } from './wrong-server.js'
import { type NodeHandler, respond } from '../respond.js'

export { byProfile } from '../../lib/http/negotiation/profiles.js'
export {
  type ByProfile,
  type RdfResponse,
  rdfResponse,
} from '../../lib/http/response/rdf-response.js'
export type { RdfOptions, RequestHelpers }

/** The second argument of an App Router route handler. */
export interface RouteContext {
  /** The route's dynamic segments, by name. */
  params: Promise<Record<string, string | string[] | undefined>>
}

/**
 * Wraps an App Router route handler or a Pages API route, and sends what it returns in the best
 * format that the client accepts. If it returns nothing and has sent nothing, that is a 404. It
 * needs the Node.js runtime, not the Edge one.
 *
 * @example
 * ```ts
 * // app/ann/route.ts. In pages/api/ann.ts, make it the default export.
 * import { withRdf } from 'rdfware/next'
 *
 * const ann = { '@context': 'https://schema.org', '@id': '#me', name: 'Ann' }
 *
 * export const GET = withRdf(() => ann, { default: 'text/turtle' })
 * ```
 */
export function withRdf<Incoming extends Request = Request, Context = RouteContext>(
  handler: (request: Incoming & RequestHelpers, context: Context) => unknown,
  options?: RdfOptions,
): RouteForBothRouters<Incoming, Context>
/**
 * Wraps a Pages API route, and sends what it returns in the best format that the client accepts.
 */
export function withRdf<Incoming extends IncomingMessage, Outgoing extends ServerResponse>(
  handler: (request: Incoming & RequestHelpers, response: Outgoing & ResponseHelpers) => unknown,
  options?: RdfOptions,
): (request: Incoming, response: Outgoing) => Promise<void>
export function withRdf(handler: unknown, options: RdfOptions = {}): unknown {
  const appRoute = respondUnless(isNextSignal, handler as Handler<Request, [unknown]>, options)
  const pagesRoute = respond(handler as NodeHandler, options)
  return (request: Request | IncomingMessage, second: unknown) =>
    isFetchRequest(request)
      ? appRoute(request, second)
      : pagesRoute(request, second as ServerResponse)
}

/** A handler that takes no arguments does not show which router it is for. */
type RouteForBothRouters<Incoming, Context> = {
  (request: IncomingMessage, response: ServerResponse): Promise<void>
  (request: Incoming): Promise<Response>
  (request: Incoming, context: Context): Promise<Response>
}

/** `redirect()`, `notFound()` and the switch to dynamic rendering work by throwing these. */
function isNextSignal(error: unknown): boolean {
  return typeof (error as { digest?: unknown } | null | undefined)?.digest === 'string'
}
