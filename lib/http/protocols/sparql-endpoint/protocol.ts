import { RdfError } from '../../../support/errors.js'
import { checkOptionType } from '../../../support/options.js'
import type { QueryOptions } from '../../../sparql/options.js'
import type { Queryable } from '../../../store/store.js'
import type { PlainRequest, Protocol, Reply, ReplyHeaders } from '../../exchange.js'
import { methodNotAllowed } from '../../request/methods.js'
import { isStreamed } from '../../response/reply-parts.js'
import { FORM_TYPE } from '../../request/body.js'
import { type Operation, OperationReader, QUERY_TYPE, UPDATE_TYPE } from './operation.js'
import type { SparqlEndpointOptions } from './options.js'
import { Reporter } from './report.js'
import { scheduledBody } from './scheduled-body.js'
import { Job, Scheduler } from './scheduler.js'
import { type Service, serviceOf } from './service.js'
import { withWarnings } from '../warnings.js'

const METHODS = ['GET', 'HEAD', 'POST', 'QUERY', 'OPTIONS']

type Runners = typeof import('./runners.js')

/** They bring the SPARQL parser. The promise is kept, as each `import()` resolves its path anew. */
let runners: Promise<Runners> | undefined

function loadRunners(): Promise<Runners> {
  return (runners ??= import('./runners.js'))
}

/** The SPARQL 1.1 and 1.2 Protocol. It answers at every path that it is given. */
export function sparqlProtocol(options: SparqlEndpointOptions): Protocol {
  const service = serviceOf(options)
  const endpoint = new Endpoint(service, { ...options })
  return service.access.guard(request => endpoint.answer(request), { methods: METHODS })
}

class Endpoint {
  readonly #service: Service
  readonly #options: SparqlEndpointOptions
  readonly #operations: OperationReader
  readonly #queries: Scheduler
  /** Apart, so that updates which wait for one another keep no query out. */
  readonly #updates: Scheduler
  readonly #acceptHeaders: ReplyHeaders

  constructor(service: Service, options: SparqlEndpointOptions) {
    checkOptionType('explain', options.explain, 'boolean')
    // eslint-disable-next-line @typescript-eslint/unbound-method -- only its type is looked at
    checkOptionType('onQuery', options.onQuery, 'function')
    this.#service = service
    this.#options = options
    this.#operations = new OperationReader(options)
    const limits = { ...options, timeout: service.engine.timeout }
    this.#queries = new Scheduler(limits)
    this.#updates = new Scheduler(limits)
    const queryTypes = `${QUERY_TYPE}, ${FORM_TYPE}`
    this.#acceptHeaders = {
      'accept-post': service.access.writable ? `${queryTypes}, ${UPDATE_TYPE}` : queryTypes,
      'accept-query': queryTypes,
    }
  }

  async answer(request: PlainRequest): Promise<Reply | undefined> {
    if (!METHODS.includes(request.method)) throw methodNotAllowed(request, METHODS)
    if (request.method === 'OPTIONS') {
      return { status: 204, headers: { allow: METHODS.join(', '), ...this.#acceptHeaders } }
    }
    const operation = await this.#operations.read(request)
    if (operation === undefined) return this.#describe(request)

    const reporter = new Reporter(this.#options, request, operation)
    const job = new Job(request.signal)
    try {
      const reply = await withWarnings(this.#service.engine.onWarning, onWarning =>
        this.#run(request, operation, job, onWarning),
      )
      if (reply && isStreamed(reply.body) && request.method !== 'HEAD') {
        const body = scheduledBody(reply.body, this.#queries, reporter, job)
        return { ...reply, body }
      }
      reporter.end(reply?.status === 304 ? 'not-modified' : 'success')
      return reply
    } catch (error) {
      reporter.fail(error)
      throw error
    }
  }

  async #run(
    request: PlainRequest,
    operation: Operation,
    job: Job,
    onWarning: QueryOptions['onWarning'],
  ): Promise<Reply | undefined> {
    const service = this.#service
    const { type, text, dataset, explain } = operation
    if (type === 'query') await service.access.assertRead(request, { sparql: text })
    else await service.access.assertWrite(request, { sparql: text })

    const store = await service.access.storeFor(request)
    const { signal, memory } = request
    // An update holds the store's turn to write, so nothing is gained if it gives way.
    const giveWay = type === 'query' ? this.#queries.giveWay.bind(this.#queries, job) : undefined
    const baseIRI = endpointUrl(request)
    const own = { baseIRI, dataset, signal, memory, giveWay, onWarning }
    // Not a spread, to whose result V8 is slow to add properties.
    const options: QueryOptions = Object.assign({}, service.engine, own)
    if (explain) return this.#explain(store, operation, options, job)
    const { runQuery, runUpdate } = await loadRunners()
    return type === 'query'
      ? this.#queries.start(job, () => runQuery(service, store, request, text, options))
      : this.#updates.start(job, () => runUpdate(service, store, request, text, options))
  }

  async #explain(
    store: Queryable,
    operation: Operation,
    options: QueryOptions,
    job: Job,
  ): Promise<Reply> {
    // Ignoring the parameter would run an update that the client only meant to look at.
    if (operation.type === 'update' || !this.#options.explain) {
      const reason =
        operation.type === 'update' ? 'An update has no plan' : 'The option "explain" is off'
      throw new RdfError('BAD_REQUEST', `${reason}, so "explain=true" cannot be answered`)
    }
    const plan = await this.#queries.start(job, () => store.explain(operation.text, options))
    const headers = { 'content-type': 'application/json', 'cache-control': 'no-store' }
    return { status: 200, headers, body: JSON.stringify(plan) }
  }

  async #describe(request: PlainRequest): Promise<Reply | undefined> {
    const service = this.#service
    const { signal } = request
    await service.access.assertRead(request)
    const store = await service.access.storeFor(request)
    const { describeService } = await loadRunners()
    const description = await this.#queries.start(new Job(signal), () =>
      describeService(service, store, endpointUrl(request), signal),
    )
    return service.responder.reply(request, description, { headers: this.#acceptHeaders })
  }
}

function endpointUrl({ url }: PlainRequest): string {
  return url.origin + url.pathname
}
