import type * as RDF from '@rdfjs/types'
import type { RdfError } from '../../support/errors.js'
import type { ExpansionBudget } from '../limits/expansion-budget.js'
import type { MemoryBudget } from '../limits/memory-budget.js'

/** A JSON-LD context, and the URL that it came from in the end. */
export interface LoadedContext {
  readonly url: string
  readonly document: unknown
}

/** What a format's reader is given besides the text. */
export interface ReadContext {
  /** What relative IRIs resolve against. */
  readonly baseIRI?: string
  /** The reader adds the document's prefixes here. */
  readonly prefixes: Record<string, string>
  /** @internal Those that Turtle and its kin may use undeclared. */
  readonly givenPrefixes?: Readonly<Record<string, string>>
  /** @internal The format's name, the Content-Type and the path, as far as they are known. */
  readonly labels: readonly string[]
  /** @internal The fragment of the address that was opened. */
  readonly fragment?: string
  /** Whether faults are to be repaired or skipped. `recover` acts on it. */
  readonly lenient: boolean
  /** @internal Whether bad terms are repaired, as they are when reading is lenient. */
  readonly repairsTerms: boolean
  /** The most levels of nesting to accept. */
  readonly maxDepth: number
  /** @internal */
  readonly expansion: ExpansionBudget
  /** @internal */
  readonly memory: MemoryBudget
  /** The node for a label in this document, or a new one. */
  blankNode(label?: string): RDF.BlankNode
  /** Passes a warning to the caller's `onWarning`. */
  warn(warning: RdfError): void
  /**
   * For a fault that can be repaired or skipped: throws it, or warns if reading is lenient.
   * `outcome` tells the warning's reader what was done, such as `the line is skipped`.
   */
  recover(fault: RdfError, outcome?: string): void
  /** @internal The same for a term that is repaired, so that no statement is lost. */
  repair(fault: RdfError, outcome: string): void
  /** For data that the format's own rules drop: warns, or throws if this is a request's body. */
  lose(loss: RdfError): void
  /** @internal Present when literals are to be checked: whether a literal fits its datatype. */
  readonly isWellTyped?: (literal: RDF.Literal) => boolean
  /** @internal Present when IRIs are to be checked: how an IRI breaks RFC 3987, if it does. */
  readonly iriProblem?: (iri: string) => string | undefined
  /** @internal The JSON-LD context that a Link header or the caller gives to plain JSON. */
  readonly linkedContext?: unknown
  /** Says when the caller has stopped the reading. */
  readonly signal?: AbortSignal
  /** @internal A JSON-LD context that was preloaded or may be fetched. */
  loadContext(url: string): Promise<LoadedContext>
}
