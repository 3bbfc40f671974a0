import { hasScheme } from '../../model/resolve-iri.js'
import { RdfError } from '../../support/errors.js'
import { DEFAULT_LIMITS } from '../../support/limits.js'
import { checkOptionChoice, invalidOption, limitOption } from '../../support/options.js'
import type { SyncWork } from '../../support/work.js'
import type { Query, SparqlRequest, Update } from '../algebra/algebra.js'
import { AGGREGATE_IRIS } from '../functions/signatures.js'
import type { QueryOptions } from '../options.js'
import { readSse } from '../sse/read.js'
import { SseTokens } from '../sse/sse-tokens.js'
import { rootPatterns, walk } from '../algebra/traverse.js'
import { prologue } from './grammar/clauses.js'
import { groupGraphPattern } from './grammar/patterns.js'
import { QUERY_FORMS } from './grammar/query.js'
import { update } from './grammar/update.js'
import { Parser, type ParserSettings } from './parser-state.js'
import { type CacheSettings, RequestCache } from './request-cache.js'
import { errorAt } from './syntax-error.js'
import { paced } from './tokens.js'

export type ParseOptions = Pick<
  QueryOptions,
  | 'baseIRI'
  | 'prefixes'
  | 'maxDepth'
  | 'maxMemory'
  | 'timeout'
  | 'syntax'
  | 'memory'
  | 'giveWay'
  | 'signal'
  | 'functions'
  | 'aggregates'
> &
  Partial<Pick<ParserSettings, 'anyAggregate'>>

/**
 * A chain such as `1 + 2 + …` or a run of OPTIONALs is flat in the text but deep in the algebra,
 * which later steps recurse over. It may be this many times `maxDepth` long.
 */
const OPERATORS_PER_LEVEL = 8

const STATISTIC_IRIS = [...AGGREGATE_IRIS.keys()]

const cache = new RequestCache()

export async function parseQuery(text: string, options: ParseOptions = {}): Promise<Query> {
  const request = await parse(text, options, 'SELECT, ASK, CONSTRUCT or DESCRIBE')
  if (request.type !== 'update') return request
  const found = request.operations.length > 0 ? 'an update' : 'none'
  throw errorAt(text, 0, `Expected a query but found ${found}`)
}

export async function parseUpdate(text: string, options: ParseOptions = {}): Promise<Update> {
  const request = await parse(text, options, 'an update')
  if (request.type === 'update') return request
  throw errorAt(text, 0, 'Expected an update but found a query')
}

/** Turns SPARQL or SSE into algebra. A long text is read in turns with other work. */
export function parseRequest(text: string, options: ParseOptions = {}): Promise<SparqlRequest> {
  return parse(text, options, 'a query or an update')
}

async function parse(
  text: string,
  options: ParseOptions,
  expected: string,
): Promise<SparqlRequest> {
  if (typeof text !== 'string') {
    throw new RdfError('INVALID_ARGUMENT', `A query or update must be text, not ${typeof text}`)
  }
  const settings = settingsOf(options)
  const known = cache.get(text, settings)
  if (known) return known
  if (!text.isWellFormed()) {
    throw errorAt(text, text.search(/\p{Surrogate}/u), 'Half of a surrogate pair stands alone')
  }

  // The cache keeps the settings, and must not keep a request's account.
  const reading = { memory: options.memory, ...settings }
  const reader =
    settings.syntax === 'sse'
      ? new SseTokens(text, reading)
      : new Parser(text, reading, groupGraphPattern)
  reader.scan(text.startsWith('\uFEFF') ? 1 : 0)
  const parsing = reader instanceof Parser ? readSparql(reader, expected) : readSse(reader)
  const request = await paced(
    parsing,
    options.signal,
    options.timeout ?? DEFAULT_LIMITS.timeout,
    options,
  )
  checkChains(request, text, settings.maxDepth)
  cache.add({ text, settings, borrowedPrefixes: reader.borrowedPrefixes, request })
  return request
}

/** Reads a whole query or update. `expected` names what the caller wants, for the error. */
function* readSparql(parser: Parser, expected: string): SyncWork<SparqlRequest> {
  yield* prologue(parser)
  const queryForm = QUERY_FORMS.get(parser.type)
  const result = yield* queryForm ? queryForm(parser) : update(parser, expected)
  parser.expect('end', queryForm ? 'the end of the query' : '";" or the end of the update')
  return result
}

function settingsOf({
  baseIRI,
  prefixes,
  maxDepth,
  maxMemory,
  syntax,
  functions,
  aggregates,
  anyAggregate = false,
}: ParseOptions): CacheSettings {
  checkOptionChoice('syntax', syntax, ['sparql', 'sse'])
  if (baseIRI !== undefined && (typeof baseIRI !== 'string' || !hasScheme(baseIRI))) {
    throw invalidOption('baseIRI', 'must be an absolute IRI')
  }
  return {
    baseIRI,
    prefixes,
    maxDepth: limitOption('maxDepth', maxDepth, DEFAULT_LIMITS.maxDepth),
    maxMemory: limitOption('maxMemory', maxMemory, DEFAULT_LIMITS.maxMemory),
    syntax: syntax ?? 'sparql',
    aggregateIris: aggregateIris(functions, aggregates),
    anyAggregate,
  }
}

/** A function of the app's own wins over a built-in aggregate with its IRI. */
function aggregateIris(functions?: object, aggregates?: object): readonly string[] {
  if (!functions && !aggregates) return STATISTIC_IRIS
  const builtIn = STATISTIC_IRIS.filter(iri => !functions || !Object.hasOwn(functions, iri))
  return builtIn.concat(Object.keys(aggregates ?? {}))
}

function checkChains(request: SparqlRequest, text: string, maxDepth: number): void {
  const longest = maxDepth * OPERATORS_PER_LEVEL
  if (text.length <= longest) return
  for (const pattern of rootPatterns(request)) {
    walk(pattern, (_, depth) => {
      if (depth <= longest) return
      const limit = `${longest}, which is ${OPERATORS_PER_LEVEL} times the option "maxDepth"`
      throw new RdfError('TOO_DEEP', `A chain of operators passes the limit of ${limit}`)
    })
  }
}
