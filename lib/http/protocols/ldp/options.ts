import type { Store } from '../../../store/store.js'
import type { OptionNames } from '../../../support/option-spelling.js'
import type { AccessOptions } from '../../access/options.js'
import type { ServerOptions } from '../../exchange.js'
import { PROTOCOL_OPTIONS } from '../options.js'
import type { PatchRequestLimits } from '../patch-request.js'
import type { RdfBodyOptions } from '../../request/rdf-body.js'
import type { NegotiationOptions } from '../../response/options.js'

/**
 * The options of `ldp`. rdflib.js and Inrupt's client expect `requireIfMatch: false`,
 * `recreateDeleted: true` and `createContainers: true`.
 */
export interface LdpOptions
  extends
    ServerOptions,
    Omit<NegotiationOptions, 'extensions'>,
    AccessOptions,
    RdfBodyOptions,
    PatchRequestLimits {
  /** Where the resources are kept: a `MemoryStore` or a `DiskStore`. */
  store: Store
  /**
   * Whether a PUT that replaces a resource must have an If-Match header. Without one, it gets 428.
   * @defaultValue `true`
   */
  requireIfMatch?: boolean
  /**
   * Whether a deleted resource's IRI can be used again. A request for it then gets 404, not 410.
   * @defaultValue `false`
   */
  recreateDeleted?: boolean
  /**
   * Whether a PUT creates the missing containers above its resource, up to 32. Otherwise it gets
   * 409.
   * @defaultValue `false`
   */
  createContainers?: boolean
  /**
   * The most members of a container in one response. A larger container is sent in pages.
   * @defaultValue no limit, unless the client asks for pages
   */
  pageSize?: number
}

/** @internal */
export const LDP_OPTIONS: OptionNames<LdpOptions> = {
  ...PROTOCOL_OPTIONS,
  requireIfMatch: true,
  recreateDeleted: true,
  createContainers: true,
  pageSize: true,
}
