import { hasScheme } from '../model/resolve-iri.js'
import { DEFAULT_LIMITS } from '../support/limits.js'
import type { MemoryAccount } from '../support/memory-account.js'
import { invalidOption, limitOption } from '../support/options.js'
import { checkGraphOption } from '../store/checks.js'
import type { GraphName } from '../store/store.js'

/** Limits on one patch. */
export interface PatchLimits {
  /**
   * The most levels of nesting in the text. Past it, the patch fails with `TOO_DEEP` (400).
   * @defaultValue 128
   */
  maxDepth?: number
  /**
   * The time limit, in ms. Past it, the patch fails with `TIMEOUT` (503).
   * @defaultValue 30,000
   */
  timeout?: number
  /**
   * The most memory that the patch and its changes may take, in estimated bytes. Past it, the patch
   * fails with `MEMORY_LIMIT` (503).
   * @defaultValue 512 MiB
   */
  maxMemory?: number
}

/** The options of `applyPatch`. */
export interface PatchOptions extends PatchLimits {
  /** What relative IRIs in the patch resolve against: usually the IRI of the patched resource. */
  baseIRI?: string
  /**
   * The one graph that the patch sees and changes.
   * @defaultValue the default graph
   */
  graph?: GraphName
  /** Stops the patch, which then changes nothing. */
  signal?: AbortSignal
  /** @internal The account of the request that the patch is part of. */
  memory?: MemoryAccount
}

export type PatchSettings = PatchOptions & Required<PatchLimits>

/** Checks the options and fills in their defaults. */
export function patchSettings(options: PatchOptions): PatchSettings {
  const { baseIRI, graph, signal, memory } = options
  if (baseIRI !== undefined && (typeof baseIRI !== 'string' || !hasScheme(baseIRI))) {
    throw invalidOption('baseIRI', 'must be an absolute IRI')
  }
  checkGraphOption(graph)
  return {
    baseIRI,
    graph,
    signal,
    memory,
    maxDepth: limitOption('maxDepth', options.maxDepth, DEFAULT_LIMITS.maxDepth),
    timeout: limitOption('timeout', options.timeout, DEFAULT_LIMITS.timeout),
    maxMemory: limitOption('maxMemory', options.maxMemory, DEFAULT_LIMITS.maxMemory),
  }
}
