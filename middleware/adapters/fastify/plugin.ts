import type { FastifyInstance, FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify'
import { formats as defaultFormats } from '../../../lib/formats/default-registry.js'
import { canRead, type FormatRegistry } from '../../../lib/formats/registry.js'
import type { Protocol } from '../../../lib/http/exchange.js'
import {
  ALL_KINDS,
  type BodyOptions,
  optionsAfterWrite,
  RDF_OPTIONS,
  type RdfOptions,
  requestHelpers,
  type RequestHelpers,
  setUpHandlers,
} from '../../../lib/http/handler.js'
import type { ResponseOptions } from '../../../lib/http/response/options.js'
import type { Sendable } from '../../../lib/http/response/rdf-response.js'
import { RdfError } from '../../../lib/support/errors.js'
import { setOn } from '../node/helpers.js'
import { checkOptionNames } from '../option-names.js'
import { addHeader, answer } from './adapter.js'
import { leaveUnread, PlainFastifyRequest } from './request.js'

declare module 'fastify' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it merges with Fastify's own
  interface FastifyRequest extends RequestHelpers {}

  interface FastifyReply {
    /**
     * Sends a value in the best format that the client accepts, or 406. An async handler must
     * return or await what this gives, as with `reply.send`.
     */
    rdf(value: Sendable, options?: ResponseOptions): this
  }
}

/** Fastify hands its own options for `register` to the plugin too. */
const OPTION_NAMES = { ...RDF_OPTIONS, prefix: true, logLevel: true, logSerializers: true } as const

/** A Fastify request has no way to its reply. With a WeakMap, requests outlive many collections. */
const REPLY = Symbol('rdfware.reply')

type RequestWithReply = FastifyRequest & { [REPLY]?: FastifyReply }

async function register(app: FastifyInstance, options: RdfOptions): Promise<void> {
  if (typeof app?.decorateReply !== 'function') {
    throw new RdfError('INVALID_ARGUMENT', 'rdf is a plugin: app.register(rdf, options)')
  }
  checkOptionNames<RdfOptions>('rdf', options, OPTION_NAMES)
  const setup = setUpHandlers(options, ALL_KINDS)
  const helpers = new WeakMap<FastifyRequest, RequestHelpers>()

  function helpersOf(original: RequestWithReply): RequestHelpers {
    if (!helpers.has(original)) {
      const request = new PlainFastifyRequest(original[REPLY]!, setup.options)
      const varyByAccept = (): void => addHeader(request, 'vary', 'Accept')
      helpers.set(original, requestHelpers(setup, request, varyByAccept))
    }
    return helpers.get(original)!
  }

  app.addHook('onRequest', (request: RequestWithReply, reply, done) => {
    request[REPLY] = reply
    done()
  })
  app.decorateRequest('rdf', async function (overrides?: BodyOptions) {
    return helpersOf(this).rdf(overrides)
  })
  app.decorateRequest('rdfStream', function (overrides?: BodyOptions) {
    return helpersOf(this).rdfStream(overrides)
  })
  app.decorateRequest('acceptedTypes', function () {
    return helpersOf(this).acceptedTypes()
  })
  app.decorateReply('rdf', function (value: Sendable, own?: ResponseOptions) {
    const reply: Protocol = request =>
      setup.responder.reply(request, value, optionsAfterWrite(request), setOn(this), own)
    void answer(reply, new PlainFastifyRequest(this, setup.options), setup.options).then(
      isAnswered => void (isAnswered || this.callNotFound()),
    )
    return this
  })

  // Fastify tries a pattern after every parser for a named type, so those stay the app's own.
  const types = readableTypes(options.formats ?? defaultFormats)
  if (!app.hasContentTypeParser(types) && !app.hasContentTypeParser('*')) {
    app.addContentTypeParser(types, leaveUnread)
  }
}

function readableTypes(formats: FormatRegistry): RegExp {
  const readable = formats.all.filter(format => canRead(format, 'quads'))
  const types = readable.flatMap(({ mediaTypes }) => mediaTypes)
  return new RegExp(`^(?:${types.join('|').replace(/[$^.+]/g, '\\$&')})(?:;|$)`)
}

/**
 * A Fastify 5 plugin that adds `reply.rdf(value)`, which answers in the best format that the client
 * accepts, and `request.rdf()`, which reads an RDF body. An async handler must return or await
 * `reply.rdf()`.
 *
 * @example
 * ```js
 * import Fastify from 'fastify'
 * import { rdf } from 'rdfware/fastify'
 *
 * export const app = Fastify()
 * await app.register(rdf, { default: 'text/turtle' })
 * app.get('/ann', (request, reply) =>
 *   reply.rdf({ '@context': 'https://schema.org', '@id': '#me', name: 'Ann' }),
 * )
 * ```
 */
export const rdf: FastifyPluginAsync<RdfOptions> = Object.assign(register, {
  // What fastify-plugin would set: the decorators are for the scope that registers the plugin.
  [Symbol.for('skip-override')]: true,
  [Symbol.for('plugin-meta')]: { name: 'rdfware' },
})
