import { StoreAccess } from '../../access/store-access.js'
import type { PlainRequest, Protocol, Reply } from '../../exchange.js'
import { localLinks } from '../../response/local-links.js'
import { Responder } from '../../response/responder.js'
import { storeOption } from '../store-option.js'
import { Describer } from './describer.js'
import { type Located, Locator } from './locator.js'
import { checkLinkedDataOptions, incomingLimit, type LinkedDataOptions } from './options.js'

const METHODS = ['GET', 'HEAD']

/** Answers a request for an IRI in the store with its description, and passes on the rest. */
export function linkedDataProtocol(options: LinkedDataOptions): Protocol {
  const store = storeOption(options)
  checkLinkedDataOptions(options)
  const incoming = incomingLimit(options)
  const access = new StoreAccess(store, options)
  const responder = new Responder(options)
  const { stableBlankNodes } = store.guarantees

  /** Finds what the URL stands for and, if there is anything, uses it on the same snapshot. */
  async function withLocated<Result>(
    request: PlainRequest,
    use: (located: Located, describer: Describer) => Result | Promise<Result>,
  ): Promise<Result | undefined> {
    const { signal, memory } = request
    const readable = await access.storeFor(request)
    return readable.transaction(
      async data => {
        const describer = new Describer(data, { incoming, stableBlankNodes, signal, memory })
        const located = await new Locator(request, describer, options).locate()
        return located && use(located, describer)
      },
      { graph: options.graph, signal },
    )
  }

  async function answer(request: PlainRequest): Promise<Reply | undefined> {
    if (!METHODS.includes(request.method)) return undefined
    return withLocated(request, async ({ iri, resources, redirect, hasExtension }, describer) => {
      await access.assertRead(request, { iri })
      if (redirect) return { status: 303, headers: { location: redirect } }
      return responder.reply(request, () => describer.describe(resources), {
        documentIRI: iri,
        extensions: hasExtension ?? false,
        linksByExtension: options.extensions,
        localLinks: { ...localLinks(request), ...options.localLinks },
      })
    })
  }

  // A preflight has no credentials, so under `graphAccess` its answer cannot depend on the data.
  const owns = async (request: PlainRequest): Promise<boolean> =>
    METHODS.includes(request.header('access-control-request-method') ?? '') &&
    (access.restrictsGraphs || (await withLocated(request, () => true)) === true)
  return access.guard(answer, { methods: METHODS, owns })
}
