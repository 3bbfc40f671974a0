import type { RdfOptions } from '../lib/http/handler-support.js'
import type { Middleware } from './node-adapter.js'
import { helpersFor } from './rdf.js'

/**
 * `rdf()` for an app that also serves query results: their formats are among those that
 * `req.acceptedTypes()` weighs. Solutions and booleans default to SPARQL JSON.
 *
 * @example
 * app.use(sparql())
 * app.get('/names', (req, res) => res.rdf(store.query('SELECT ?name { ?person foaf:name ?name }')))
 */
export function sparql(options: RdfOptions = {}): Middleware {
  return helpersFor(['quads', 'results'], options)
}
