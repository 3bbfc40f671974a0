import type { IncomingMessage } from 'node:http'
import type { EngineOptions } from '../../../sparql/options.js'
import type { QuadSource } from '../../../store/source/quad-source.js'
import type { Store } from '../../../store/store.js'
import type { OptionNames } from '../../../support/option-spelling.js'
import type { AccessOptions } from '../../access/options.js'
import type { ServerOptions } from '../../exchange.js'
import type { NegotiationOptions } from '../../response/options.js'
import { PROTOCOL_OPTIONS } from '../options.js'
import type { OperationLimits } from './operation.js'
import type { ConcurrencyLimits } from './scheduler.js'

/** How a query or update ended, for `onQuery`. */
export interface QueryReport {
  /** The server's own request. */
  readonly request: IncomingMessage | Request
  /** Which of the two the client sent. */
  readonly type: 'query' | 'update'
  /** The SPARQL as the client sent it. */
  readonly text: string
  /** In ms, from the arrival of the text to the end of the response. It includes waits. */
  readonly duration: number
  /** `aborted` when the client left, or stopped reading, before the end. */
  readonly outcome: 'success' | 'not-modified' | 'timeout' | 'aborted' | 'error'
  /** Why it failed, if it did. */
  readonly error?: unknown
}

/**
 * The options of `sparqlEndpoint`. `timeout`, `maxMemory`, `maxDepth`, `remote` and
 * `unionDefaultGraph` default to the store's own settings, and `functions` add to the store's. So
 * do `prefixes`, which serve both queries and responses.
 */
export interface SparqlEndpointOptions
  extends
    ServerOptions,
    AccessOptions,
    Omit<EngineOptions, 'prefixes'>,
    OperationLimits,
    ConcurrencyLimits,
    Omit<NegotiationOptions, 'extensions'> {
  /**
   * The data: an rdfware store, or another library's RDF/JS dataset or source, which is only read.
   */
  store: Store | QuadSource
  /**
   * Whether a client can add `explain=true` to get a query's plan as JSON, in place of its results.
   * @defaultValue `false`
   */
  explain?: boolean
  /** Is called when each query or update ends, also if it failed. Use it for logs and metrics. */
  onQuery?(report: QueryReport): void | Promise<void>
}

/** @internal */
export const SPARQL_ENDPOINT_OPTIONS: OptionNames<SparqlEndpointOptions> = {
  ...PROTOCOL_OPTIONS,
  functions: true,
  aggregates: true,
  onWarning: true,
  unionDefaultGraph: true,
  explain: true,
  onQuery: true,
}
