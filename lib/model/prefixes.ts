import type * as RDF from '@rdfjs/types'
import type { Prefixes } from './dataset.js'
import { invalidOption } from '../support/options.js'
import { isTerm } from './terms.js'

/** Namespaces by prefix, each as an IRI, a named node, or what `namespace` and `vocab` give. */
export type PrefixOption = Readonly<
  Record<string, string | RDF.NamedNode | ((name: never) => RDF.NamedNode)>
>

export function prefixesOption(option: PrefixOption = {}): Prefixes {
  if (typeof option !== 'object' || option === null || Symbol.iterator in option) {
    throw invalidOption('prefixes', 'must be an object of namespaces by prefix')
  }
  const prefixes = { ...option }
  for (const prefix of Object.keys(prefixes)) prefixes[prefix] = iriOf(prefix, prefixes[prefix])
  return prefixes as Prefixes
}

function iriOf(prefix: string, namespace: PrefixOption[string]): string {
  if (typeof namespace === 'string') return namespace
  if (typeof namespace === 'function') return String(namespace)
  if (isTerm(namespace)) return namespace.value
  throw invalidOption(`prefixes.${prefix}`, 'must be an IRI')
}

/** Those that a collection of quads carries, as a `Dataset` and a `QuadStream` do. */
export function prefixesOf(quads: object): Prefixes {
  const entries = Object.entries((quads as { prefixes?: object }).prefixes ?? {})
  return Object.fromEntries(entries.filter(([, iri]) => typeof iri === 'string'))
}
