import { setTimeout } from 'node:timers/promises'
import type { LocalStore } from '../../lib/store/local/local-store.js'
import { assertHasFiles, listFiles, statsOf } from '../input/folders.js'
import { loadDocuments } from '../input/load-documents.js'
import { counted, describeFailure } from '../output/messages.js'
import type { Settings } from './settings.js'

/** In ms, like the next. */
const INTERVAL = 100
/** Some programs empty a file, and take their time to fill it. */
const PATIENCE_WITH_EMPTY = 1000
/** In a large folder, the pause between two looks is this many times their length. */
const REST_FACTOR = 20

/**
 * Loads the files again when they have changed. It polls, as file events miss saves by rename,
 * changed links and network or container mounts.
 */
export class Watcher {
  readonly #settings: Settings
  #loaded: string
  #hasNewEmptyFile = false
  #empty = new Set<string>()
  #interval = INTERVAL

  /** Make it before the first load, so that no edit falls between the two. */
  constructor(settings: Settings) {
    this.#settings = settings
    this.#loaded = this.#look()
  }

  /** Resolves after `signal` has aborted, once no load is under way. */
  async run(store: LocalStore, onReload: () => unknown, signal: AbortSignal): Promise<void> {
    for (let previous = this.#loaded; ;) {
      const pause = this.#hasNewEmptyFile ? PATIENCE_WITH_EMPTY : this.#interval
      await setTimeout(pause, undefined, { signal }).catch(() => {})
      if (signal.aborted) return
      const state = this.#look()
      // Two looks must agree, so that a save or a burst of them is over.
      if (state === previous && state !== this.#loaded) {
        this.#loaded = state
        await this.#reload(store, onReload)
      }
      previous = state
    }
  }

  async #reload(store: LocalStore, onReload: () => unknown): Promise<void> {
    const { sources, values } = this.#settings
    try {
      const { files } = listFiles(sources)
      assertHasFiles(files, sources)
      await loadDocuments(store, files, sources, { ...values, replace: true })
      await onReload()
      console.error(`Reloaded: now serving ${counted(await store.countQuads(), 'statement')}`)
    } catch (error) {
      console.error(`${describeFailure(error)}\nStill serving the data as it was before`)
    }
  }

  /** A text that changes with the files. */
  #look(): string {
    const start = performance.now()
    try {
      const files = listFiles(this.#settings.sources).files.map(path => {
        const { ino, size, mtimeMs, ctimeMs } = statsOf(path) ?? {}
        return { path, ino, size, mtimeMs, ctimeMs }
      })
      const empty = files.filter(({ size }) => size === 0).map(({ path }) => path)
      this.#hasNewEmptyFile = empty.some(path => !this.#empty.has(path))
      this.#empty = new Set(empty)
      return JSON.stringify(files)
    } catch (error) {
      // If it lasts, the reload meets it too, and reports it.
      return String(error)
    } finally {
      this.#interval = Math.max(INTERVAL, REST_FACTOR * (performance.now() - start))
    }
  }
}
