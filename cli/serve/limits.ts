import { MIB } from '../../lib/support/limits.js'
import type { LdpOptions, SparqlEndpointOptions } from '../../middleware/index.js'
import { type Flags, type FlagValues, integerFlag, UsageError } from '../command.js'
import { engineOptionsOf, type StoreValues } from '../input/open-store.js'

export const LIMIT_FLAGS = {
  'max-body-size': { type: 'string', value: 'MIB', help: 'Largest upload (default: 32)' },
  'max-query-size': {
    type: 'string',
    value: 'MIB',
    help: 'Longest query, update or patch (default: 8)',
  },
  'max-entity-expansion': {
    type: 'string',
    value: 'MIB',
    help: 'Most text that XML entities may add (default: 1)',
  },
  'max-concurrent': {
    type: 'string',
    value: 'N',
    help: 'Queries that compute at once (default: 16)',
  },
  'max-queued': {
    type: 'string',
    value: 'N',
    help: 'Queries that wait behind them (default: 256)',
  },
  'idle-timeout': {
    type: 'string',
    value: 'MS',
    help: 'How long a client may read nothing (default: 30000)',
  },
  'remote-timeout': {
    type: 'string',
    value: 'MS',
    help: 'Time limit for a fetch that --allow permits (default: 10000)',
  },
  'remote-max-size': {
    type: 'string',
    value: 'MIB',
    help: 'Largest answer to such a fetch (default: 32)',
  },
  'remote-max-redirects': {
    type: 'string',
    value: 'N',
    help: 'Most redirects in such a fetch (default: 5)',
  },
} as const satisfies Flags

export type Limits = Omit<SparqlEndpointOptions & LdpOptions, 'store' | 'authorize' | 'graphAccess'>

export function limitsOf(values: FlagValues<typeof LIMIT_FLAGS> & StoreValues): Limits {
  const limit = (name: keyof typeof LIMIT_FLAGS, least = 1): number | undefined => {
    const value = integerFlag(name, values[name])
    if (value === undefined) return undefined
    if (value < least) throw new UsageError(`--${name} must be at least ${least}`)
    return LIMIT_FLAGS[name].value === 'MIB' ? value * MIB : value
  }
  const { timeout, maxMemory, maxDepth, remote } = engineOptionsOf(values)
  return {
    timeout,
    maxMemory,
    maxDepth,
    maxBodySize: limit('max-body-size'),
    maxQuerySize: limit('max-query-size'),
    maxEntityExpansion: limit('max-entity-expansion'),
    maxConcurrent: limit('max-concurrent'),
    maxQueued: limit('max-queued', 0),
    idleTimeout: limit('idle-timeout'),
    remote: {
      ...remote,
      timeout: limit('remote-timeout'),
      maxSize: limit('remote-max-size'),
      maxRedirects: limit('remote-max-redirects', 0),
    },
  }
}
