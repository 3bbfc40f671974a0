/**
 * Brings the index up to a snapshot when that is searched, so that no write pays for it. A store
 * on disk keeps the index there, but for the newest few terms.
 */
import { isRdfError, messageOf, RdfError } from '../../support/errors.js'
import { MemoryAccount } from '../../support/memory-account.js'
import { untilAborted } from '../../support/until-aborted.js'
import { processWarnings } from '../../support/warnings.js'
import { finish } from '../../support/work.js'
import { hasSameIds, MEMORY_PAGES } from '../paged/state.js'
import type { TermId, TextIndex } from '../snapshot.js'
import type { CommitSnapshot, IndexKeeper, WriteSession } from '../storage.js'
import {
  NO_SEGMENTS,
  readBatch,
  Segments,
  storedRoot,
  storedSegments,
  TEXT_ROOT,
  type TextBatch,
  withBatch,
} from './segments.js'

/** Fewer terms are indexed again by each process sooner than they are written. */
const FEWEST_TERMS_TO_STORE = 4096
/** In ms. A search does not wait for a long write, which may itself be waiting for the search. */
const LONGEST_WAIT = 2000
const RETRY_DELAY = 60_000

export interface IndexSources {
  /** Shared by the snapshots in which committed ids mean the same. */
  readonly identity: object
  /** For a snapshot of a draft, whose new ids mean nothing outside it. */
  readonly session?: WriteSession
  readonly keeper?: IndexKeeper
}

/** The part of an index that is in memory, for the ids from `start` on. */
interface Tail {
  readonly start: TermId
  segments: Segments
  /** The batch in progress. All who wait for it share it. */
  growing?: Promise<void>
  failedAt?: number
}

const tails = new WeakMap<object, Tail>()

export async function openIndex(
  snapshot: CommitSnapshot,
  { identity, session, keeper }: IndexSources,
  signal?: AbortSignal,
): Promise<TextIndex> {
  const { size } = snapshot.dictionary
  const committed = session?.state.termCount ?? size
  const own = session && tailOf(session, committed)
  while (own && own.segments.end < size) await untilAborted(grow(own, snapshot, size), signal)
  for (let tail: Tail | undefined; ;) {
    const holder = holderOfIndex(snapshot, keeper)
    try {
      const stored = storedSegments(holder.state.roots, holder.pages)
      if (tail?.start !== stored.end) tail = tailOf(identity, stored.end)
      const store = isWorthStoring(tail, committed) ? keeper?.write : undefined
      if (store === undefined && tail.segments.end >= committed) {
        const segments = [stored, tail.segments, own?.segments].flatMap(part => part?.links ?? [])
        const lease = holder.share()
        return { segments, pages: lease.pages, release: () => lease.release() }
      }
      await untilAborted(grow(tail, holder, committed, store), signal)
    } finally {
      holder.release()
    }
  }
}

function tailOf(identity: object, start: TermId): Tail {
  const known = tails.get(identity)
  if (known?.start === start) return known
  const tail = { start, segments: new Segments([], start) }
  tails.set(identity, tail)
  return tail
}

/** The latest commit has the most of the index, which also serves any older snapshot. */
function holderOfIndex(snapshot: CommitSnapshot, keeper?: IndexKeeper): CommitSnapshot {
  const latest = keeper?.snapshot()
  if (latest && hasSameIds(latest.state, snapshot.state)) return latest
  latest?.release()
  return snapshot.share()
}

function isWorthStoring({ start, failedAt = -Infinity }: Tail, size: number): boolean {
  if (performance.now() - failedAt < RETRY_DELAY) return false
  return size - start >= (start === NO_SEGMENTS.end ? 1 : FEWEST_TERMS_TO_STORE)
}

/** Indexes one more batch of terms, on disk if it can. That goes on if its callers leave. */
function grow(
  tail: Tail,
  snapshot: CommitSnapshot,
  limit: TermId,
  write?: IndexKeeper['write'],
): Promise<void> {
  if (tail.growing) return tail.growing
  const held = snapshot.share()
  const memory = MemoryAccount.open()

  async function addBatch(): Promise<void> {
    const start = write ? tail.start : tail.segments.end
    const batch = await finish(readBatch(held.dictionary, start, limit, memory))
    if (write && (await store(batch, held, write))) return
    if (write) tail.failedAt = performance.now()
    if (batch.start !== tail.segments.end) return
    tail.segments = await finish(withBatch(tail.segments, batch, MEMORY_PAGES))
  }

  return (tail.growing = addBatch().finally(() => {
    tail.growing = undefined
    memory.close()
    held.release()
  }))
}

/** The commit keeps the store's version, since the data is the same. False if it was not made. */
async function store(
  batch: TextBatch,
  source: CommitSnapshot,
  write: NonNullable<IndexKeeper['write']>,
): Promise<boolean> {
  async function append(session: WriteSession): Promise<boolean> {
    const { state } = session
    if (!hasSameIds(state, source.state)) return false
    const stored = storedSegments(state.roots, session)
    // Another process was quicker.
    if (stored.end !== batch.start) return stored.end > batch.start
    const segments = await finish(withBatch(stored, batch, session))
    session.discard(storedRoot(state.roots) ?? stored)
    await session.commit({ ...state, roots: { ...state.roots, [TEXT_ROOT]: segments } })
    return true
  }
  try {
    return await write(append, AbortSignal.timeout(LONGEST_WAIT))
  } catch (cause) {
    if (!isRdfError(cause, 'STORE_FAILED')) return false
    const message = `The text index stays in memory for now: ${messageOf(cause)}`
    processWarnings()(new RdfError('STORE_FAILED', message, { cause }))
    return false
  }
}
