import { RdfError } from '../../lib/support/errors.js'

/** What tells one server's request, or what it passes in its place, from another's. */
interface Signs {
  headers?: { get?: unknown }
  raw?: unknown
  req?: { raw?: unknown }
  res?: unknown
  register?: unknown
}

export function isFetchRequest(request: unknown): request is Request {
  return typeof (request as Signs | undefined)?.headers?.get === 'function'
}

export function checkFetchRequest(request: unknown): void {
  if (isFetchRequest(request)) return
  const advice = isFetchRequest((request as Signs | undefined)?.req?.raw)
    ? "but got Hono's context. Call it as c => handler(c.req.raw)"
    : "and got none. For Express or node:http, import it from 'rdfware'"
  throw new RdfError('INVALID_ARGUMENT', `This handler takes a Fetch Request, ${advice}`)
}

export function checkNodeRequest(request: unknown, response: unknown): void {
  const advice = adviceFor(request as Signs, response)
  if (advice === undefined) return
  const problem = "This middleware takes Node's request and response"
  throw new RdfError('INVALID_ARGUMENT', `${problem}. ${advice}`)
}

function adviceFor(request: Signs | undefined, response: unknown): string | undefined {
  if (typeof (response as { setHeader?: unknown } | undefined)?.setHeader === 'function') return
  if (isFetchRequest(request) || isFetchRequest(request?.req?.raw)) {
    return "For a Fetch server such as Hono, use the handlers in 'rdfware/fetch'. There is none for site(), and respond() replaces rdf()"
  }
  if (request?.raw ?? request?.register)
    return "For Fastify, use rdf or mount from 'rdfware/fastify'"
  return request?.req && request.res ? 'In Koa, give it ctx.req and ctx.res' : undefined
}
