import { ALL_KINDS, RDF_OPTIONS, type RdfOptions } from '../lib/http/handler.js'
import type { Middleware } from './adapters/node/adapter.js'
import { checkOptionNames } from './adapters/option-names.js'
import { helpersFor } from './rdf.js'

/**
 * Like `rdf()`, for an app that also sends query results: `req.acceptedTypes()` includes their
 * formats. For an endpoint that runs its clients' queries, use {@link sparqlEndpoint}.
 *
 * @example
 * ```js
 * import express from 'express'
 * import { MemoryStore, sparql } from 'rdfware'
 *
 * const store = new MemoryStore()
 *
 * const app = express()
 * app.use(sparql())
 * app.get('/types', (req, res) => res.rdf(store.select('SELECT DISTINCT ?type { ?s a ?type }')))
 * app.listen(3000)
 * ```
 */
export function sparql(options: RdfOptions = {}): Middleware {
  checkOptionNames('sparql()', options, RDF_OPTIONS)
  return helpersFor(ALL_KINDS, options)
}
