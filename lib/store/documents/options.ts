import type { LoadOptions } from '../store.js'

export interface LoadOnceOptions extends LoadOptions {
  /**
   * Whether an edited file takes the place of its earlier versions. What other files hold, and what
   * was written in other ways, stays. Default: false, which adds it beside them with a warning.
   */
  replace?: boolean
  /** @internal A file that was loaded from one of these folders, and is gone, is outdated too. */
  folders?: readonly string[]
  /** @internal Is called with each source before it is read, and with nothing after the last. */
  onSource?: (location: string | undefined) => void
}
