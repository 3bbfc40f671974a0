import { RdfError } from '../support/errors.js'
import { QuadStream } from '../model/quad-stream.js'
import { Solutions } from '../model/solutions.js'
import type * as Engine from '../sparql/engine.js'
import type { EngineOptions, QueryOptions, QueryResult } from '../sparql/options.js'
import { checkCallOptions } from './checks.js'
import { type Pattern, PatternQuery, type WhereOptions } from './local/pattern-query.js'

let engine: Promise<typeof Engine> | undefined

/** The SPARQL engine, loaded on first use. */
export function loadEngine(): Promise<typeof Engine> {
  return (engine ??= import('../sparql/engine.js'))
}

/** A call's options over a store's. Prefixes, functions and aggregates add to the store's own. */
export function withDefaults(defaults: EngineOptions, options?: QueryOptions): QueryOptions {
  if (options === undefined) return defaults
  checkCallOptions(options)
  const merged: QueryOptions = Object.assign({}, defaults)
  for (const name of Object.keys(options) as (keyof QueryOptions)[]) {
    if (options[name] !== undefined) merged[name] = options[name] as never
  }
  if (defaults.prefixes && typeof options.prefixes === 'object') {
    merged.prefixes = { ...defaults.prefixes, ...options.prefixes }
  }
  if (defaults.functions && typeof options.functions === 'object') {
    merged.functions = { ...defaults.functions, ...options.functions }
  }
  if (defaults.aggregates && typeof options.aggregates === 'object') {
    merged.aggregates = { ...defaults.aggregates, ...options.aggregates }
  }
  return merged
}

/** Gives whatever has `query` its typed forms. */
export abstract class TypedQueries {
  /** Runs a SPARQL query of any kind. `select`, `ask` and `construct` give a narrower type. */
  abstract query(text: string, options?: QueryOptions): Promise<QueryResult>

  /** Runs a SELECT query. Put input in `options.bindings`, never in the text. */
  async select(text: string, options?: QueryOptions): Promise<Solutions> {
    const result = await this.query(text, options)
    if (result instanceof Solutions) return result
    throw wrongForm('select', 'a SELECT')
  }

  /** Finds the matches of patterns that are written as objects, with no SPARQL text. */
  async where(
    patterns: Pattern | readonly Pattern[],
    options: WhereOptions = {},
  ): Promise<Solutions> {
    checkCallOptions(options)
    const { text, bindings, variables } = new PatternQuery(patterns)
    const found = await this.select(text, { ...options, bindings })
    return Solutions.fromRows(variables, signal => found.rows(signal), found)
  }

  /** Runs an ASK query, which tells whether its pattern has a match. */
  async ask(text: string, options?: QueryOptions): Promise<boolean> {
    const result = await this.query(text, options)
    if (typeof result === 'boolean') return result
    throw wrongForm('ask', 'an ASK')
  }

  /** Runs a CONSTRUCT or DESCRIBE query. The quads come with the query's prefixes. */
  async construct(text: string, options?: QueryOptions): Promise<QuadStream> {
    const result = await this.query(text, options)
    if (result instanceof QuadStream) return result
    throw wrongForm('construct', 'a CONSTRUCT or DESCRIBE')
  }
}

function wrongForm(method: string, form: string): RdfError {
  return new RdfError('INVALID_QUERY', `${method}() takes ${form} query; query() takes any`)
}
