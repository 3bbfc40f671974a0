import type { ContentKind } from '../lib/formats/format.js'
import {
  RDF_OPTIONS,
  type RdfOptions,
  type RequestHelpers,
  setUpHandlers,
} from '../lib/http/handler.js'
import type { Middleware } from './adapters/node/adapter.js'
import { addHelpers, type ResponseHelpers } from './adapters/node/helpers.js'
import { checkOptionNames } from './adapters/option-names.js'

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- how Express's types are extended
  namespace Express {
    /* eslint-disable @typescript-eslint/no-empty-object-type -- these merge with Express's own */
    interface Request extends RequestHelpers {}
    interface Response extends ResponseHelpers {}
    /* eslint-enable @typescript-eslint/no-empty-object-type */
  }
}

/**
 * Middleware that adds `res.rdf(value)`, which answers in the best format that the client accepts,
 * and `req.rdf()`, which reads an RDF body. Other responses are left alone. It works on Express 4
 * and 5, and on Connect.
 *
 * @example
 * ```js
 * import express from 'express'
 * import { rdf } from 'rdfware'
 *
 * const app = express()
 * app.use(rdf({ default: 'text/turtle' }))
 * app.get('/ann', (req, res) =>
 *   res.rdf({ '@context': 'https://schema.org', '@id': '#me', name: 'Ann' }),
 * )
 * app.listen(3000)
 * ```
 */
export function rdf(options: RdfOptions = {}): Middleware {
  checkOptionNames('rdf()', options, RDF_OPTIONS)
  return helpersFor(['quads'], options)
}

/** @internal */
export function helpersFor(kinds: readonly ContentKind[], options: RdfOptions): Middleware {
  const setup = setUpHandlers(options, kinds)
  return (request, response, next) => {
    addHelpers(setup, request, response, next)
    next?.()
  }
}
