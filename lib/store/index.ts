export type { StoreOptions } from './local/local-store.js'
export { MemoryStore } from './memory/memory-store.js'
export type { Pattern, TriplePattern } from './local/pattern-query.js'
export type { RemoteStoreOptions } from './remote/options.js'
export { RemoteStore } from './remote/remote-store.js'
export type { QuadSource } from './source/quad-source.js'
export type {
  Changeset,
  GraphName,
  Guarantees,
  LoadOptions,
  MaintenanceOptions,
  Queryable,
  SearchHit,
  SearchOptions,
  Store,
  Transaction,
  TransactionOptions,
} from './store.js'
