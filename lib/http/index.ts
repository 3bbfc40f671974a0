export type { AccessAction, AccessDetails, ValidationDetails } from './access-options.js'
export type { CorsOptions } from './cors.js'
export {
  type RdfOptions,
  type RdfResponse,
  rdfResponse,
  type RequestHelpers,
} from './handler-support.js'
export type { HtmlView, ResponseOptions } from './response-options.js'
export type { GraphStoreOptions } from './graph-store/options.js'
export type { LdpOptions } from './ldp/options.js'
export type { LinkedDataOptions } from './linked-data/options.js'
export type { QueryReport, SparqlEndpointOptions } from './sparql-endpoint/options.js'
