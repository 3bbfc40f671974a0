import type { QuadSource } from '../../../store/source/quad-source.js'
import type { Store } from '../../../store/store.js'
import type { OptionNames } from '../../../support/option-spelling.js'
import type { AccessOptions } from '../../access/options.js'
import type { ServerOptions } from '../../exchange.js'
import { PROTOCOL_OPTIONS } from '../options.js'
import type { PatchRequestLimits } from '../patch-request.js'
import type { RdfBodyOptions } from '../../request/rdf-body.js'
import type { NegotiationOptions } from '../../response/options.js'

/** The options of `graphStore`. */
export interface GraphStoreOptions
  extends
    ServerOptions,
    AccessOptions,
    RdfBodyOptions,
    PatchRequestLimits,
    Omit<NegotiationOptions, 'extensions'> {
  /**
   * The data: an rdfware store, or another library's RDF/JS dataset or source, which is only read.
   */
  store: Store | QuadSource
}

/** @internal */
export const GRAPH_STORE_OPTIONS: OptionNames<GraphStoreOptions> = PROTOCOL_OPTIONS
