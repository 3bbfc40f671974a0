import type { FastifyPluginAsync, RouteHandlerMethod } from 'fastify'
import { RdfError } from '../../../lib/support/errors.js'
import { type Middleware, SERVED, type Served } from '../node/adapter.js'
import { answer } from './adapter.js'
import { leaveUnread, PlainFastifyRequest } from './request.js'

/**
 * Makes a plugin that serves rdfware's middlewares at its prefix. They are asked in turn, and what
 * none answers goes to the app's 404 handler. Their `authorize` and other hooks get Fastify's
 * request.
 *
 * @example
 * ```js
 * import Fastify from 'fastify'
 * import { MemoryStore, sparqlEndpoint } from 'rdfware'
 * import { mount } from 'rdfware/fastify'
 *
 * export const app = Fastify()
 * await app.register(mount(sparqlEndpoint({ store: new MemoryStore() })), { prefix: '/sparql' })
 * ```
 */
export function mount(...middlewares: Middleware[]): FastifyPluginAsync {
  const served = middlewares.map(middleware => (middleware as { [SERVED]?: Served })?.[SERVED])
  if (served.length === 0 || !served.every(each => each !== undefined)) {
    const problem = "mount takes middlewares from 'rdfware', such as sparqlEndpoint({ store })"
    throw new RdfError('INVALID_ARGUMENT', problem)
  }

  return async app => {
    const prefix = app.prefix.replace(/\/$/, '')
    const handler: RouteHandlerMethod = async (_, reply) => {
      for (const { protocol, options } of served) {
        const request = new PlainFastifyRequest(reply, options, prefix)
        if (await answer(protocol, request, options)) return reply
      }
      reply.callNotFound()
      return reply
    }
    // Only in this plugin's scope. The protocols read bodies themselves, byte for byte.
    app.removeAllContentTypeParsers()
    app.addContentTypeParser('*', leaveUnread)
    // @fastify/cors has a route for every OPTIONS request, and Fastify refuses a second.
    const hasOptions =
      prefix === '' && ['*', '/*'].some(url => app.hasRoute({ method: 'OPTIONS', url }))
    const method = app.supportedMethods.filter(each => each !== 'OPTIONS' || !hasOptions)
    app.route({ method, url: '/*', handler })
    if (prefix !== '' && prefix === app.prefix) app.all('', handler)
  }
}
