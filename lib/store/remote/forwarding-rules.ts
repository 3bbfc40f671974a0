import type * as RDF from '@rdfjs/types'
import { outboundPolicy } from '../../client/outbound-policy.js'
import { quoted, RdfError } from '../../model/errors.js'
import { outOfScope } from '../../storage/graph-scope.js'
import type { QuadPattern, SparqlRequest, UpdateOperation } from '../../sparql/algebra.js'
import type { QueryOptions } from '../../sparql/options.js'
import { traitsOf } from '../../sparql/syntax/traits.js'
import { usesNamedGraphs } from './default-graph.js'

/** What this process may not reach, a request may not reach through the service either. */
export function checkForwardable(
  request: SparqlRequest,
  options: QueryOptions,
  allowFunctions: readonly string[],
): void {
  const { services, loads, extensionFunctions } = traitsOf(request)
  for (const target of services) checkTarget('SERVICE', target, options)
  for (const source of loads) checkTarget('LOAD', source, options)
  for (const { value: iri } of extensionFunctions) {
    // Some services have functions that read files, fetch URLs or run SQL.
    if (allowFunctions.some(allowed => iri.startsWith(allowed))) continue
    const problem = `The function ${quoted(iri)} is not listed in the option "allowFunctions"`
    throw new RdfError('REMOTE_NOT_ALLOWED', problem)
  }
  if (options.unionDefaultGraph) {
    const problem =
      'The service decides what its default graph is, not the option "unionDefaultGraph"'
    throw new RdfError('UNSUPPORTED_FEATURE', problem)
  }
}

function checkTarget(keyword: string, target: RDF.Term, { remote }: QueryOptions): void {
  if (target.termType !== 'NamedNode') {
    const problem = `${keyword} with a variable cannot be checked against the option "remote.allow"`
    throw new RdfError('REMOTE_NOT_ALLOWED', problem)
  }
  const url = URL.canParse(target.value) ? new URL(target.value) : undefined
  if (url && outboundPolicy(remote).allows(url) && hasPlainAuthority(target.value, url)) return
  const problem = `${keyword} may not reach ${quoted(target.value)}: the option "remote.allow" does not list it`
  throw new RdfError('REMOTE_NOT_ALLOWED', problem)
}

/** The service has its own URL parser, which must find the same host as ours. */
function hasPlainAuthority(iri: string, { origin }: URL): boolean {
  const start = iri.slice(0, origin.length).toLowerCase()
  return start === origin && /^(?::(?:80|443))?(?:[/?]|$)/.test(iri.slice(origin.length))
}

/** For a transaction that is scoped to one graph. */
export function checkWithinDefaultGraph(request: SparqlRequest): void {
  const isWithin =
    request.type === 'update'
      ? request.operations.every(staysInDefaultGraph)
      : !request.dataset && !usesNamedGraphs(request.pattern)
  if (!isWithin) throw outOfScope()
}

function staysInDefaultGraph(operation: UpdateOperation): boolean {
  const isPlain = ({ graph }: QuadPattern): boolean => graph.termType === 'DefaultGraph'
  if ('quads' in operation) return operation.quads.every(isPlain)
  if ('target' in operation) return operation.target === 'default'
  if (operation.type === 'load') return !operation.destination
  if (operation.type !== 'modify' || operation.with || operation.using) return false
  const templates = operation.delete.concat(operation.insert)
  return templates.every(isPlain) && !usesNamedGraphs(operation.pattern)
}
