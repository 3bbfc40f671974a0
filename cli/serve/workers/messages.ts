import type { Samples } from '../metrics.js'

/** What the primary process tells a worker. */
export type ToWorker =
  | { readonly type: 'stop' | 'refresh' | 'sample' }
  | { readonly type: 'totals'; readonly samples: Samples }

/** What a worker tells the primary process. */
export type ToPrimary =
  { readonly type: 'total' } | { readonly type: 'samples'; readonly samples: Samples }

/** The variable by which a worker knows that it is one, and which port to listen on. */
export const WORKER_PORT = 'RDFWARE_WORKER_PORT'
