import { directoryPath } from '../../support/directories.js'
import { isRdfError, RdfError, throwIfAborted } from '../../support/errors.js'
import { checkSpelling, type OptionNames } from '../../support/option-spelling.js'
import { checkOptionType, limitOption } from '../../support/options.js'
import { checkEngineOptions } from '../../sparql/check-options.js'
import { recordFormat } from '../../storage/disk/directory.js'
import { DiskStorage } from '../../storage/disk/disk-storage.js'
import { writeFailure } from '../../storage/disk/failures.js'
import { NEWEST_FORMAT } from '../../storage/disk/layout.js'
import { checkCallOptions, checkMaintenanceOptions } from '../checks.js'
import { DiskBlobs } from './blobs.js'
import type { LoadOnceOptions } from '../documents/options.js'
import { isLocation } from '../load-source.js'
import { LocalStore, STORE_OPTIONS, type StoreOptions } from '../local/local-store.js'
import type { MaintenanceOptions } from '../store.js'
import { Maintenance, type VerifyReport } from './maintenance.js'

/** The options of `DiskStore.open`. It also takes defaults for queries, as any store does. */
export interface DiskStoreOptions extends StoreOptions {
  /**
   * Whether to start an empty store if the directory holds none.
   * @defaultValue `true`
   */
  create?: boolean
  /**
   * Whether to refuse all writes. A store on a read-only file system needs this.
   * @defaultValue `false`
   */
  readOnly?: boolean
  /**
   * How much of the store to cache, in bytes. Most of it is outside the JavaScript heap.
   * @defaultValue 256 MiB
   */
  cacheSize?: number
}

const DISK_STORE_OPTIONS: OptionNames<DiskStoreOptions> = {
  ...STORE_OPTIONS,
  create: true,
  readOnly: true,
  cacheSize: true,
}

const DEFAULT_CACHE_SIZE = 256 * 1024 * 1024

/**
 * A store in a directory on a local disk, which several processes can share. It opens without
 * reading the data, and can hold far more than fits in memory. A write resolves once it is on the
 * disk. It needs the optional package `lmdb`.
 *
 * @example
 * ```js
 * import { DiskStore } from 'rdfware/disk'
 *
 * const store = await DiskStore.open('data')
 * await store.update('INSERT DATA { <https://example.org/ann> <https://schema.org/name> "Ann" }')
 * await store.close()
 * ```
 */
export class DiskStore extends LocalStore {
  readonly #storage: DiskStorage
  readonly #blobs: DiskBlobs

  private constructor(storage: DiskStorage, options: StoreOptions) {
    if (!(storage instanceof DiskStorage)) {
      throw new RdfError(
        'INVALID_ARGUMENT',
        'A DiskStore is made by await DiskStore.open(directory)',
      )
    }
    const blobs = new DiskBlobs(storage.directory, storage.oldestFormat > 1, () =>
      storage.assertWritable(),
    )
    super(storage, blobs, options)
    this.#storage = storage
    this.#blobs = blobs
    storage.keepTextIndex(this.writer.inTurn)
  }

  /**
   * Opens the store in a directory. Fails with `STORE_VERSION` if it has a newer format, and with
   * `STORE_FAILED` if it is damaged.
   */
  static async open(directory: string | URL, options: DiskStoreOptions = {}): Promise<DiskStore> {
    checkSpelling('DiskStore', options, DISK_STORE_OPTIONS)
    checkCallOptions(options)
    const { create = true, readOnly = false, cacheSize, ...defaults } = options
    checkOptionType('create', create, 'boolean')
    checkOptionType('readOnly', readOnly, 'boolean')
    checkEngineOptions(defaults)
    const storage = await DiskStorage.open(directoryPath(directory), {
      create,
      readOnly,
      cacheSize: limitOption('cacheSize', cacheSize, DEFAULT_CACHE_SIZE),
    })
    return new DiskStore(storage, defaults)
  }

  /**
   * Loads files or URLs, all or nothing, but skips those that an earlier call loaded, so an app can
   * call it at every start. A file is known by its content, and a URL by its text. Resolves to the
   * number of quads read.
   */
  async loadOnce(
    sources: readonly (string | URL)[],
    options: LoadOnceOptions = {},
  ): Promise<number> {
    if (!Array.isArray(sources) || !sources.every(isLocation)) {
      throw new RdfError('INVALID_ARGUMENT', 'loadOnce() takes an array of paths or URLs')
    }
    checkCallOptions(options)
    checkOptionType('onProgress', options.onProgress, 'function')
    checkOptionType('replace', options.replace, 'boolean')
    return this.loadDocuments(sources, options)
  }

  /**
   * Drops the terms that no quad uses any more, and resolves to their number. It also removes the
   * files of uploads whose process died, once they are a day old.
   */
  override async compact(options: MaintenanceOptions = {}): Promise<number> {
    const dropped = await super.compact(options)
    await this.#blobs.sweep(() => this.#records(), options.signal)
    return dropped
  }

  *#records(): Generator<[string, string]> {
    const snapshot = this.takeSnapshot()
    try {
      yield* snapshot.records.from('')
    } finally {
      snapshot.release()
    }
  }

  /**
   * Reads the whole store, while it stays in use, and rejects with `STORE_FAILED` at the first
   * damage: a wrong checksum, indexes that disagree, or a missing binary.
   */
  async verify(options: MaintenanceOptions = {}): Promise<VerifyReport> {
    return this.#maintenance(options).verify()
  }

  /**
   * Copies the store as of one moment into a new or empty directory, while it stays in use. It
   * checks what it copies, as `verify` does.
   */
  async backup(directory: string | URL, options: MaintenanceOptions = {}): Promise<void> {
    return this.#maintenance(options).backup(directoryPath(directory), this.writer.inTurn)
  }

  /**
   * Moves a store of format 1 to format 2, which has checksums and which rdfware 0.1 cannot open.
   * Resolves to false if it has that format already. After an interruption, call it again.
   */
  async upgrade(options: MaintenanceOptions = {}): Promise<boolean> {
    checkMaintenanceOptions(options)
    const storage = this.#storage
    storage.assertWritable()
    if (this.#blobs.requiresChecksums) return false
    const { signal, onProgress } = options
    const checkSignal = (): void => throwIfAborted(signal)
    // New checksums would vouch for old damage.
    const { formatVersion } = await this.verify({ signal })
    try {
      if (formatVersion < NEWEST_FORMAT)
        await this.writer.compact({ signal, onProgress, upgrade: true })
      await this.#blobs.addChecksums(checkSignal)
      await recordFormat(storage.directory, NEWEST_FORMAT)
    } catch (error) {
      throw isRdfError(error) ? error : writeFailure(storage.directory, error as Error)
    }
    this.#blobs.requiresChecksums = true
    return true
  }

  #maintenance(options: MaintenanceOptions): Maintenance {
    checkMaintenanceOptions(options)
    this.writer.assertOpen()
    return new Maintenance(this.#storage, this.#blobs, options)
  }
}
