import type { RdfValue } from '../../formats/content/content.js'
import type { ResponseOptions } from './options.js'

/**
 * What a handler can send: an {@link RdfValue}, a promise of one, or a function that is called only
 * if the client needs the data.
 */
export type Sendable = Deferred<RdfValue | ByProfile>

type Deferred<Value> = Value | PromiseLike<Value> | (() => Value | PromiseLike<Value>)

export const PROFILES: unique symbol = Symbol.for('rdfware.profiles')

/**
 * What `byProfile` returns: the data of one resource in several profiles, of which a request gets
 * one.
 */
export interface ByProfile {
  /** By the profile's URI, the default first. */
  readonly [PROFILES]: ReadonlyMap<string, ProfileValue>
}

/** The data in one profile. As a function, it is called only if the profile is chosen. */
export type ProfileValue = Deferred<RdfValue | RdfResponse>

const RESPONSE: unique symbol = Symbol.for('rdfware.response')

/** What `rdfResponse` returns: a value with the options for sending it. */
export interface RdfResponse {
  readonly [RESPONSE]: true
  /** The data to send. */
  readonly value: Sendable
  /** Its status, headers and other options. */
  readonly options: ResponseOptions
}

/**
 * Gives a value a status, headers or other options, for a handler inside `respond` or `withRdf` to
 * return.
 *
 * @example
 * ```js
 * import { createServer } from 'node:http'
 * import { rdfResponse, respond } from 'rdfware'
 *
 * const ann = { '@context': 'https://schema.org', '@id': '#me', name: 'Ann' }
 * const headers = { 'cache-control': 'max-age=60' }
 *
 * createServer(respond(() => rdfResponse(ann, { headers }))).listen(3000)
 * ```
 */
export function rdfResponse(value: Sendable, options: ResponseOptions = {}): RdfResponse {
  return { [RESPONSE]: true, value, options }
}

export function isRdfResponse(value: unknown): value is RdfResponse {
  return typeof value === 'object' && value !== null && RESPONSE in value
}
