import type { Prefixes } from '../../../model/dataset.js'
import { STANDARD_NAMESPACES } from '../standard-prefixes.js'
import { isWritableIri } from './iris.js'

/** What a spelling relies on: the prefix that a namespace had, or that it could get none. */
export interface PrefixUse {
  namespace: string
  readonly prefix: string | undefined
  /** The last document that this was found true of. */
  document: number
}

const STANDARD_FINGERPRINTS = new Set([...STANDARD_NAMESPACES.keys()].map(iri => fingerprint(iri)))

let documentCount = 0

/** Hands out the given and the standard prefixes for one document, and notes which are used. */
export class PrefixTable {
  /** The outcome of the last `use`. */
  lastUse: PrefixUse | undefined
  /** The same for any two tables that have accepted the same prefixes. */
  givenText = ''
  readonly #document = ++documentCount
  readonly #isLegal: (prefix: string) => boolean
  readonly #namespaces = new Map<string, string>()
  readonly #prefixes = new Map<string, string>()
  readonly #fingerprints = new Set<number>()
  /** Given namespaces that end elsewhere than at `#`, `/` or `:`, the longest first. */
  readonly #irregular: string[] = []
  readonly #used = new Map<string, PrefixUse>()
  #undeclared: [prefix: string, namespace: string][] = []

  /** A prefix that the syntax does not allow is left out, and its IRIs are written in full. */
  constructor(given: Prefixes, isLegal: (prefix: string) => boolean) {
    this.#isLegal = isLegal
    this.offer(given)
  }

  /** Adds prefixes. A name or a namespace that is already taken keeps its meaning. */
  offer(given: Prefixes): void {
    for (const [prefix, namespace] of Object.entries(given)) {
      if (this.#namespaces.has(prefix) || !this.#isLegal(prefix)) continue
      if (!isWritableIri(namespace)) continue
      this.#bind(prefix, namespace)
      this.givenText += `${prefix}:${namespace} `
      this.#fingerprints.add(fingerprint(namespace))
      if (splitPoint(namespace) === namespace.length) continue
      this.#irregular.push(namespace)
      this.#irregular.sort((left, right) => right.length - left.length)
    }
  }

  /** The IRI as a prefix and a local name that `isLocalName` allows, if it has that form. */
  shorten(iri: string, isLocalName: (name: string) => boolean): [string, string] | undefined {
    for (const namespace of this.#irregular) {
      if (!iri.startsWith(namespace)) continue
      const name = iri.slice(namespace.length)
      if (isLocalName(name)) return [this.use(namespace)!, name]
    }
    const at = splitPoint(iri)
    const mark = fingerprint(iri, at)
    if (!this.#fingerprints.has(mark) && !STANDARD_FINGERPRINTS.has(mark)) return undefined
    const namespace = iri.slice(0, at)
    if (!this.#prefixes.has(namespace) && !STANDARD_NAMESPACES.has(namespace)) return undefined
    const name = iri.slice(at)
    const prefix = isLocalName(name) ? this.use(namespace) : undefined
    return prefix === undefined ? undefined : [prefix, name]
  }

  /** The prefix of a namespace, which from now on counts as used. */
  use(namespace: string): string | undefined {
    const prefix = this.#prefixes.get(namespace) ?? this.#bindStandard(namespace)
    this.lastUse =
      prefix === undefined
        ? { namespace, prefix, document: this.#document }
        : this.#markUsed(prefix, namespace)
    return prefix
  }

  /** Makes a use from another document again. False if it has another outcome here. */
  repeat(use: PrefixUse): boolean {
    if (use.document === this.#document) return true
    if (this.use(use.namespace) !== use.prefix) return false
    use.document = this.#document
    return true
  }

  /** For a stream, where what will be used is not known. */
  useAllGiven(): void {
    for (const [prefix, namespace] of this.#namespaces) this.#markUsed(prefix, namespace)
  }

  get hasUndeclared(): boolean {
    return this.#undeclared.length > 0
  }

  /** The prefixes first used since the last call, by name. */
  takeUndeclared(): [prefix: string, namespace: string][] {
    const taken = this.#undeclared.sort(([left], [right]) => (left < right ? -1 : 1))
    this.#undeclared = []
    return taken
  }

  #markUsed(prefix: string, namespace: string): PrefixUse {
    let use = this.#used.get(prefix)
    if (use === undefined) {
      use = { namespace, prefix, document: this.#document }
      this.#used.set(prefix, use)
      this.#undeclared.push([prefix, namespace])
    }
    return use
  }

  #bind(prefix: string, namespace: string): void {
    this.#namespaces.set(prefix, namespace)
    if (!this.#prefixes.has(namespace)) this.#prefixes.set(namespace, prefix)
  }

  #bindStandard(namespace: string): string | undefined {
    const prefix = STANDARD_NAMESPACES.get(namespace)
    if (prefix === undefined || this.#namespaces.has(prefix)) return undefined
    if (!this.#isLegal(prefix)) return undefined
    this.#bind(prefix, namespace)
    return prefix
  }
}

/** Rules out most IRIs that have no prefix, far sooner than hashing their namespace would. */
function fingerprint(iri: string, namespaceLength = iri.length): number {
  return namespaceLength * 128 + iri.charCodeAt(namespaceLength - 2)
}

const HASH = 0x23
const SLASH = 0x2f
const COLON = 0x3a

/** Just past the last `#`, `/` or `:`. */
function splitPoint(iri: string): number {
  let at = iri.length
  for (; at > 0; at--) {
    const code = iri.charCodeAt(at - 1)
    if (code === SLASH || code === HASH || code === COLON) break
  }
  return at
}
