import type { QueryOptions } from '../options.js'

export type SseOptions = Pick<QueryOptions, 'baseIRI' | 'prefixes' | 'maxDepth' | 'signal'>

/**
 * The algebra of a SPARQL query or update, as S-expressions.
 *
 * @example
 * await sparqlToSse('ASK { ?s ?p ?o }') // (ask (bgp (triple ?s ?p ?o)))
 */
export async function sparqlToSse(sparql: string, options: SseOptions = {}): Promise<string> {
  const { parseRequest } = await import('../syntax/parse.js')
  const { printSse } = await import('./print.js')
  return printSse(await parseRequest(sparql, { ...options, syntax: 'sparql' }))
}

/** A SPARQL query or update with the meaning of some SSE. */
export async function sseToSparql(sse: string, options: SseOptions = {}): Promise<string> {
  const { parseRequest } = await import('../syntax/parse.js')
  const { writeSparql } = await import('../syntax/write.js')
  return writeSparql(await parseRequest(sse, { ...options, syntax: 'sse' }))
}
