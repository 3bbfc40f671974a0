import type * as RDF from '@rdfjs/types'
import { quoted, RdfError } from '../../support/errors.js'
import { isTerm, type Position, POSITIONS } from '../../model/terms.js'
import type { QueryOptions } from '../../sparql/options.js'

/**
 * A pattern for `where`. A term must match, a `variable` takes what matches, and a missing position
 * matches anything.
 */
export interface TriplePattern {
  /** What the statement is about. */
  subject?: RDF.Term
  /** The property. */
  predicate?: RDF.Term
  /** The property's value. */
  object?: RDF.Term
  /**
   * The graph to look in. A variable ranges over the named graphs.
   * @defaultValue the default graph
   */
  graph?: RDF.Term
}

/** `optional` patterns extend a solution where they all match, and otherwise leave it as it is. */
export type Pattern = TriplePattern | { optional: Pattern | readonly Pattern[] }

/** The options of `where`, which mean the same as for a query. */
export type WhereOptions = Pick<
  QueryOptions,
  'signal' | 'timeout' | 'maxMemory' | 'unionDefaultGraph'
>

/** Patterns as a SELECT query. No term or name enters its text: all travel beside it. */
export class PatternQuery {
  readonly text: string
  readonly bindings: Record<string, RDF.Term> = {}
  /** The caller's variables, with the names that they have in the text. */
  readonly #variables = new Map<string, string>()
  #names = 0

  constructor(patterns: Pattern | readonly Pattern[]) {
    const where = this.#group(patterns)
    const selected = [...this.#variables.values()].join(' ') || this.#newName()
    this.text = `SELECT ${selected} WHERE ${where}`
  }

  get variables(): string[] {
    return [...this.#variables.keys()]
  }

  /** The required patterns come first, so that the order in which they are given does not matter. */
  #group(patterns: Pattern | readonly Pattern[]): string {
    const required: string[] = []
    const optional: string[] = []
    for (const pattern of [patterns].flat()) {
      checkPattern(pattern)
      if ('optional' in pattern) optional.push(`OPTIONAL ${this.#group(pattern.optional)}`)
      else required.push(this.#inItsGraph(pattern))
    }
    return `{ ${[...required, ...optional].join(' ')} }`
  }

  #inItsGraph(pattern: TriplePattern): string {
    const triple = `${this.#triple(pattern)} .`
    const { graph } = pattern
    if (graph == null || graph.termType === 'DefaultGraph') return triple
    return `GRAPH ${this.#term(graph)} { ${triple} }`
  }

  #triple({ subject, predicate, object }: TriplePattern): string {
    return [subject, predicate, object].map(term => this.#term(term)).join(' ')
  }

  #term(term: RDF.Term | undefined): string {
    if (term == null) return this.#newName()
    if (term.termType === 'Quad') return `<<( ${this.#triple(term)} )>>`
    if (term.termType === 'Variable') {
      if (!this.#variables.has(term.value)) this.#variables.set(term.value, this.#newName())
      return this.#variables.get(term.value)!
    }
    const name = this.#newName()
    this.bindings[name.slice(1)] = term
    return name
  }

  #newName(): string {
    return `?v${this.#names++}`
  }
}

/** A misspelt key would otherwise match everything. */
function checkPattern(pattern: unknown): void {
  if (typeof pattern !== 'object' || pattern === null || Array.isArray(pattern)) {
    throw badPattern('must be an object')
  }
  if (isTerm(pattern) && pattern.termType === 'Quad') return
  const entries = Object.entries(pattern)
  if ('optional' in pattern) {
    if (entries.length > 1)
      throw badPattern('is made optional by wrapping it: { optional: pattern }')
    return
  }
  for (const [key, term] of entries) {
    if (!POSITIONS.includes(key as Position)) throw badPattern(`has no position ${quoted(key)}`)
    if (term != null && !isTerm(term)) throw badPattern(`needs an RDF/JS term as its ${key}`)
  }
}

function badPattern(problem: string): RdfError {
  return new RdfError('INVALID_ARGUMENT', `A pattern ${problem}`)
}
