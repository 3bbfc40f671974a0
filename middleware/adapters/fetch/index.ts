import type { ForRequest } from '../../../lib/http/access/options.js'
import {
  GRAPH_STORE_OPTIONS,
  type GraphStoreOptions,
} from '../../../lib/http/protocols/graph-store/options.js'
import { graphStoreProtocol } from '../../../lib/http/protocols/graph-store/protocol.js'
import { LDP_OPTIONS, type LdpOptions } from '../../../lib/http/protocols/ldp/options.js'
import { ldpProtocol } from '../../../lib/http/protocols/ldp/protocol.js'
import {
  LINKED_DATA_OPTIONS,
  type LinkedDataOptions,
} from '../../../lib/http/protocols/linked-data/options.js'
import { linkedDataProtocol } from '../../../lib/http/protocols/linked-data/protocol.js'
import {
  SPARQL_ENDPOINT_OPTIONS,
  type SparqlEndpointOptions,
} from '../../../lib/http/protocols/sparql-endpoint/options.js'
import { sparqlProtocol } from '../../../lib/http/protocols/sparql-endpoint/protocol.js'
import {
  STATIC_RDF_OPTIONS,
  type StaticRdfOptions,
} from '../../../lib/http/protocols/static-rdf/options.js'
import { staticRdfProtocol } from '../../../lib/http/protocols/static-rdf/protocol.js'
import { type FetchHandler, fetchHandler } from './adapter.js'
import { checkOptionNames } from '../option-names.js'

export type { RdfOptions, RequestHelpers } from '../../../lib/http/handler.js'
export { byProfile } from '../../../lib/http/negotiation/profiles.js'
export {
  type ByProfile,
  type RdfResponse,
  rdfResponse,
} from '../../../lib/http/response/rdf-response.js'
export { respond } from './respond.js'
export type {
  FetchHandler,
  GraphStoreOptions,
  LdpOptions,
  LinkedDataOptions,
  SparqlEndpointOptions,
  StaticRdfOptions,
}

/**
 * A SPARQL endpoint on a store. It is read-only unless `writable` is set.
 *
 * @example
 * ```js
 * import { MemoryStore } from 'rdfware'
 * import { sparqlEndpoint } from 'rdfware/fetch'
 *
 * const handle = sparqlEndpoint({ store: new MemoryStore() })
 * const response = await handle(new Request('https://example.org/sparql?query=ASK%7B%7D'))
 * console.log(await response.json())
 * ```
 */
export function sparqlEndpoint(options: ForRequest<SparqlEndpointOptions, Request>): FetchHandler {
  checkOptionNames('sparqlEndpoint()', options, SPARQL_ENDPOINT_OPTIONS)
  return fetchHandler(sparqlProtocol(options), options)
}

/**
 * The Graph Store Protocol on a store. It is read-only unless `writable` is set. Give `mountPath`
 * if it is not served at the root.
 *
 * @example
 * ```js
 * import { MemoryStore } from 'rdfware'
 * import { graphStore } from 'rdfware/fetch'
 *
 * const handle = graphStore({ store: new MemoryStore(), mountPath: '/graphs' })
 * const response = await handle(new Request('https://example.org/graphs?default'))
 * console.log(response.status) // 200
 * ```
 */
export function graphStore(options: ForRequest<GraphStoreOptions, Request>): FetchHandler {
  checkOptionNames('graphStore()', options, GRAPH_STORE_OPTIONS)
  return fetchHandler(graphStoreProtocol(options), options)
}

/**
 * Answers a GET for any IRI in the store with the statements about it. Other requests get 404.
 *
 * @example
 * ```js
 * import { MemoryStore } from 'rdfware'
 * import { linkedData } from 'rdfware/fetch'
 *
 * const store = new MemoryStore()
 * await store.update('INSERT DATA { <https://example.org/ann> <https://schema.org/name> "Ann" }')
 *
 * const handle = linkedData({ store })
 * const response = await handle(new Request('https://example.org/ann'))
 * console.log(await response.text())
 * ```
 */
export function linkedData(options: ForRequest<LinkedDataOptions, Request>): FetchHandler {
  checkOptionNames('linkedData()', options, LINKED_DATA_OPTIONS)
  return fetchHandler(linkedDataProtocol(options), options)
}

/**
 * A Linked Data Platform server on a store. It is read-only unless `writable` is set. Give
 * `mountPath` if it is not served at the root.
 *
 * @example
 * ```js
 * import { MemoryStore } from 'rdfware'
 * import { ldp } from 'rdfware/fetch'
 *
 * const handle = ldp({ store: new MemoryStore(), mountPath: '/ldp' })
 * const response = await handle(new Request('https://example.org/ldp/'))
 * console.log(await response.text()) // the empty root container
 * ```
 */
export function ldp(options: ForRequest<LdpOptions, Request>): FetchHandler {
  checkOptionNames('ldp()', options, LDP_OPTIONS)
  return fetchHandler(ldpProtocol(options), options)
}

/**
 * Publishes a folder of RDF files in every format. Give `mountPath` if it is not served at the
 * root.
 *
 * @example
 * ```js
 * import { staticRdf } from 'rdfware/fetch'
 *
 * const handle = staticRdf('vocabularies', { mountPath: '/ns' })
 * const response = await handle(new Request('https://example.org/ns/terms'))
 * console.log(response.status) // 200 if there is a vocabularies/terms.ttl
 * ```
 */
export function staticRdf(
  directory: string | URL,
  options: ForRequest<StaticRdfOptions, Request> = {},
): FetchHandler {
  checkOptionNames('staticRdf()', options, STATIC_RDF_OPTIONS)
  return fetchHandler(staticRdfProtocol(directory, options), options)
}
