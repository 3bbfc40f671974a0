export { type RdfOptions, rdfResponse, type RequestHelpers } from '../lib/http/handler-support.js'
export type { FetchHandler } from './fetch-adapter.js'
export { respond } from './fetch-respond.js'
