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

export type GraphName = RDF.NamedNode | RDF.BlankNode | RDF.DefaultGraph

/** What a store promises. A feature that needs a missing one refuses at set-up. */
export interface Guarantees {
  /** Readers keep a snapshot, writers are serialised, and a transaction sees its own writes. */
  readonly isolation: boolean
  /** `version` tells every change. */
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

export interface SearchOptions {
  /** The properties whose values are searched. Default: all. */
  predicates?: readonly (RDF.NamedNode | string)[]
  /** `de` also matches `de-CH`, and `''` matches text with no language. Default: any. */
  language?: string | readonly string[]
  /** The most hits to give. Default: no limit. */
  limit?: number
  signal?: AbortSignal
}

/** A quad whose text matches a search. */
export interface SearchHit {
  readonly subject: RDF.NamedNode | RDF.BlankNode
  readonly predicate: RDF.NamedNode
  readonly object: RDF.Literal
  readonly graph: GraphName
  /** 1 if the text is the query, but for case, accents and punctuation. Otherwise between 0 and 1. */
  readonly score: number
}

/** What both a store and a transaction can answer. */
export interface Queryable {
  /** Without a graph, quads of every graph match. */
  match(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
  ): QuadStream
  countQuads(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
  ): Promise<number>
  /** The named graphs. */
  graphs(): Promise<(RDF.NamedNode | RDF.BlankNode)[]>
  hasGraph(graph: GraphName): Promise<boolean>
  /** A token that changes with the data, if the store keeps one. */
  version(): Promise<string | undefined>
  query(text: string, options?: QueryOptions): Promise<QueryResult>
  select(text: string, options?: QueryOptions): Promise<Solutions>
  /** Solves patterns written as objects, with no SPARQL text. */
  where(patterns: Pattern | readonly Pattern[], options?: WhereOptions): Promise<Solutions>
  ask(text: string, options?: QueryOptions): Promise<boolean>
  /** Also for DESCRIBE. */
  construct(text: string, options?: QueryOptions): Promise<QuadStream>
  /** Runs a query and gives its plan. */
  explain(text: string, options?: QueryOptions): Promise<PlanNode>
  /** Text search, which a `MemoryStore`, a `DiskStore` and their transactions have. */
  search?(text: string, options?: SearchOptions): Promise<SearchHit[]>
}

/** The net effect of a transaction. */
export interface Changeset {
  readonly added: readonly RDF.Quad[]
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

export interface TransactionOptions {
  /** Default: false. */
  writable?: boolean
  /** Makes this graph the transaction's default graph, and hides all others from it. */
  graph?: GraphName
  signal?: AbortSignal
  /** How long a write may wait behind others, in ms, before it fails with TIMEOUT. Default: no limit. */
  timeout?: number
  /** @internal For a store that has `restrictedTo`. */
  graphRule?: GraphRule
}

/**
 * A stream that a transaction gave must be read before its callback returns. If a write fails
 * halfway, the transaction rolls back even when the callback catches the error.
 */
export interface Transaction extends Queryable {
  add(quad: RDF.Quad): void
  addAll(quads: Items<QuadOrInstance>): Promise<void>
  delete(quad: RDF.Quad): void
  deleteMatches(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
  ): Promise<void>
  createGraph(graph: GraphName): Promise<void>
  /** Deletes the graph with its triples. The default graph is emptied. */
  dropGraph(graph: GraphName): Promise<void>
  update(text: string, options?: QueryOptions): Promise<void>
  changeset(): Promise<Changeset>
  /** A view of this transaction, scoped to one graph as by the `graph` option. */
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

/** The options of `open` apply to a path or a URL. */
export interface LoadOptions extends OpenOptions {
  /** Where the triples of the source's default graph go. */
  graph?: GraphName
  onProgress?: (quadsRead: number) => void
}

/** For work on a whole store, such as `compact`. */
export interface MaintenanceOptions {
  signal?: AbortSignal
  /** Is called with a growing count: of quads in a compaction or an upgrade, otherwise of pages. */
  onProgress?: (count: number) => void
}

export interface Store extends Queryable {
  readonly guarantees: Guarantees
  /** @internal With the `attachments` guarantee. */
  readonly blobs?: Blobs
  /** Adds a file, a URL or quads, all or nothing. Resolves to the number of quads read. */
  load(source: string | URL | Items<QuadOrInstance>, options?: LoadOptions): Promise<number>
  /** Runs a SPARQL update request as one transaction. */
  update(text: string, options?: QueryOptions): Promise<void>
  /** Commits when the callback returns, and rolls back when it throws. */
  transaction<Result>(
    callback: (transaction: Transaction) => Result | Promise<Result>,
    options?: TransactionOptions,
  ): Promise<Result>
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
