import type * as RDF from '@rdfjs/types'
import { prefixesOption } from '../../model/prefixes.js'
import { quoted, RdfError } from '../../support/errors.js'
import { freshLabel } from '../../model/factory.js'
import { DEFAULT_LIMITS } from '../../support/limits.js'
import { BlankNode } from '../../model/terms.js'
import type { LoadedContext, ReadContext } from './read-context.js'
import type { ReadOptions } from './read-options.js'
import { ExpansionBudget } from '../limits/expansion-budget.js'
import { DECLARATION_BYTES, UNLIMITED } from '../limits/memory-budget.js'
import { setOwn } from '../../support/own-property.js'
import { processWarnings } from '../../support/warnings.js'
import { knownContext } from '../json-ld/context/well-known.js'
import { inDocument, withNote } from '../text/position.js'
import type { Source } from './source.js'
import { detach } from '../../support/detach.js'
import { repairIri } from './term-maker.js'

export async function createContext(
  source: Source,
  options: ReadOptions,
  prefixes: Record<string, string>,
): Promise<ReadContext> {
  const { lenient = false, contexts = {} } = options
  const repairsTerms = lenient || (options.repairTerms ?? false)
  const baseIRI = options.baseIRI || source.baseIRI
  // A prefix, unlike a map of the labels seen, takes no memory however long the document is.
  const labelPrefix = options.blankNodePrefix ?? `${freshLabel()}_`
  let count = 0
  const newLabel = source.countsBlankNodes ? () => `a${count++}` : freshLabel
  const onWarning = options.onWarning ?? processWarnings()
  const warn = (warning: RdfError): void => onWarning(inDocument(warning, source.name))

  // A caller who has chosen needs no advice, and a client could not follow it.
  const mayAdvise = options.lenient === undefined && !repairsTerms && !source.memory

  function tolerate(isTolerated: boolean, fault: RdfError, outcome?: string): void {
    if (isTolerated) return warn(outcome ? withNote(fault, outcome) : fault)
    const needsAdvice = mayAdvise && !fault.message.includes('option "')
    throw needsAdvice ? withNote(fault, 'the option "lenient" reads past it') : fault
  }

  return {
    // `URL` leaves some characters in a query that no IRI may hold.
    baseIRI: baseIRI && repairIri(baseIRI),
    prefixes,
    givenPrefixes: options.prefixes && prefixesOption(options.prefixes),
    labels: [options.format, options.mediaType ?? source.mediaType, source.path].filter(
      label => label !== undefined,
    ),
    fragment: source.fragment,
    lenient,
    repairsTerms,
    linkedContext: source.linkedContext,
    signal: options.signal,
    maxDepth: options.maxDepth ?? DEFAULT_LIMITS.maxDepth,
    expansion: new ExpansionBudget(options.maxEntityExpansion ?? DEFAULT_LIMITS.maxEntityExpansion),
    memory: source.memory ?? UNLIMITED,
    isWellTyped: options.checkLiterals ? await loadLiteralCheck() : undefined,
    iriProblem: options.checkIris ? (await import('./iri-syntax.js')).iriProblem : undefined,
    blankNode: label =>
      new BlankNode(label === undefined ? newLabel() : detach(labelPrefix + label)),
    warn,
    recover: (fault, outcome) => tolerate(lenient, fault, outcome),
    repair: (fault, outcome) => tolerate(repairsTerms, fault, outcome),
    lose(loss) {
      if (source.exact) throw loss
      warn(loss)
    },
    async loadContext(url): Promise<LoadedContext> {
      const document = await knownContext(url, contexts)
      if (document) return { url, document }
      if (source.fetchContext) return source.fetchContext(url)
      const message = `The JSON-LD context ${quoted(url)} is not known. Supply it with the option "contexts"`
      throw new RdfError('CONTEXT_NOT_LOADED', message)
    },
  }
}

export function addPrefix(context: ReadContext, name: string, namespace: string): void {
  if (!Object.hasOwn(context.prefixes, name)) {
    context.memory.charge(DECLARATION_BYTES + namespace.length)
  }
  setOwn(context.prefixes, name, detach(namespace))
}

async function loadLiteralCheck(): Promise<(literal: RDF.Literal) => boolean> {
  return (await import('../../model/values.js')).isValidLiteral
}
