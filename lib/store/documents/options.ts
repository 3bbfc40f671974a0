import type { LoadOptions } from '../store.js'

/** The options of `loadOnce`. */
export interface LoadOnceOptions extends LoadOptions {
  /**
   * Whether an edited file replaces the statements of its earlier versions. What other files hold,
   * and what was written in other ways, stays. Otherwise the file is added beside them, with a
   * warning.
   * @defaultValue `false`
   */
  replace?: boolean
  /** @internal A file that was loaded from one of these folders, and is gone, is outdated too. */
  folders?: readonly string[]
  /** @internal Is called with each source before it is read, and with nothing after the last. */
  onSource?: (location: string | undefined) => void
}
