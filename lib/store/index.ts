export type { StoreOptions } from './local-store.js'
export { MemoryStore } from './memory-store.js'
export type { Pattern, TriplePattern } from './pattern-query.js'
export type { RemoteStoreOptions } from './remote/options.js'
export { RemoteStore } from './remote/remote-store.js'
export type {
  Changeset,
  GraphName,
  Guarantees,
  LoadOptions,
  Queryable,
  Store,
  Transaction,
  TransactionOptions,
} from './store.js'
