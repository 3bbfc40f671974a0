import type * as RDF from '@rdfjs/types'
import type { OpenOptions } from '../client/open-options.js'
import type { QuadOrInstance } from '../model/quad-owners.js'
import type { Items } from '../support/batches.js'
import type { TermPattern } from '../model/dataset.js'
import type { QuadStream } from '../model/quad-stream.js'
import type { Solutions } from '../model/solutions.js'
import type { PlanNode, QueryOptions, QueryResult } from '../sparql/options.js'
import type { Pattern, WhereOptions } from './local/pattern-query.js'
import type { GraphRule } from '../storage/restricted/draft.js'
import type { Dictionary } from '../storage/snapshot.js'

/** The name of a graph, or `defaultGraph()`. */
export type GraphName = RDF.NamedNode | RDF.BlankNode | RDF.DefaultGraph

/**
 * What a store promises. A `DiskStore` has all of these, a `MemoryStore` all but `durable`, and a
 * `RemoteStore` only `durable`. A feature that needs a missing one fails with `MISSING_GUARANTEE`.
 */
export interface Guarantees {
  /** Readers keep a snapshot, writers take turns, and a transaction sees its own writes. */
  readonly isolation: boolean
  /** `version()` changes with every write, so a 304 needs no query. */
  readonly versions: boolean
  /** A blank node that was read can be named in a later call. */
  readonly stableBlankNodes: boolean
  /** Literals come back exactly as they went in. */
  readonly exactLiterals: boolean
  /** A graph can exist with no triples. */
  readonly emptyGraphs: boolean
  /** The store can keep records and files beside the quads, as `ldp()` needs. */
  readonly attachments: boolean
  /** Commits outlive the process. */
  readonly durable: boolean
}

/** The options of a store's `search`. */
export interface SearchOptions {
  /**
   * The properties whose values are searched, as named nodes or IRIs.
   * @defaultValue all
   */
  predicates?: readonly (RDF.NamedNode | string)[]
  /**
   * The languages to search. `de` also matches `de-CH`, and `''` matches text with no language.
   * @defaultValue all
   */
  language?: string | readonly string[]
  /**
   * The most hits to give. Set it for users' input, as one letter can match most of a store.
   * @defaultValue no limit
   */
  limit?: number
  /** Stops the search. */
  signal?: AbortSignal
}

/** A quad whose text matches a search. */
export interface SearchHit {
  /** The resource that has the text. */
  readonly subject: RDF.NamedNode | RDF.BlankNode
  /** The property whose value matched. */
  readonly predicate: RDF.NamedNode
  /** The text that matched. */
  readonly object: RDF.Literal
  /** The graph that the quad is in. */
  readonly graph: GraphName
  /**
   * 1 if the text equals the search, apart from case, accents and punctuation. Otherwise between 0
   * and 1, and higher for a shorter text.
   */
  readonly score: number
}

/** What both a store and a transaction can answer. */
export interface Queryable {
  /**
   * The quads that fit the pattern. A position that is `null` or left out matches anything, so
   * without a graph, every graph is searched.
   */
  match(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
  ): QuadStream
  /** The number of quads that `match` would give, without fetching them. */
  countQuads(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
  ): Promise<number>
  /** The names of the named graphs, empty ones too. */
  graphs(): Promise<(RDF.NamedNode | RDF.BlankNode)[]>
  /** Whether a graph exists, even if it is empty. */
  hasGraph(graph: GraphName): Promise<boolean>
  /** Text that changes with the data, for use as an `etag`. A `RemoteStore` has none. */
  version(): Promise<string | undefined>
  /** Runs a SPARQL query of any kind. `select`, `ask` and `construct` give a narrower type. */
  query(text: string, options?: QueryOptions): Promise<QueryResult>
  /** Runs a SELECT query. Put input in `options.bindings`, never in the text. */
  select(text: string, options?: QueryOptions): Promise<Solutions>
  /** Finds the matches of patterns that are written as objects, with no SPARQL text. */
  where(patterns: Pattern | readonly Pattern[], options?: WhereOptions): Promise<Solutions>
  /** Runs an ASK query, which tells whether its pattern has a match. */
  ask(text: string, options?: QueryOptions): Promise<boolean>
  /** Runs a CONSTRUCT or DESCRIBE query. The quads come with the query's prefixes. */
  construct(text: string, options?: QueryOptions): Promise<QuadStream>
  /** Runs a query, and gives its plan with the rows that each step gave. */
  explain(text: string, options?: QueryOptions): Promise<PlanNode>
  /** Finds the quads whose text has all the words, best first. A `RemoteStore` does not have it. */
  search?(text: string, options?: SearchOptions): Promise<SearchHit[]>
}

/** The net effect of a transaction. */
export interface Changeset {
  /** The quads that were not there before. */
  readonly added: readonly RDF.Quad[]
  /** The quads that were there before, and are gone. */
  readonly removed: readonly RDF.Quad[]
}

/** Text by key, committed with the quads but never seen by `match` or SPARQL. */
export interface Records {
  get(key: string): string | undefined
  set(key: string, value: string): void
  delete(key: string): void
  /** The entries whose keys start with `prefix`, in key order, past the key `after`. */
  list(prefix: string, options?: { after?: string; limit?: number }): [string, string][]
}

/** Both ends are included. */
export interface ByteRange {
  readonly start: number
  readonly end: number
}

