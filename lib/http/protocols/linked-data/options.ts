import type { OptionNames } from '../../../support/option-spelling.js'
import { checkOptionType, invalidOption } from '../../../support/options.js'
import { checkGraphOption } from '../../../store/checks.js'
import type { QuadSource } from '../../../store/source/quad-source.js'
import type { GraphName, Store } from '../../../store/store.js'
import type { ReadAccessOptions } from '../../access/options.js'
import type { ServerOptions } from '../../exchange.js'
import type { NegotiationOptions } from '../../response/options.js'
import { PROTOCOL_OPTIONS } from '../options.js'

/**
 * The options of `linkedData`. Set `baseIRI` if the data's IRIs have another origin than the
 * server.
 */
export interface LinkedDataOptions extends ServerOptions, NegotiationOptions, ReadAccessOptions {
  /** The data: an rdfware store, or another library's RDF/JS dataset or source. */
  store: Store | QuadSource
  /**
   * The one graph to publish.
   * @defaultValue every graph
   */
  graph?: GraphName
  /**
   * Adds up to this many statements that point at the resource. `true` means 100. An IRI that is
   * only ever an object then has a description too.
   * @defaultValue `false`
   */
  incoming?: boolean | number
  /**
   * Redirects with 303 from a thing to its document: with `{ from: '/id/', to: '/doc/' }`, the
   * thing `/id/ann` is described at `/doc/ann`. Both paths are below the mount point.
   * @defaultValue no redirects
   */
  seeOther?: { from: string; to: string }
}

const DEFAULT_INCOMING = 100

export function incomingLimit({ incoming = false }: LinkedDataOptions): number {
  if (typeof incoming === 'boolean') return incoming ? DEFAULT_INCOMING : 0
  if (incoming === Infinity || (Number.isInteger(incoming) && incoming >= 0)) return incoming
  throw invalidOption('incoming', 'must be a boolean or a whole number')
}

export function checkLinkedDataOptions({ graph, seeOther }: LinkedDataOptions): void {
  checkGraphOption(graph)
  checkOptionType('seeOther', seeOther, 'object')
  if (seeOther === undefined) return
  const { from, to } = seeOther
  if (!isFolder(from) || !isFolder(to) || from === to) {
    throw invalidOption('seeOther', "must have two folders, such as { from: '/id/', to: '/doc/' }")
  }
}

function isFolder(path: unknown): boolean {
  return typeof path === 'string' && /^\/(?:[\w.~%-]+\/)*$/.test(path)
}

/** @internal */
export const LINKED_DATA_OPTIONS: OptionNames<LinkedDataOptions> = {
  ...PROTOCOL_OPTIONS,
  extensions: true,
  graph: true,
  incoming: true,
  seeOther: true,
}
