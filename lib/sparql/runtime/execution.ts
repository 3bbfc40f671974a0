import { DEFAULT_LIMITS } from '../../support/limits.js'
import { ANY, type Snapshot, type TermId } from '../../storage/snapshot.js'
import type { QueryOptions } from '../options.js'
import type { Adjacency } from './tables/adjacency.js'
import { AdjacencyCache } from './tables/adjacency-cache.js'
import { Clock } from './clock.js'
import { LongCalls } from './long-calls.js'
import { MemoryAccount } from '../../support/memory-account.js'
import { TermTable } from './terms/term-table.js'

/** The graphs that a query reads: a snapshot, or a view of one that FROM describes. */
export interface QueryDataset extends Omit<Snapshot, 'version' | 'release'> {
  /** As a snapshot's. A view of many chosen graphs has none, and so shares nothing with others. */
  readonly version?: string
  /** Tells a view from the others of its version. */
  readonly arrangement?: string
  /** Where the default graph is a merge: a graph that one of its triples comes from. */
  sourceOf?(subject: TermId, predicate: TermId, object: TermId): TermId | undefined
  /** In a view, the dataset that it arranges. */
  readonly store?: QueryDataset
}

/** What the operations of one request share. */
export interface Session {
  readonly options: QueryOptions
  readonly clock: Clock
  readonly memory: MemoryAccount
  /** What NOW() gives. */
  readonly now: Date
}

/** The evaluation of one pattern on one dataset. */
export interface Execution extends Session {
  readonly dataset: QueryDataset
  readonly terms: TermTable
  readonly longCalls: LongCalls
  readonly baseIRI?: string
  /** What `Seeker`s have built, for other steps that seek the same triples. */
  readonly tables: Map<string, Adjacency>
  readonly sharedTables: AdjacencyCache
}

/** Close its `memory` when it ends. */
export function startSession(options: QueryOptions, now = new Date()): Session {
  const { timeout = DEFAULT_LIMITS.timeout, maxMemory = DEFAULT_LIMITS.maxMemory } = options
  const memory = options.memory?.part(maxMemory) ?? MemoryAccount.open(maxMemory)
  const clock = new Clock(timeout, options.signal, { memory, giveWay: options.giveWay })
  return { options, clock, memory, now }
}

/** Release its `memory` when the session goes on without it. */
export function startExecution(
  session: Session,
  dataset: QueryDataset,
  baseIRI: string | undefined,
): Execution {
  const { options, clock, now } = session
  const memory = session.memory.part()
  const terms = new TermTable(dataset.dictionary, memory)
  const longCalls = new LongCalls(clock, memory)
  const tables = new Map<string, Adjacency>()
  const sharedTables = AdjacencyCache.of(dataset.dictionary, dataset.version)
  return { options, clock, memory, now, dataset, terms, longCalls, baseIRI, tables, sharedTables }
}

/** Whether a stored term is a subject or an object in a graph (Query §18.4). */
export function isGraphNode(dataset: QueryDataset, id: TermId, graph: TermId): boolean {
  return dataset.count(id, ANY, ANY, graph) > 0 || dataset.count(ANY, ANY, id, graph) > 0
}
