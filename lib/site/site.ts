import type * as RDF from '@rdfjs/types'
import type { AccessDetails } from '../http/access/options.js'
import { StoreAccess } from '../http/access/store-access.js'
import type { PlainRequest, Protocol, Reply } from '../http/exchange.js'
import { HTML, Negotiation } from '../http/negotiation/negotiation.js'
import { Describer } from '../http/protocols/linked-data/describer.js'
import { incomingLimit } from '../http/protocols/linked-data/options.js'
import { storeOption } from '../http/protocols/store-option.js'
import { digestOf } from '../http/response/etags.js'
import { Responder } from '../http/response/responder.js'
import { versionedReply } from '../http/response/versioned-reply.js'
import { Dataset } from '../model/dataset.js'
import { prefixesOption } from '../model/prefixes.js'
import type { QuadStream } from '../model/quad-stream.js'
import { NamedNode } from '../model/terms.js'
import type { ClientStore, Store } from '../store/store.js'
import { quoted, RdfError } from '../support/errors.js'
import { VERSION } from '../support/version.js'
import { Addresses, irisAt, namespaceFor, ROUTES } from './addresses.js'
import { VersionCache } from './data/cache.js'
import { Labels } from './data/labels.js'
import { readable } from './data/owners.js'
import { Permissions } from './data/permissions.js'
import { type Count, Reader } from './data/reader.js'
import { type Statistics, statistics } from './data/statistics.js'
import { exampleTerm, type Survey, survey } from './data/survey.js'
import { contentSecurityPolicy } from './html/layout.js'
import { languagesOf } from './languages.js'
import { checkSiteOptions, type SiteOptions } from './options.js'
import { overviewPage } from './pages/overview.js'
import { locate, missingPage, resourcePage } from './pages/resource.js'
import { searchPage, suggestions } from './pages/search.js'
import type { Page, Topic, Visit } from './visit.js'

/** What a site publishes. Both parts are undefined for a store with no named subject. */
export interface Published {
  /** The namespace whose terms are at the mount point. */
  readonly namespace: string | undefined
  /** A term worth opening, and its path below the mount point. */
  readonly example: { readonly iri: string; readonly path: string } | undefined
}

const METHODS = ['GET', 'HEAD']
const OWN_PATHS: readonly string[] = Object.values(ROUTES)

/** Routes each request to its page, and keeps what the pages share. */
export class Site {
  readonly protocol: Protocol
  readonly #options: SiteOptions
  readonly #store: Store
  readonly #access: StoreAccess
  readonly #responder: Responder
  readonly #incoming: number
  readonly #surveys = new VersionCache<Survey>()
  readonly #statistics = new VersionCache<Statistics>()
  readonly #properties = new VersionCache<Count[]>()
  readonly #permissions = new WeakMap<PlainRequest, Permissions>()
  #appearance?: { policy: string; digest: string }

