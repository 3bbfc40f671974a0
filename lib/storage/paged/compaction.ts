import { throwIfAborted } from '../../support/errors.js'
import type { SyncWork } from '../../support/work.js'
import type { CommitSnapshot, RewriteOptions, Storage } from '../storage.js'
import { PagedDraft } from './draft.js'
import { emptyState, hasSameIds, newVersion } from './state.js'
import { StoreCopier } from './store-copier.js'
import { quadCountOf } from './usage.js'

/** In ms. After a round of catching up this short, writes can wait for the last one. */
const SHORT_ROUND = 20

/** A store within these is quickly copied, so writes wait for it. That saves much space. */
const SMALL_STORE = { quads: 32_768, terms: 262_144, termBytes: 16 * 1024 * 1024 }

export interface CompactionOptions extends RewriteOptions {
  readonly onProgress?: (quadsCopied: number) => void
}

/**
 * Rewrites a store without the terms that no quad uses, and resolves to how many those were.
 * Writes go on meanwhile, and wait only while the copy catches up with the last of them.
 */
export async function compact(storage: Storage, options: CompactionOptions): Promise<number> {
  const session = storage.beginRewrite(options)
  const { signal, onProgress } = options
  // Further trees, such as the text index, hold the old ids, so they are dropped.
  const draft = new PagedDraft(session, { ...emptyState(), version: newVersion() })
  const copier = new StoreCopier(draft)
  let copied: CommitSnapshot | undefined

  /** Brings the draft up to the latest commit, and resolves to the ms that this took. */
  async function round(): Promise<number> {
    const started = performance.now()
    const [before, latest] = [copied, storage.snapshot()]
    copied = latest
    try {
      if (before && !hasSameIds(before.state, latest.state)) throw new Error('The ids have changed')
      await run(before ? copier.catchUp(before, latest) : copier.copy(latest))
    } finally {
      before?.release()
    }
    await draft.flush(signal)
    return performance.now() - started
  }

  async function run(work: SyncWork): Promise<void> {
    while (!work.next().done) {
      await draft.flushIfLarge(signal)
      if (draft.pacer.due) await draft.pacer.pause()
      throwIfAborted(signal)
      onProgress?.(copier.quadsCopied)
    }
  }

  try {
    let [previous, last] = [Infinity, isSmall(storage) ? 0 : await round()]
    // Rounds that no longer shrink would never catch up.
    while (last > SHORT_ROUND && last < previous * 0.75) [previous, last] = [last, await round()]
    return await session.exclusively(async () => {
      await round()
      const { termCount } = await draft.commit(signal)
      return copied!.state.termCount - termCount
    })
  } catch (error) {
    // If another process has compacted the store meanwhile, this copy is of no use: start over.
    if (withLatest(storage, ({ state }) => hasSameIds(session.state, state))) throw error
  } finally {
    copied?.release()
    await draft.end()
  }
  return compact(storage, options)
}

function isSmall(storage: Storage): boolean {
  return withLatest(storage, ({ state, pages }) => {
    const { settledBytes = 0, churnedBytes = 0 } = state.usage ?? {}
    return (
      quadCountOf(state, pages) <= SMALL_STORE.quads &&
      state.termCount <= SMALL_STORE.terms &&
      settledBytes + churnedBytes <= SMALL_STORE.termBytes
    )
  })
}

function withLatest(storage: Storage, test: (latest: CommitSnapshot) => boolean): boolean {
  const snapshot = storage.snapshot()
  try {
    return test(snapshot)
  } finally {
    snapshot.release()
  }
}
