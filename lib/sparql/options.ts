import type * as RDF from '@rdfjs/types'
import type { RemoteOptions } from '../client/outbound/options.js'
import type { TermOrValue } from '../model/factory.js'
import type { PrefixOption } from '../model/prefixes.js'
import type { QuadStream } from '../model/quad-stream.js'
import type { Solutions } from '../model/solutions.js'
import type { MemoryAccount } from '../support/memory-account.js'
import type { RdfError } from '../support/errors.js'

/**
 * A SPARQL function of the app's own. It cannot be async. If it returns nothing or throws, a FILTER
 * drops the row and a BIND leaves its variable unbound.
 */
export type ExtensionFunction = (...args: RDF.Term[]) => RDF.Term | undefined

/** Takes the values of one group. Returns nothing, or throws, to leave the result unbound. */
export type ExtensionAggregate = (values: RDF.Term[]) => RDF.Term | undefined

/** The graphs that a query reads, in place of its FROM or USING clauses. */
export interface DatasetDescription {
  /** The graphs that are merged into the default graph, as with FROM. */
  defaultGraphs: readonly RDF.NamedNode[]
  /** The graphs that GRAPH can reach, as with FROM NAMED. */
  namedGraphs: readonly RDF.NamedNode[]
}

/** How queries and updates run. A store takes these as defaults, and each call can override them. */
export interface EngineOptions {
  /**
   * Prefixes that the text may use without declaring them, as in `{ ex: 'https://example.org/' }`.
   * @defaultValue none
   */
  prefixes?: PrefixOption
  /**
   * SPARQL functions of the app's own, by IRI. One wins over a built-in function with its IRI.
   * @defaultValue none
   */
  functions?: Readonly<Record<string, ExtensionFunction>>
  /**
   * Aggregates of the app's own, such as a median, by IRI. Each takes one argument in SPARQL.
   * @defaultValue none
   */
  aggregates?: Readonly<Record<string, ExtensionAggregate>>
  /**
   * Whether a pattern outside GRAPH matches in all graphs merged, and not only in the default
   * graph.
   * @defaultValue `false`
   */
  unionDefaultGraph?: boolean
  /**
   * The time limit for one query or update, in ms. Waiting for whoever reads the results does not
   * count. Past it, the call fails with `TIMEOUT` (503).
   * @defaultValue 30,000
   */
  timeout?: number
  /**
   * The most memory that one query or update may take, in estimated bytes. Past it, the call fails
   * with `MEMORY_LIMIT` (503).
   * @defaultValue 512 MiB
   */
  maxMemory?: number
  /**
   * The most levels of nesting in the text. A chain of operators may be eight times as long. Past
   * it, the call fails with `TOO_DEEP` (400).
   * @defaultValue 128
   */
  maxDepth?: number
  /**
   * The origins that SERVICE, LOAD and FROM may fetch from. For any other, SERVICE and LOAD fail
   * with 403, and FROM gives an empty graph.
   * @defaultValue nothing is fetched
   */
  remote?: RemoteOptions
  /**
   * Is called when the answer may not be what was meant, as for a call to an unknown function.
   * @defaultValue `process.emitWarning`, for the first ten
   */
  onWarning?: (warning: RdfError) => void
}

/** The options of one query or update. */
export interface QueryOptions extends EngineOptions {
  /** What relative IRIs in the text resolve against. */
  baseIRI?: string
  /**
   * Values for variables, as in `{ name: 'Ann' }` for `?name`. This is the safe way to put input
   * into a query. A JS value becomes a literal, so give an IRI as a named node.
   */
  bindings?: Readonly<Record<string, TermOrValue | undefined>>
  /** Stops the query or update with `ABORTED`. */
  signal?: AbortSignal
  /**
   * The graphs to read, in place of the text's FROM or USING clauses.
   * @defaultValue as the text says
   */
  dataset?: DatasetDescription
  /**
   * The language of the text. `'sse'` is SPARQL's algebra written as S-expressions.
   * @defaultValue `'sparql'`
   */
  syntax?: 'sparql' | 'sse'
  /**
   * `false` runs the query as written, in the order written, which helps to isolate a bug.
   * @defaultValue `true`
   */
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

/** Solutions for SELECT, a boolean for ASK, and quads for CONSTRUCT and DESCRIBE. */
export type QueryResult = Solutions | boolean | QuadStream

/** One operator of a query's plan, after a run. */
export interface PlanNode {
  /** The kind of step, such as `scan` or `hash join`. */
  operator: string
  /** What the step works on, such as its triple pattern. */
  detail?: string
  /** The rows that the planner expected from the step. */
  estimatedRows: number
  /** The rows that the step gave. In a slow query, look for the largest. */
  actualRows: number
  /** The steps inside this one, in the order that rows pass them. */
  children: PlanNode[]
}
