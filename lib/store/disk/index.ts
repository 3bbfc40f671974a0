export { DiskStore, type DiskStoreOptions } from './disk-store.js'
export type { LoadOnceOptions } from '../documents/options.js'
export type { VerifyReport } from './maintenance.js'
