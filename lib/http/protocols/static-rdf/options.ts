import type { ReadOptions } from '../../../formats/reading/read-options.js'
import type { OptionNames } from '../../../support/option-spelling.js'
import { ACCESS_OPTIONS, type ReadAccessOptions } from '../../access/options.js'
import { SERVER_OPTIONS, type ServerOptions } from '../../exchange.js'
import { NEGOTIATION_OPTIONS, type NegotiationOptions } from '../../response/options.js'

/**
 * The options of `staticRdf`. `authorize` is called with `'read'`, and with the URL without its
 * extension as `iri`.
 */
export interface StaticRdfOptions
  extends
    ServerOptions,
    Omit<NegotiationOptions, 'extensions'>,
    Pick<ReadAccessOptions, 'authorize' | 'cors'>,
    Pick<ReadOptions, 'lenient'> {}

/** @internal */
export const STATIC_RDF_OPTIONS: OptionNames<StaticRdfOptions> = {
  ...SERVER_OPTIONS,
  ...NEGOTIATION_OPTIONS,
  authorize: true,
  cors: ACCESS_OPTIONS.cors,
  lenient: true,
}
