import { isRdfError, RdfError } from '../../support/errors.js'
import { finish } from '../../support/work.js'
import { PagedSnapshot } from '../paged/snapshot.js'
import {
  type IndexKeeper,
  type InTurn,
  type RewriteOptions,
  type Storage,
  storeClosed,
} from '../storage.js'
import { WaitLimit } from '../wait-limit.js'
import { type Commit, CommitReader } from './commit.js'
import { DataFile } from './data-file.js'
import { finishCreating, prepareDirectory } from './directory.js'
import { DiskLease } from './disk-lease.js'
import { DiskRewrite, type WithLock } from './disk-rewrite.js'
import { DiskSession } from './disk-session.js'
import { writeFailure } from './failures.js'
import { type Format, NEWEST_FORMAT } from './layout.js'
import { checkTrees } from './lmdb-check.js'
import { lockFileOptions, reserveReaderTable } from './lmdb-options.js'
import { PageCache } from './page-cache.js'
import { WriteGroup } from './write-group.js'
import { type DiskParts, WriteLock } from './write-lock.js'
import { Writer } from './writer.js'

/** Of LMDB's own pages, so that a large store opens quickly. `verify` checks them all. */
const PAGES_CHECKED_AT_OPENING = 4096

export interface DiskSettings {
  readonly create: boolean
  readonly readOnly: boolean
  readonly cacheSize: number
}

/** Pages in an LMDB file, which other processes may be using too. */
export class DiskStorage implements Storage {
  readonly isDurable = true
  readonly directory: string
  readonly isReadOnly: boolean
  /** As the directory gave it at opening. An upgrade may have raised it since. */
  readonly oldestFormat: Format

  readonly #parts: DiskParts
  #keeper?: IndexKeeper
  #writer?: Writer
  #group?: WriteGroup
  #isClosed = false

  private constructor(directory: string, file: DataFile, format: Format, settings: DiskSettings) {
    this.directory = directory
    this.isReadOnly = settings.readOnly
    this.oldestFormat = format
    this.#parts = {
      file,
      cache: new PageCache(settings.cacheSize),
      commits: new CommitReader(file, format),
      writer: () => this.#runningWriter(),
    }
  }

  static async open(directory: string, settings: DiskSettings): Promise<DiskStorage> {
    const { create, readOnly } = settings
    let file: DataFile | undefined
    try {
      const openFile = await DataFile.opener()
      const recorded = await prepareDirectory(directory, create && !readOnly)
      file = await openFile(directory, readOnly)
      if (recorded === undefined) {
        file.initialize()
        await finishCreating(directory)
      }
      const format = recorded ?? NEWEST_FORMAT
      const view = file.view()
      const freeList = !readOnly && format > 1
      await finish(checkTrees(view.path, { format, freeList, maxPages: PAGES_CHECKED_AT_OPENING }))
      view.release()
      const storage = new DiskStorage(directory, file, format, settings)
      storage.latest().view.release()
      return storage
    } catch (error) {
      await file?.close()
      throw isRdfError(error) ? error : writeFailure(directory, error as Error, 'open the store in')
    }
  }

  latest(): Commit {
    return this.#parts.commits.latest()
  }

  snapshot(): PagedSnapshot {
    const { view, format, state, termCache } = this.latest()
    const lease = new DiskLease(view, format, this.#parts.cache)
    // Format 1 has no room for further trees.
    const keeper = format > 1 ? this.#keeper : undefined
    return new PagedSnapshot({ state, termCache, lease, keeper })
  }

  /** Lets searches store the text index, in their turn among this process's writes. */
  keepTextIndex(inTurn: InTurn): void {
    const write: IndexKeeper['write'] = async (action, signal) => {
      let session: DiskSession | undefined
      return inTurn(async () => {
        session = await this.beginWrite(new WaitLimit(signal))
        return action(session).finally(() => session?.end())
      }, signal).finally(() => session?.durable)
    }
    this.#keeper = { snapshot: () => this.snapshot(), write: this.isReadOnly ? undefined : write }
  }

  async beginWrite(limit = new WaitLimit()): Promise<DiskSession> {
    if (!this.#group?.enter()) {
      const lock = await this.#lock(limit)
      this.#group = new WriteGroup(this.#parts, lock)
      this.#group.enter()
    }
    return new DiskSession(this.#group)
  }

  beginRewrite(options: RewriteOptions): DiskRewrite {
    this.assertWritable()
    const withLock: WithLock = (action, signal) =>
      options.inTurn(() => this.withLock(action, signal), signal)
    return new DiskRewrite(this.#parts, withLock, options)
  }

  /** For a caller whose turn it is among this process's writes. */
  readonly withLock: WithLock = async (action, signal) => {
    const lock = await this.#lock(new WaitLimit(signal))
    try {
      return await action(lock)
    } finally {
      lock.base.view.release()
      lock.release()
    }
  }

  assertWritable(): void {
    if (!this.isReadOnly) return
    throw new RdfError('READ_ONLY', 'The store was opened with the option "readOnly"')
  }

  async sync(): Promise<void> {
    this.#group?.seal()
    await this.#group?.closed
    this.#group = undefined
  }

  async close(): Promise<void> {
    this.#isClosed = true
    try {
      await this.sync()
      await this.#writer?.close()
    } finally {
      this.#parts.cache.clear()
      await this.#parts.file.close()
    }
  }

  async #lock(limit: WaitLimit): Promise<WriteLock> {
    if (this.#isClosed) throw storeClosed()
    this.assertWritable()
    await this.sync()
    return WriteLock.take(this.#parts, limit)
  }

  async #runningWriter(): Promise<Writer> {
    if (this.#writer && !this.#writer.hasStopped) return this.#writer
    await reserveReaderTable(lockFileOptions(this.directory)).catch((error: Error) => {
      throw writeFailure(this.directory, error)
    })
    return (this.#writer = new Writer(this.#parts.file.options))
  }
}
