import type { EngineOptions, QueryOptions } from '../sparql/options.js'
import { checkCallOptions } from './checks.js'

/** A call's options over a store's. Prefixes and functions add to the store's own. */
export function withDefaults(defaults: EngineOptions, options?: QueryOptions): QueryOptions {
  if (options === undefined) return defaults
  checkCallOptions(options)
  const given = Object.entries(options).filter(([, value]) => value !== undefined)
  const merged: QueryOptions = { ...defaults, ...Object.fromEntries(given) }
  if (defaults.prefixes && typeof options.prefixes === 'object') {
    merged.prefixes = { ...defaults.prefixes, ...options.prefixes }
  }
  if (defaults.functions && typeof options.functions === 'object') {
    merged.functions = { ...defaults.functions, ...options.functions }
  }
  return merged
}
