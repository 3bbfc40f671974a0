import type * as RDF from '@rdfjs/types'
import { isQuad } from '../model/dataset.js'
import { quoted, RdfError, throwIfAborted } from '../support/errors.js'
import { checkOptionType, invalidOption, limitOption } from '../support/options.js'
import { isTerm } from '../model/terms.js'
import type { GraphName, MaintenanceOptions, TransactionOptions } from './store.js'

/** Far more than a parser takes by default, and far less than would overflow the stack. */
const MAX_NESTING = 512

/** Throws unless this is a quad that RDF allows, so that a store holds only what it can serve. */
export function checkQuad(quad: unknown, depth = 0): asserts quad is RDF.Quad {
  if (!isQuad(quad)) throw notAQuad(quad)
  const { subject, predicate, object, graph } = quad
  if (!isResource(subject)) throw misplaced(subject, 'a subject')
  if (predicate.termType !== 'NamedNode') throw misplaced(predicate, 'a predicate')
  if (!isGraphName(graph)) throw misplaced(graph, 'a graph name')
  if (object.termType === 'Quad') checkTripleTerm(object, depth + 1)
  else if (object.termType !== 'Literal' && !isResource(object))
    throw misplaced(object, 'an object')
}

function notAQuad(value: unknown): RdfError {
  const isLocation = typeof value === 'string' || value instanceof URL
  const advice = isLocation
    ? `, not ${quoted(String(value))}. To read files, call load() once for each`
    : ''
  return new RdfError('INVALID_ARGUMENT', `A store holds only RDF/JS quads${advice}`)
}

export function checkGraphName(graph: unknown): asserts graph is GraphName {
  if (isTerm(graph) && isGraphName(graph)) return
  throw new RdfError(
    'INVALID_ARGUMENT',
    'A graph is named by a namedNode(), a blankNode() or defaultGraph()',
  )
}

/** What the options of all methods have in common. */
export function checkCallOptions(options: unknown): void {
  if (typeof options !== 'object' || options === null) {
    const found = options === null ? 'null' : `a ${typeof options}`
    throw new RdfError('INVALID_OPTION', `The options must be an object or left out, not ${found}`)
  }
  const { signal } = options as { signal?: Partial<AbortSignal> | null }
  // By shape, since a sandbox or a test runner has an AbortSignal class of its own.
  const isSignal = typeof signal?.aborted === 'boolean' && signal.addEventListener !== undefined
  if (signal === undefined || isSignal) return
  throw invalidOption('signal', "must be an AbortSignal, such as an AbortController's `signal`")
}

export function checkTransactionArguments(callback: unknown, options: TransactionOptions): void {
  if (typeof callback !== 'function') {
    throw new RdfError('INVALID_ARGUMENT', 'A transaction takes a callback, then its options')
  }
  checkCallOptions(options)
  checkOptionType('writable', options.writable, 'boolean')
  limitOption('timeout', options.timeout, Infinity)
  if (options.graph !== undefined) checkGraphName(options.graph)
  throwIfAborted(options.signal)
}

export function checkMaintenanceOptions(options: MaintenanceOptions): void {
  checkCallOptions(options)
  checkOptionType('onProgress', options.onProgress, 'function')
  throwIfAborted(options.signal)
}

export function checkGraphOption(graph: unknown): void {
  if (graph === undefined || (isTerm(graph) && isGraphName(graph))) return
  throw invalidOption('graph', "must be a graph name, such as namedNode('https://example.org/g')")
}

function checkTripleTerm(triple: RDF.BaseQuad, depth: number): void {
  if (depth > MAX_NESTING) {
    throw new RdfError(
      'INVALID_TERM',
      `A store holds triple terms nested at most ${MAX_NESTING} deep`,
    )
  }
  checkQuad(triple, depth)
  if (triple.graph.termType === 'DefaultGraph') return
  throw misplaced(triple.graph, 'the graph of a triple term')
}

function isResource({ termType }: RDF.Term): boolean {
  return termType === 'NamedNode' || termType === 'BlankNode'
}

function isGraphName(term: RDF.Term): boolean {
  return term.termType === 'DefaultGraph' || isResource(term)
}

function misplaced(term: RDF.Term, role: string): RdfError {
  const name =
    term.termType === 'Quad'
      ? 'A triple term'
      : `The ${term.termType} ${quoted(String(term.value))}`
  return new RdfError('INVALID_TERM', `${name} cannot be ${role}`)
}
