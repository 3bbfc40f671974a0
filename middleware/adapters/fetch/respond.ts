import {
  ALL_KINDS,
  checkHandler,
  optionsAfterWrite,
  RDF_OPTIONS,
  type RdfOptions,
  requestHelpers,
  type RequestHelpers,
  runHandler,
  setUpHandlers,
} from '../../../lib/http/handler.js'
import { nothingHere } from '../../../lib/http/response/problem.js'
import { extendedHeader } from '../../../lib/http/response/reply-parts.js'
import { errorResponse, toResponse } from './adapter.js'
import { FetchRequest } from './request.js'
import { checkOptionNames } from '../option-names.js'

export type Handler<Incoming extends Request = Request, Rest extends unknown[] = []> = (
  request: Incoming & RequestHelpers,
  ...rest: Rest
) => unknown

/**
 * Wraps a handler, and answers with what it returns in the best format that the client accepts. A
 * `Response` passes through, and nothing is a 404. The handler's request has the {@link
 * RequestHelpers}, and any further arguments are passed on.
 *
 * @example
 * ```js
 * import { respond } from 'rdfware/fetch'
 *
 * const ann = { '@context': 'https://schema.org', '@id': '#me', name: 'Ann' }
 *
 * const handle = respond(() => ann, { default: 'text/turtle' })
 * const response = await handle(new Request('https://example.org/ann'))
 * console.log(await response.text())
 * ```
 */
export function respond<Incoming extends Request = Request, Rest extends unknown[] = []>(
  handler: Handler<Incoming, Rest>,
  options: RdfOptions = {},
): (request: Incoming, ...rest: Rest) => Promise<Response> {
  checkOptionNames('respond()', options, RDF_OPTIONS)
  return respondUnless(() => false, handler, options)
}

/** @internal Errors that `isControlFlow` picks are the framework's, and are thrown on to it. */
export function respondUnless<Incoming extends Request, Rest extends unknown[]>(
  isControlFlow: (error: unknown) => boolean,
  handler: Handler<Incoming, Rest>,
  options: RdfOptions,
): (request: Incoming, ...rest: Rest) => Promise<Response> {
  checkHandler(handler)
  const setup = setUpHandlers(options, ALL_KINDS)

  async function answer(request: FetchRequest, original: Incoming, rest: Rest): Promise<Response> {
    let hasReadAccept = false
    try {
      const helpers = requestHelpers(setup, request, () => (hasReadAccept = true))
      const value = await runHandler(setup, request, () =>
        handler(Object.assign(original, helpers), ...rest),
      )
      if (value instanceof Response) return hasReadAccept ? varyingByAccept(value) : value
      if (value == null) throw nothingHere()
      const reply = await setup.responder.reply(request, value, optionsAfterWrite(request))
      if (reply === undefined) throw nothingHere()
      return await toResponse(request, reply, setup.options)
    } catch (error) {
      if (isControlFlow(error)) throw error
      return errorResponse(request, error, setup.options)
    }
  }

  return async (original, ...rest) => {
    const request = new FetchRequest(original, setup.options, rest)
    return request.answerWith(answer(request, original, rest))
  }
}

/** A copy, because the headers of a redirect or of a fetched response cannot be changed. */
function varyingByAccept(response: Response): Response {
  const copy = new Response(response.body, response)
  copy.headers.set('vary', extendedHeader('vary', response.headers.get('vary') ?? '', 'Accept'))
  return copy
}
