import type { Prefixes } from '../model/dataset.js'
import { RdfError } from '../support/errors.js'
import type { Pacer } from '../support/pacing.js'
import type { GraphStamp } from './quads/graph-table.js'
import type { PageEditor, PageReader } from './paged/pages.js'
import type { Draft, Snapshot, TermId } from './snapshot.js'
import type { Roots, State } from './paged/state.js'
import type { ReadableState } from './rows/row-diff.js'
import type { TermCache } from './terms/term-cache.js'
import type { WaitLimit } from './wait-limit.js'

export interface RecordReader {
  get(key: string): string | undefined
  /** The entries in key order, from `start` on. */
  from(start: string): Iterable<[string, string]>
}

/** What a store needs of a snapshot, beyond what the engine does. */
export interface StoreSnapshot extends Snapshot {
  readonly prefixes: Prefixes
  /** Whether it holds anything but memory, and so cannot be used once it is released. */
  readonly pinsStorage: boolean
  /** Undefined for a graph that is missing or, if it is the default graph, was never written. */
  graphStamp(graph: TermId): GraphStamp | undefined
  readonly records: RecordReader
  /** Another snapshot of the same data, to be released on its own. */
  share(): StoreSnapshot
}

/** A snapshot of a whole commit. */
export interface CommitSnapshot extends StoreSnapshot, ReadableState {
  share(): CommitSnapshot
}

/** What a transaction needs of a draft, beyond what the engine does. */
export interface StoreDraft extends Draft {
  snapshot(): StoreSnapshot
  /** One for all of a write's loops, so that their turns do not add up. */
  readonly pacer: Pacer
  /** Writes the pending changes into pages if they are many. A bulk write calls it often, to bound its memory. */
  flushIfLarge(signal?: AbortSignal): Promise<void>
}

/** Keeps the pages of one moment readable until it is released. */
export interface PageLease extends PageReader {
  share(): PageLease
  release(): void
}

/** The sole right to write to a storage. */
export interface WriteSession extends PageEditor {
  /** The latest commit. */
  readonly state: State
  readonly termCache: TermCache
  /** For a snapshot of the draft. Pages in memory need no lease. */
  lease?(): PageLease
  /** Moves a draft's pages out of memory without committing them. `relink` gets their new links. */
  spill?(roots: Readonly<Roots>, relink: (roots: Roots) => void): Promise<void>
  /** The next session builds on the state at once, though it may not be durable yet. */
  commit(state: State): Promise<void>
  /** Always called last. Rolls back, unless there was a commit. */
  end(): Promise<void>
  /** After the end: resolves once all that the session read and committed is durable. */
  readonly durable?: Promise<void>
}

/** A storage that keeps the text index among its pages. */
export interface IndexKeeper {
  snapshot(): CommitSnapshot
  /** Resolves once the write is durable. The signal ends the wait for a turn. Absent if read-only. */
  readonly write?: <Result>(
    action: (session: WriteSession) => Promise<Result>,
    signal: AbortSignal,
  ) => Promise<Result>
}

/** Runs an action in its turn among this process's writes. */
export type InTurn = <Result>(
  action: () => Promise<Result>,
  signal?: AbortSignal,
) => Promise<Result>

export interface RewriteOptions {
  readonly inTurn: InTurn
  readonly signal?: AbortSignal
  /** Whether to move to the newest disk format. */
  readonly upgrade?: boolean
}

/** Builds new pages for a whole store, while other sessions go on writing to the old ones. */
export interface RewriteSession extends WriteSession {
  /** Keeps the writers of every process out, as a commit needs. */
  readonly exclusively: InTurn
}

/** Where a store's pages live. Its caller lets only one write run at a time. */
export interface Storage {
  readonly isDurable: boolean
  snapshot(): CommitSnapshot
  beginWrite(limit?: WaitLimit): Promise<WriteSession>
  beginRewrite(options: RewriteOptions): RewriteSession
  /** Waits until snapshots see the commits so far. */
  sync?(): Promise<void>
  close(): Promise<void>
}

export function storeClosed(): RdfError {
  return new RdfError('STORE_CLOSED', 'The store has been closed')
}
