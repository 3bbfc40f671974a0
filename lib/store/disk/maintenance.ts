import { copyDataFile } from '../../storage/disk/backup.js'
import type { Commit } from '../../storage/disk/commit.js'
import { recordFormat } from '../../storage/disk/directory.js'
import type { DiskStorage } from '../../storage/disk/disk-storage.js'
import { writeFailure } from '../../storage/disk/failures.js'
import { checkTrees } from '../../storage/disk/lmdb-check.js'
import { uncachedSnapshot, verifyCommit } from '../../storage/disk/verify.js'
import { quadCountOf } from '../../storage/paged/usage.js'
import type { InTurn } from '../../storage/storage.js'
import { fillEmptyDirectory } from '../../support/directories.js'
import { isRdfError, RdfError, throwIfAborted } from '../../support/errors.js'
import { finish, type SyncWork } from '../../support/work.js'
import { countCopies } from '../documents/records.js'
import type { MaintenanceOptions } from '../store.js'
import { DiskBlobs } from './blobs.js'
import { hasNamedBlobs } from './named-blobs.js'

/** What `verify` found in a sound store. */
export interface VerifyReport {
  /** The store's format. Format 1 has no checksums, so less damage can be found in it. */
  readonly formatVersion: number
  /** The number of quads, in all graphs. */
  readonly quads: number
  /** The number of files that were uploaded through `ldp`. */
  readonly binaries: number
}

/** A backup of a read-only store starts over when a write removes a binary that it needs. */
const BACKUP_ATTEMPTS = 20

/**
 * One run of `verify` or `backup`, which read the whole store.
 * @internal
 */
export class Maintenance {
  readonly #storage: DiskStorage
  readonly #blobs: DiskBlobs
  readonly #options: MaintenanceOptions
  #stepCount = 0

  constructor(storage: DiskStorage, blobs: DiskBlobs, options: MaintenanceOptions) {
    this.#storage = storage
    this.#blobs = blobs
    this.#options = options
  }

  async verify(): Promise<VerifyReport> {
    const commit = this.#storage.latest()
    const snapshot = uncachedSnapshot(commit)
    try {
      await this.#checkPages(commit, true)
      await this.#hasBlobsOf(commit, this.#blobs)
      const blobs = await this.#blobs.check(this.#advance)
      return {
        formatVersion: commit.format,
        quads: quadCountOf(commit.state, snapshot.pages),
        // A copy may be replaced while the blobs are read.
        binaries: Math.max(0, blobs - countCopies(snapshot.records)),
      }
    } finally {
      snapshot.release()
      commit.view.release()
    }
  }

  async backup(path: string, inTurn: InTurn): Promise<void> {
    try {
      await fillEmptyDirectory(path, 'A backup', async () => {
        for (let attempt = 0; attempt < BACKUP_ATTEMPTS; attempt++) {
          if (await this.#copyTo(path, inTurn)) return
        }
        const message =
          'Binaries kept changing during the backup: open the store without "readOnly"'
        throw new RdfError('CONFLICT', message)
      })
    } catch (error) {
      throw isRdfError(error) ? error : writeFailure(path, error as Error)
    }
  }

  async #copyTo(path: string, inTurn: InTurn): Promise<boolean> {
    const target = new DiskBlobs(path, true)
    const commit = await this.#copyBlobs(target, inTurn)
    try {
      const pages = await this.#checkPages(commit, false)
      if (!(await this.#hasBlobsOf(commit, target))) return false
      await copyDataFile(commit, pages, path, this.#advance)
    } finally {
      commit.view.release()
    }
    // Last, so that a backup that was cut short cannot be opened.
    await recordFormat(path, commit.format)
    return true
  }

  /** Gives a commit whose blobs have been copied. Writers wait only for the last few. */
  async #copyBlobs(target: DiskBlobs, inTurn: InTurn): Promise<Commit> {
    const storage = this.#storage
    const { signal } = this.#options
    const copy = (): Promise<void> => this.#blobs.copyTo(target, this.#advance)
    const copyTheRest = async (): Promise<Commit> => {
      const commit = storage.latest()
      try {
        await copy()
        return commit
      } catch (error) {
        commit.view.release()
        throw error
      }
    }
    await copy()
    if (storage.isReadOnly) return copyTheRest()
    return inTurn(() => storage.withLock(copyTheRest, signal), signal)
  }

  async #checkPages(commit: Commit, freeList: boolean): Promise<number[]> {
    const { view, format } = commit
    await finish(this.#counted(checkTrees(view.path, { format, freeList, maxPages: Infinity })))
    return finish(this.#counted(verifyCommit(commit)))
  }

  async #hasBlobsOf(commit: Commit, blobs: DiskBlobs): Promise<boolean> {
    const snapshot = uncachedSnapshot(commit)
    const context = { storage: this.#storage, own: this.#blobs, signal: this.#options.signal }
    return hasNamedBlobs(snapshot.records, blobs, context).finally(() => snapshot.release())
  }

  *#counted<Result>(work: SyncWork<Result>): SyncWork<Result> {
    try {
      for (let step = work.next(); ; step = work.next()) {
        if (step.done) return step.value
        yield this.#advance()
      }
    } finally {
      work.return(undefined as Result)
    }
  }

  readonly #advance = (steps = 1): undefined => {
    throwIfAborted(this.#options.signal)
    this.#options.onProgress?.((this.#stepCount += steps))
  }
}