/** Bytes by id, apart from transactions: write a blob first, then commit a record that names it. */
export interface Blobs {
  /** Keeps nothing if the source fails. */
  write(bytes: AsyncIterable<Uint8Array>): Promise<{ id: string; size: number }>
  /** Resolves once the blob is open, after which deleting it does not disturb the reader. */
  read(id: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array>>
  delete(id: string): Promise<void>
}

/** The options of a store's `transaction`. */
export interface TransactionOptions {
  /**
   * Whether the transaction may change the data. Writers take turns, and readers never wait.
   * @defaultValue `false`
   */
  writable?: boolean
  /**
   * Makes this graph the transaction's default graph, and hides all others from it.
   * @defaultValue the whole store
   */
  graph?: GraphName
  /** Stops the transaction, which then rolls back. */
  signal?: AbortSignal
  /**
   * How long a write may wait behind others, in ms, before it fails with `TIMEOUT`.
   * @defaultValue no limit
   */
  timeout?: number
  /** @internal For a store that has `restrictedTo`. */
  graphRule?: GraphRule
}

/**
 * What the callback of a store's `transaction` gets. Read its streams before the callback returns.
 * If a write fails halfway, the transaction rolls back even if the callback catches the error.
 */
export interface Transaction extends Queryable {
  /**
   * Adds a quad. One that RDF does not allow, such as one with a literal subject, throws
   * `INVALID_TERM`.
   */
  add(quad: RDF.Quad): void
  /**
   * Adds quads or model instances, from any iterable or stream. Await it before a write that must
   * come after it.
   */
  addAll(quads: Items<QuadOrInstance>): Promise<void>
  /** Deletes a quad. A graph stays when its last triple goes. */
  delete(quad: RDF.Quad): void
  /** Deletes the quads that `match` would give. */
  deleteMatches(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
  ): Promise<void>
  /** Creates an empty named graph. */
  createGraph(graph: GraphName): Promise<void>
  /** Deletes the graph with its triples. The default graph is emptied. */
  dropGraph(graph: GraphName): Promise<void>
  /**
   * Runs a SPARQL update as part of this transaction. Await it before a write that must come after
   * it.
   */
  update(text: string, options?: QueryOptions): Promise<void>
  /** The quads that this transaction has added and removed so far. It fails on a `RemoteStore`. */
  changeset(): Promise<Changeset>
  /**
   * A view of this transaction in which one graph is the default graph, and no other can be read or
   * written.
   */
  inGraph(graph: GraphName): Transaction
  /** @internal */
  withDefaults?(options?: QueryOptions): QueryOptions
  /** @internal With the `attachments` guarantee. */
  readonly records?: Records
  /**
   * With the `attachments` guarantee: a token that changes with one graph's triples, and is
   * undefined if there is no such graph.
   * @internal
   */
  graphVersion?(graph: GraphName): string | undefined
  /** @internal */
  readonly dictionary?: Dictionary
  /** @internal */
  readonly graphRule?: GraphRule
  /** @internal For a store with no dictionary, on which a query for these would cost more. */
  subjectsStartingWith?(start: string): Promise<string[]>
  /** @internal With the `attachments` guarantee. */
  readonly blobs?: Blobs
}

/** The options of a store's `load`. Those of `open` apply if the source is a path or a URL. */
export interface LoadOptions extends OpenOptions {
  /**
   * The graph for the triples that the source puts in no named graph.
   * @defaultValue the default graph
   */
  graph?: GraphName
  /** Is called from time to time with the number of quads read so far. */
  onProgress?: (quadsRead: number) => void
}

/** For work on a whole store, such as `compact`. */
export interface MaintenanceOptions {
  /** Stops the work. */
  signal?: AbortSignal
  /** Is called with a growing count: of quads in a compaction or an upgrade, otherwise of pages. */
  onProgress?: (count: number) => void
}

/**
 * What `MemoryStore`, `DiskStore` and `RemoteStore` all do, and what middlewares and models take.
 * To add or delete single quads, use `transaction`.
 */
export interface Store extends Queryable {
  /** What this store promises. */
  readonly guarantees: Guarantees
  /** @internal With the `attachments` guarantee. */
  readonly blobs?: Blobs
  /**
   * Adds a file, a URL or quads, all or nothing, and resolves to the number of quads read. A
   * document's blank nodes get new labels at each load. It trusts a path or a URL, so never pass
   * one from a client.
   */
  load(source: string | URL | Items<QuadOrInstance>, options?: LoadOptions): Promise<number>
  /**
   * Runs a SPARQL update request as one transaction. Put input in `options.bindings`, never in the
   * text.
   */
  update(text: string, options?: QueryOptions): Promise<void>
  /**
   * Calls the callback with a {@link Transaction}, and resolves to its result. It commits when the
   * callback returns, and rolls back when it throws. It is read-only unless `writable` is set.
   * Inside it, write through the transaction, not the store.
   */
  transaction<Result>(
    callback: (transaction: Transaction) => Result | Promise<Result>,
    options?: TransactionOptions,
  ): Promise<Result>
  /** Lets the writes that were already asked for finish, and refuses anything further. */
  close(): Promise<void>
  /**
   * The options as a query would get them, after the store's defaults.
   * @internal
   */
  withDefaults?(options?: QueryOptions): QueryOptions
  /** @internal A view that obeys the rule, if the store can enforce one. */
  restrictedTo?(rule: GraphRule): ClientStore
}

/** @internal What a request needs of a store. */
export type ClientStore = Queryable & Pick<Store, 'guarantees' | 'update' | 'transaction'>