  constructor(options: SiteOptions) {
    this.#store = storeOption(options)
    checkSiteOptions(options)
    this.#options = options
    this.#incoming = incomingLimit({ store: this.#store, incoming: options.incoming ?? true })
    this.#access = new StoreAccess(this.#store, options)
    this.#responder = new Responder(options, { formatParameter: true, extensions: false })
    this.protocol = this.#access.guard(request => this.#answer(request), {
      methods: METHODS,
      owns: request => this.#owns(request),
      revalidate: true,
    })
  }

  published(): Promise<Published> {
    return this.#read(this.#store, undefined, async (reader, found) => ({
      namespace: found.namespace,
      example: await exampleTerm(reader, found, this.#options),
    }))
  }

  async #answer(request: PlainRequest): Promise<Reply | undefined> {
    const { method, path, url } = request
    if (!METHODS.includes(method)) return undefined
    if (path === ROUTES.download) return this.#download(request)
    if (path === ROUTES.resource) return this.#resource(request, url.searchParams.get('iri'))
    if (OWN_PATHS.includes(path)) {
      await this.#access.assertRead(request)
      return this.#visit(request, visit => {
        if (path === ROUTES.suggest) return suggestions(visit)
        return this.#reply(visit, path === ROUTES.search ? searchPage(visit) : overviewPage(visit))
      })
    }
    return this.#visit(request, async visit => {
      const topic = await topicAtPath(visit)
      if (path !== '/') return topic && this.#replyAbout(visit, topic)
      if (topic && (await isDescribed(visit, topic))) return this.#replyAbout(visit, topic)
      await this.#access.assertRead(request)
      return this.#reply(visit, overviewPage(visit))
    })
  }

  /** A preflight has no credentials, so under `graphAccess` its answer cannot depend on the data. */
  async #owns(request: PlainRequest): Promise<boolean> {
    if (!METHODS.includes(request.header('access-control-request-method') ?? '')) return false
    if (this.#access.restrictsGraphs || ['/', ...OWN_PATHS].includes(request.path)) return true
    return (await this.#visit(request, topicAtPath)) !== undefined
  }

  async #resource(request: PlainRequest, iri: string | null): Promise<Reply | undefined> {
    if (!iri) throw new RdfError('BAD_REQUEST', 'Name a resource with the parameter "iri"')
    await this.#permissionsOf(request)?.assert(iri)
    return this.#visit(request, async visit => {
      const topic = await locate(visit, [iri])
      return topic ? this.#replyAbout(visit, topic) : this.#reply(visit, missingPage(visit, iri))
    })
  }

  async #replyAbout(visit: Visit, { term, others }: Topic): Promise<Reply | undefined> {
    await visit.reader.permissions?.assert(term.value)
    const topic = { term, others: await readable(visit.reader, others) }
    return this.#reply(visit, resourcePage(visit, topic, this.#incoming))
  }

  #permissionsOf(request: PlainRequest): Permissions | undefined {
    if (this.#options.authorize !== undefined && !this.#permissions.has(request)) {
      const assertRead = (details: AccessDetails): Promise<void> =>
        this.#access.assertRead(request, details)
      this.#permissions.set(request, new Permissions(assertRead))
    }
    return this.#permissions.get(request)
  }

  async #download(request: PlainRequest): Promise<Reply | undefined> {
    const iri = request.url.searchParams.get('graph') ?? undefined
    const asked = iri === undefined ? undefined : new NamedNode(iri)
    await this.#access.assertRead(request, asked && { iri, graph: asked })
    const store = await this.#access.storeFor(request)
    if (asked && (this.#options.graph || !(await store.hasGraph(asked)))) {
      throw new RdfError('NOT_FOUND', `There is no graph ${quoted(asked.value)}`)
    }
    const read = async (): Promise<QuadStream> => {
      const match = (): QuadStream => store.match(null, null, null, asked ?? this.#options.graph)
      const quads = match()
      const permissions = this.#permissionsOf(request)
      // It is refused whole, as a dump that lacked some terms would look complete.
      await permissions?.assertAll(quads.batches(request.signal))
      return permissions && !quads.traits.replayable ? match() : quads
    }
    const data = { version: await store.version(), read, currentVersion: () => store.version() }
    return versionedReply(this.#responder, request, data, { html: false })
  }

  async #reply(visit: Visit, page: Page): Promise<Reply | undefined> {
    const { request, reader, languages } = visit
    const { policy, digest } = (this.#appearance ??= appearanceOf(this.#options))
    const { options } = this.#responder
    const negotiation = new Negotiation(request, { ...options, html: undefined })
    const best = negotiation.candidates([{ kind: 'quads', hasNamedGraphs: false }]).at(0)
    const isPage = best?.format.mediaTypes[0] === HTML
    const data = async (): Promise<Dataset> =>
      new Dataset(isPage ? [] : await page.data(), { prefixes: reader.prefixes })
    return this.#responder.reply(request, data, {
      html: () => page.html(),
      status: page.status,
      // What `authorize` lets a client see can change while the data does not.
      etag: reader.permissions ? undefined : await reader.data.version(),
      variant: [digest, request.mountUrl, ...languages].join(' '),
      headers: { 'content-security-policy': policy, vary: 'Accept-Language' },
    })
  }

  async #visit<Result>(
    request: PlainRequest,
    use: (visit: Visit) => Promise<Result>,
  ): Promise<Result> {
    const { signal, memory } = request
    const options = this.#options
    const store = await this.#access.storeFor(request)
    return this.#read(store, request, (reader, found, version) => {
      const { chosen, wanted } = languagesOf(request)
      const namespace = namespaceFor(request, found)
      const { stableBlankNodes } = store.guarantees
      return use({
        request,
        options,
        reader,
        survey: { ...found, namespace },
        labels: new Labels(reader, wanted),
        addresses: new Addresses(request, options, { namespace, language: chosen }),
        languages: wanted,
        describer: limits =>
          new Describer(reader.data, { ...limits, stableBlankNodes, signal, memory }),
        statistics: () => this.#statistics.get(version, () => statistics(reader, found.namespace)),
        properties: async (): Promise<RDF.Term[]> => {
          const counts = await this.#properties.get(version, () => reader.tally({}, 'p'))
          return counts.map(({ term }) => term)
        },
      })
    })
  }

  #read<Result>(
    store: ClientStore,
    request: PlainRequest | undefined,
    use: (reader: Reader, found: Survey, version: string | undefined) => Promise<Result>,
  ): Promise<Result> {
    const { graph, timeout, maxMemory } = this.#options
    const signal = request?.signal
    const permissions = request && this.#permissionsOf(request)
    return store.transaction(
      async data => {
        const reader = await Reader.open(
          data,
          store.guarantees,
          { signal, timeout, maxMemory },
          permissions,
        )
        const version = await data.version()
        const found = await this.#surveys.get(version, () => survey(reader, this.#options))
        return use(reader, found, version)
      },
      { graph, signal },
    )
  }
}

async function topicAtPath(visit: Visit): Promise<Topic | undefined> {
  const { namespace } = visit.survey
  return namespace === undefined ? undefined : locate(visit, irisAt(visit.request, namespace))
}

/** A namespace's own IRI is often only mentioned, or names a graph, which makes a poor home page. */
async function isDescribed({ reader }: Visit, { term, others }: Topic): Promise<boolean> {
  return others.length > 0 || reader.has({ s: term })
}

/** A store's version outlives a restart with other options, which must not leave pages stale. */
function appearanceOf(options: SiteOptions): { policy: string; digest: string } {
  const { baseIRI, title, footer, stylesheet, workbench, endpoint, reserved, incoming } = options
  const policy = contentSecurityPolicy(options)
  const settings = [baseIRI, title, footer, stylesheet, workbench, endpoint, reserved, incoming]
  const all = [VERSION, policy, prefixesOption(options.prefixes), settings]
  return { policy, digest: digestOf(JSON.stringify(all)) }
}
