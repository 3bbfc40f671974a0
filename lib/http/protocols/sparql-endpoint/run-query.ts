import type { ContentKind } from '../../../formats/format.js'
import { canWrite } from '../../../formats/registry.js'
import type { Query } from '../../../sparql/algebra/algebra.js'
import type { QueryOptions } from '../../../sparql/options.js'
import { parseQuery } from '../../../sparql/syntax/parse.js'
import { traitsOf } from '../../../sparql/syntax/traits.js'
import { blankLabels } from '../../../sparql/algebra/traverse.js'
import type { ClientStore, Queryable } from '../../../store/store.js'
import { digestOf } from '../../response/etags.js'
import type { PlainRequest, Reply } from '../../exchange.js'
import { isRead } from '../../request/preconditions.js'
import { versionedReply } from '../../response/versioned-reply.js'
import type { Service } from './service.js'

/** Runs no query for a client that is up to date, or that accepts no format of the answer. */
export async function runQuery(
  service: Service,
  store: ClientStore,
  request: PlainRequest,
  text: string,
  options: QueryOptions,
): Promise<Reply | undefined> {
  const query = await parseQuery(text, options)
  const kind = query.type === 'select' || query.type === 'ask' ? 'results' : 'quads'
  const responder = namesUnknownFormat(service, request, kind)
    ? service.acceptOnlyResponder
    : service.responder
  responder.assertAcceptable(request, kind)

  const read = (): unknown => store.query(text, { isTransient: true, ...options })
  if (!isRead(request) || !store.guarantees.versions) return responder.reply(request, read)
  // QUERY sends many texts to one URL, and a restart may bring other options to the same data.
  const { dataset, prefixes, unionDefaultGraph } = options
  const question = digestOf(JSON.stringify([text, dataset, prefixes, unionDefaultGraph]))
  const currentVersion = async (): Promise<string> => `${await store.version()}.${question}`
  const version = await currentVersion()
  if (!(await isRepeatable(store, query, options))) return responder.reply(request, read)
  return versionedReply(responder, request, { version, read, currentVersion })
}

/** Whether one version of the store always gives the same answer to this query. */
async function isRepeatable(
  store: Queryable,
  query: Query,
  options: QueryOptions,
): Promise<boolean> {
  const { volatile, extensionFunctions, from } = traitsOf(query, options)
  if (volatile || extensionFunctions.length > 0) return false
  // Each run gives a template's blank nodes new labels, and a strong tag promises the same bytes.
  if (query.type === 'construct' && query.template.some(triple => blankLabels(triple).length > 0)) {
    return false
  }
  if (!options.remote?.allow?.length) return true
  // A graph that the store lacks may be fetched.
  for (const graph of options.dataset?.defaultGraphs.concat(options.dataset.namedGraphs) ?? from) {
    if (!(await store.hasGraph(graph))) return false
  }
  return true
}

/** SPARQL clients send `format` with other servers' names for formats, beside a proper Accept. */
function namesUnknownFormat(service: Service, request: PlainRequest, kind: ContentKind): boolean {
  const name = service.takesFormatParameter && request.url.searchParams.get('format')
  if (!name) return false
  const format = service.formats.find(name.replace(' ', '+'), kind)
  return format === undefined || !canWrite(format, kind)
}
