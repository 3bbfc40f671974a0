import jsonld from 'jsonld'
import type { Prefixes } from '../../model/dataset.js'
import { isRdfError, messageOf, quoted, RdfError } from '../../model/errors.js'
import { invalidOption } from '../../model/options.js'
import { PrefixTable } from '../syntax/prefix-table.js'
import type { JsonLdDocument, PreloadedContexts, WriteOptions } from '../write-options.js'

type Algorithm = (input: object, contextOrFrame: unknown, options: object) => Promise<object>

interface LibraryError {
  details?: { code?: string; cause?: unknown }
}

/** Compacts or frames a document that is already expanded and flattened. */
export async function reshape(
  expanded: object[],
  profile: 'compacted' | 'flattened' | 'framed',
  prefixes: Prefixes,
  options: WriteOptions,
): Promise<object> {
  const { compact, frame } = jsonld as unknown as Record<'compact' | 'frame', Algorithm>
  const contexts = options.contexts ?? {}
  const settings = {
    compactToRelative: false,
    documentLoader: async (url: string) => ({
      documentUrl: url,
      document: structuredClone(preloaded(url, contexts)),
    }),
  }
  try {
    if (profile === 'framed') return await frame(expanded, frameOf(options, contexts), settings)
    const context = options.context ?? contextOfPrefixes(expanded, prefixes)
    const graph = profile === 'flattened'
    return await compact(expanded, context, { ...settings, graph, skipExpansion: true })
  } catch (error) {
    throw explained(error)
  }
}

function frameOf({ frame, context }: WriteOptions, contexts: PreloadedContexts): object {
  if (frame === undefined) throw invalidOption('frame', 'is needed for the framed profile')
  const document = typeof frame === 'string' ? preloaded(frame, contexts) : frame
  return context === undefined ? document : { '@context': unwrapped(context), ...document }
}

function unwrapped(context: JsonLdDocument): unknown {
  return typeof context === 'object' && '@context' in context ? context['@context'] : context
}

function preloaded(url: string, contexts: PreloadedContexts): object {
  if (Object.hasOwn(contexts, url)) return contexts[url]
  throw invalidOption('contexts', `must hold ${quoted(url)}, as writing JSON-LD fetches nothing`)
}

/** A context of the given and standard prefixes that the document uses. */
function contextOfPrefixes(expanded: object[], prefixes: Prefixes): object {
  const iris = new Set<string>()
  collectIris(expanded, iris)
  // With the prefix `ex` defined, the IRI `ex:foo` could not be written at all.
  const schemes = new Set([...iris].map(iri => iri.slice(0, iri.indexOf(':'))))
  const isLegal = (prefix: string): boolean =>
    /^[A-Za-z][\w.-]*$/.test(prefix) && !schemes.has(prefix)
  const table = new PrefixTable(prefixes, isLegal)
  for (const iri of iris) table.shorten(iri, name => name !== '')
  return Object.fromEntries(table.takeUndeclared())
}

function collectIris(value: unknown, iris: Set<string>): void {
  if (typeof value === 'string' && value.includes(':')) iris.add(value)
  if (typeof value !== 'object' || value === null) return
  for (const [key, member] of Object.entries(value)) {
    if (key === '@value') continue
    collectIris(key, iris)
    collectIris(member, iris)
  }
}

function explained(error: unknown): RdfError {
  if (isRdfError(error)) return error
  const { code, cause } = (error as LibraryError).details ?? {}
  if (isRdfError(cause)) return cause
  if (code === 'IRI confused with prefix') {
    return new RdfError('CANNOT_CARRY', messageOf(error), { cause: error })
  }
  const message = `The JSON-LD context or frame cannot be applied: ${messageOf(error)}`
  return new RdfError('INVALID_OPTION', message, { cause: error })
}
