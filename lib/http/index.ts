export type { AccessAction, AccessDetails, ValidationDetails } from './access-options.js'
export type { CorsOptions } from './cors.js'
export { type RdfOptions, rdfResponse, type RequestHelpers } from './handler-support.js'
export type { HtmlView, ResponseOptions } from './response-options.js'
