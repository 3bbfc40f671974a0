import { readFileSync } from 'node:fs'
import { integerFlag, UsageError } from '../command.js'
import { decodeText } from '../input/decode-text.js'
import { blame } from '../output/messages.js'
import type { ServeValues } from './flags.js'
import { type Limits, limitsOf } from './limits.js'
import { type PublicUrl, publicUrlOf } from './public-url.js'
import { writeToken } from './write-token.js'

const DEFAULT_PORT = 3000
const LAST_PORT = 65_535
const MAX_WORKERS = 256

/** The command line, checked before any data is loaded. */
export interface Settings {
  readonly values: ServeValues
  readonly sources: readonly string[]
  readonly host: string
  readonly port: number
  readonly publicUrl?: PublicUrl
  readonly workers: number
  readonly limits: Limits
  readonly token?: string
  /** The text of `--stylesheet`, if that names a file. */
  readonly css?: string
}

export function settingsOf(values: ServeValues, sources: readonly string[]): Settings {
  const { host = '127.0.0.1', publish } = values
  const port = integerFlag('port', values.port) ?? DEFAULT_PORT
  if (port > LAST_PORT) throw new UsageError(`--port cannot be above ${LAST_PORT}`)
  // Node would take the empty host for every interface.
  if (host === '') throw new UsageError('--host needs a name or an address')
  if (publish !== undefined && !/^[a-z][a-z0-9+.-]*:[^\s<>"]*$/i.test(publish)) {
    throw new UsageError('--publish needs an absolute IRI, such as https://example.org/terms/')
  }
  if (values.watch && (sources.length === 0 || sources.includes('-'))) {
    throw new UsageError('--watch needs files or folders')
  }
  if (values.shapes && values.endpoint !== undefined) {
    throw new UsageError('--shapes needs files or --db, as a write to --endpoint cannot be undone')
  }
  return {
    values,
    sources,
    host,
    port,
    publicUrl: publicUrlOf(values),
    workers: workersOf(values),
    limits: limitsOf(values),
    token: writeToken(),
    css: cssOf(values.stylesheet),
  }
}

function workersOf(values: ServeValues): number {
  const workers = integerFlag('workers', values.workers) ?? 1
  if (workers < 1 || workers > MAX_WORKERS) {
    throw new UsageError(`--workers must be from 1 to ${MAX_WORKERS}`)
  }
  if (workers > 1 && (values.db ?? values.endpoint) === undefined) {
    throw new UsageError('--workers needs --db or --endpoint, as processes cannot share memory')
  }
  return workers
}

function cssOf(stylesheet: string | undefined): string | undefined {
  if (stylesheet === undefined || /^https?:\/\//i.test(stylesheet)) return undefined
  try {
    return decodeText(readFileSync(stylesheet))
  } catch (error) {
    throw blame(error, stylesheet)
  }
}
