import type * as RDF from '@rdfjs/types'
import type { RemoteOptions } from '../client/outbound/options.js'
import type { TermOrValue } from '../model/factory.js'
import type { PrefixOption } from '../model/prefixes.js'
import type { QuadStream } from '../model/quad-stream.js'
import type { Solutions } from '../model/solutions.js'
import type { MemoryAccount } from '../support/memory-account.js'
import type { RdfError } from '../support/errors.js'

/** Returns nothing, or throws, to raise an expression error. */
export type ExtensionFunction = (...args: RDF.Term[]) => RDF.Term | undefined

/** Takes the values of one group. Returns nothing, or throws, to leave the result unbound. */
export type ExtensionAggregate = (values: RDF.Term[]) => RDF.Term | undefined

/** The graphs that a query reads, in place of its FROM or USING clauses. */
export interface DatasetDescription {
  defaultGraphs: readonly RDF.NamedNode[]
  namedGraphs: readonly RDF.NamedNode[]
}

/** How queries and updates run. A store takes these as defaults, and each call can override them. */
export interface EngineOptions {
  /** Prefixes that the text may use without declaring them. */
  prefixes?: PrefixOption
  /** Extension functions by IRI. */
  functions?: Readonly<Record<string, ExtensionFunction>>
  /** Aggregates of the app's own, by IRI. Each takes one argument. */
  aggregates?: Readonly<Record<string, ExtensionAggregate>>
  /** Whether the default graph is the union of all graphs. Default: false. */
  unionDefaultGraph?: boolean
  /** Time limit in ms, not counting waits on the reader. Default: 30,000. */
  timeout?: number
  /** Estimated bytes that one query may hold. Default: 512 MiB. */
  maxMemory?: number
  /** Deepest nesting in the text. Default: 128. */
  maxDepth?: number
  /** What SERVICE, LOAD and FROM may reach. Default: nothing. */
  remote?: RemoteOptions
  /**
   * Is called with what may make the answer differ from what was meant, such as a call that can
   * only fail. Default: `process.emitWarning`, for the first few.
   */
  onWarning?: (warning: RdfError) => void
}

export interface QueryOptions extends EngineOptions {
  baseIRI?: string
  /** Terms or JS values for variables, by name: the safe way to put input into a query. */
  bindings?: Readonly<Record<string, TermOrValue | undefined>>
  signal?: AbortSignal
  dataset?: DatasetDescription
  /** The language of the text. Default: `sparql`. */
  syntax?: 'sparql' | 'sse'
  /** False runs the algebra as written, in the order written. Default: true. */
  optimize?: boolean
  /**
   * Skips the look-up, so that small data can exercise the planner.
   * @internal
   */
  alwaysPlan?: boolean
  /**
   * The account of the request that the query is part of. Default: one of its own.
   * @internal
   */
  memory?: MemoryAccount
  /**
   * Says that the result is not read after `memory` has closed. Solutions can then stay ids until
   * they are written, and the snapshot is held until that moment.
   * @internal
   */
  isTransient?: boolean
  /**
   * Is called at each pause. The query waits for its promise, and that time does not count.
   * @internal
   */
  giveWay?: () => Promise<void> | undefined
}

export type QueryResult = Solutions | boolean | QuadStream

/** One operator of a query's plan, after a run. */
export interface PlanNode {
  operator: string
  detail?: string
  estimatedRows: number
  actualRows: number
  children: PlanNode[]
}
