import type { QueryOptions } from '../options.js'

/** The options of `sparqlToSse` and `sseToSparql`, which mean the same as for a query. */
export type SseOptions = Pick<QueryOptions, 'baseIRI' | 'prefixes' | 'maxDepth' | 'signal'>

/**
 * The algebra of a SPARQL query or update, as S-expressions (SSE). `ASK { ?s ?p ?o }` gives
 * `(ask (bgp (triple ?s ?p ?o)))`.
 */
export async function sparqlToSse(sparql: string, options: SseOptions = {}): Promise<string> {
  const { parseRequest } = await import('../syntax/parse.js')
  const { printSse } = await import('./print.js')
  return printSse(await parseRequest(sparql, { ...options, syntax: 'sparql' }))
}

/**
 * The reverse of `sparqlToSse`: a SPARQL query or update with the same meaning as the
 * S-expressions.
 */
export async function sseToSparql(sse: string, options: SseOptions = {}): Promise<string> {
  const { parseRequest } = await import('../syntax/parse.js')
  const { writeSparql } = await import('../syntax/write.js')
  return writeSparql(await parseRequest(sse, { ...options, syntax: 'sse' }))
}
