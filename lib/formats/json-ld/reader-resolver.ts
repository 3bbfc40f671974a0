import ContextResolver, { type ResolvedContext } from 'jsonld/lib/ContextResolver.js'
import { quoted, RdfError } from '../../model/errors.js'
import { BoundedCache } from '../reading/bounded-cache.js'
import { isJsonObject } from '../reading/json-parser.js'

/** Processed contexts by their JSON text, of which this many characters are kept. */
const processed = new BoundedCache<unknown>(2 * 1024 * 1024)
/** What even the smallest counts as, for all that surrounds it. */
const MIN_ENTRY_SIZE = 4096

/**
 * Such a context means something else under another base or with other contexts preloaded.
 * jsonld's own cache would hand it to the next document all the same.
 */
const DEPENDS_ON_DOCUMENT = /"@(?:vocab|base)":"(?![a-z][\w+.-]*:)|"@import"|"@context":["[]/i

const sharedCache = {
  get: (key: string) => processed.get(key),
  set(key: string, value: unknown): void {
    if (DEPENDS_ON_DOCUMENT.test(key)) return
    processed.set(key, value, Math.max(key.length, MIN_ENTRY_SIZE))
  },
}

/** Finds the contexts of one document, and refuses those that jsonld would misread. */
export class CheckingResolver extends ContextResolver {
  readonly #checked = new WeakSet<ResolvedContext>()

  constructor() {
    super({ sharedCache })
  }

  override async resolve(task: object): Promise<ResolvedContext[]> {
    const contexts = await super.resolve(task)
    for (const context of contexts) {
      if (!this.#checked.has(context)) refuseScopedNesting(context.document)
      this.#checked.add(context)
    }
    return contexts
  }
}

/** jsonld ignores the context of an alias of `@nest`, and so gives the nested keys wrong IRIs. */
function refuseScopedNesting(context: unknown): void {
  if (!isJsonObject(context)) return
  for (const term in context) {
    const definition = context[term]
    if (isJsonObject(definition) && definition['@id'] === '@nest' && '@context' in definition) {
      const message = `A context on ${quoted(term)}, an alias of @nest, is not supported`
      throw new RdfError('UNSUPPORTED_FEATURE', message)
    }
  }
}
