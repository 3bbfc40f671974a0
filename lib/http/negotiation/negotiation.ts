import { type ContentKind, contentTypeOf, type Format } from '../../formats/format.js'
import { formats as defaultFormats } from '../../formats/default-registry.js'
import { JSON_LD } from '../../formats/json-ld/profiles.js'
import { canWrite, type FormatRegistry } from '../../formats/registry.js'
import type { WriteOptions } from '../../formats/writing/write-options.js'
import { quoted, RdfError } from '../../support/errors.js'
import type { PlainRequest, ReplyHeaders } from '../exchange.js'
import { digestOf, representationTag } from '../response/etags.js'
import type { ResponseOptions } from '../response/options.js'
import { extendedHeader } from '../response/reply-parts.js'
import { parseAccept } from './accept.js'
import {
  type LinkedDocuments,
  linkedDocuments,
  PLAIN_JSON,
  profilesAskedFor,
  withProfiles,
} from './json-ld-request.js'
import { formatParameterOf, pageLinks, withoutParameter } from './page-links.js'
import { type Candidate, type Offer, rankCandidates } from './ranking.js'
import { cachedRanking } from './ranking-cache.js'

export const HTML = 'text/html'
const OTHER_CHARSET = /;\s*charset=(?!"?utf-8)[^;]*/i

/** What negotiation needs to know of the data. */
export interface Shape {
  readonly kind: ContentKind
  readonly hasNamedGraphs: boolean
  readonly isObjects?: boolean
}

/** The choice of a format for one response, and the headers that follow from it. */
export class Negotiation {
  readonly request: PlainRequest
  readonly options: ResponseOptions
  readonly #formats: FormatRegistry
  readonly #linked: LinkedDocuments
  #acceptMattered = false

  constructor(request: PlainRequest, options: ResponseOptions) {
    this.request = request
    this.options = options
    this.#formats = options.formats ?? defaultFormats
    this.#linked = linkedDocuments(request, options)
  }

  /** What relative ids resolve against: the request's URL, which names one resource in any format. */
  get baseIRI(): string {
    const { url } = this.request
    const extension = this.#extension()
    let resource = url
    if (extension) {
      resource = new URL(url)
      resource.pathname = url.pathname.slice(0, -extension.length)
    }
    return withoutParameter(resource, formatParameterOf(this.options))
  }

  /** Whether that is the URL as it was requested. Most answers can tell without parsing it. */
  get isBaseImplied(): boolean {
    const { extensions, formatParameter } = this.options
    return !(extensions || formatParameter) || this.baseIRI === this.request.url.href
  }

  /** The acceptable candidates, best first. */
  candidates(shapes: readonly Shape[]): readonly Candidate[] {
    const fixed = this.#fixedCandidates(shapes)
    if (fixed) return fixed
    this.#acceptMattered = true
    return this.#rank(this.request.header('accept'), shapes)
  }

  /** The candidates for a client with no preference. */
  defaults(shapes: readonly Shape[]): Candidate[] {
    return this.#rank(undefined, shapes).filter(({ format }) => !format.presentation)
  }

  writeOptions({ kind, format, profiles, contentType }: Candidate): WriteOptions {
    if (format.presentation) {
      return { ...this.options, ...pageLinks(this.request, this.options, this.#offered(kind)) }
    }
    if (format.mediaTypes[0] !== JSON_LD) return this.options
    // What the client links to also decides the form, unless it has named one.
    const isLinked = Object.keys(this.#linked).length > 0
    const options = isLinked
      ? { ...this.options, ...this.#linked, profile: undefined }
      : this.options
    if (profiles) return withProfiles(options, profiles)
    return contentType.startsWith('application/json') ? { ...options, isPlainJson: true } : options
  }

  /** `body` is the whole of a small one, which gives its length and, if need be, its ETag. */
  headers(candidate: Candidate, body?: Uint8Array): ReplyHeaders {
    const { etag, lastModified } = this.options
    // Not a spread, to whose result V8 is slow to add properties.
    const headers: ReplyHeaders = { 'x-content-type-options': 'nosniff' }
    Object.assign(headers, this.options.headers)
    headers['content-type'] = candidate.contentType
    if (etag !== undefined) headers.etag = this.#tag(etag, candidate)
    if (lastModified !== undefined) headers['last-modified'] = lastModified.toUTCString()
    const vary = this.#vary(candidate)
    if (vary !== '') headers.vary = extendedHeader('vary', headers.vary, vary)
    if (body) {
      headers['content-length'] = String(body.length)
      headers.etag ??= this.#tag(digestOf(body), candidate)
    }
    return headers
  }

  /** The 406, which lists the types on offer and why any were passed over. */
  refusal(
    kinds: readonly ContentKind[],
    passedOver: ReadonlyMap<Format, string> = new Map(),
  ): RdfError {
    const offered = kinds
      .flatMap(kind => this.#offered(kind))
      .filter(format => !passedOver.has(format))
    const available = [...new Set(offered.map(format => format.mediaTypes[0]))]
    const reasons = [...passedOver].map(([format, reason]) => ({
      type: format.mediaTypes[0],
      reason,
    }))
    const message = [
      `No acceptable format is on offer. Available types: ${available.join(', ')}.`,
      ...reasons.map(({ reason }) => `${reason}.`),
    ].join(' ')
    const vary = this.#vary()
    return new RdfError('NOT_ACCEPTABLE', message, {
      headers: vary === '' ? {} : { vary },
      details: { available, passedOver: reasons },
    })
  }

  /** A format that the handler itself names must fit its data: that would be a bug, not a 406. */
  checkNamed(ownFormat: string | undefined, shapes: readonly Shape[]): void {
    const name = this.options.headers?.['content-type'] ?? ownFormat
    if (name === undefined || this.#named(name, shapes).length > 0) return
    const problem = `The handler chose ${quoted(name)}, which is no format for writing ${shapes[0].kind}`
    throw new RdfError('INVALID_OPTION', problem)
  }

  /** The request headers that had a say in the answer. */
  #vary(candidate?: Candidate): string {
    const names = this.#acceptMattered ? ['Accept'] : []
    if (this.options.contexts && candidate?.format.mediaTypes[0] === JSON_LD) names.push('Link')
    if (this.options.languages && candidate?.kind === 'quads') names.push('Accept-Language')
    return names.join(', ')
  }

  /** The ETag for a version of the data. It takes in all else that shapes the bytes. */
  #tag(version: string, { format, contentType }: Candidate): string {
    const { context = '', frame = '' } = this.#linked as Record<string, string>
    const languages = this.options.languages ? (this.request.header('accept-language') ?? '') : ''
    const label = contentType === contentTypeOf(format) ? '' : contentType
    const linked = format.mediaTypes[0] === JSON_LD ? `${context} ${frame}`.trim() : ''
    const variant = [label, linked, languages, this.options.variant].join('\n').trimEnd()
    return representationTag(version, format.id, variant)
  }

  #rank(accept: string | undefined, shapes: readonly Shape[]): readonly Candidate[] {
    const canFrame = this.#canFrame()
    let key = `${canFrame} ${this.options.html !== false} ${String(this.options.default)}`
    for (const { kind, hasNamedGraphs, isObjects } of shapes)
      key += ` ${kind} ${hasNamedGraphs} ${isObjects}`
    return cachedRanking(this.#formats.all, `${key}\n${accept ?? ''}`, () => {
      const offers = shapes.map(({ kind, hasNamedGraphs, isObjects }, position): Offer => {
        const defaultFormat = this.#defaultFormat(kind)
        return {
          kind,
          formats: this.#offered(kind),
          defaultFormat,
          hasNamedGraphs,
          isObjects,
          position,
          canFrame,
        }
      })
      return rankCandidates(parseAccept(accept), offers)
    })
  }

  #offered(kind: ContentKind): Format[] {
    const offersHtml = this.options.html !== false
    return this.#formats.all.filter(
      format => canWrite(format, kind) && (offersHtml || format.mediaTypes[0] !== HTML),
    )
  }

  #defaultFormat(kind: ContentKind): Format | undefined {
    for (const name of [this.options.default ?? []].flat()) {
      const format = this.#formats.find(name, kind)
      if (format) return format
    }
    return undefined
  }

  /** Nothing if Accept is to decide. */
  #fixedCandidates(shapes: readonly Shape[]): Candidate[] | undefined {
    const ownType = this.options.headers?.['content-type']
    if (ownType !== undefined) return this.#labelledAs(ownType, shapes)
    // A middleware's `format` for quads leaves results to negotiation, and the other way round.
    const fixed = this.#named(this.options.format, shapes)
    if (fixed.length > 0) return fixed

    const parameter = formatParameterOf(this.options)
    const asked = parameter && this.request.url.searchParams.get(parameter)
    // In a query string, the `+` of `application/ld+json` has become a space.
    if (asked) return this.#named(asked.replace(' ', '+'), shapes)

    const extension = this.#extension()
    return extension === undefined ? undefined : this.#named(extension, shapes)
  }

  /** The path's extension, if it picks a format. */
  #extension(): string | undefined {
    const extension = this.options.extensions && /\.\w+$/.exec(this.request.url.pathname)?.[0]
    return extension && this.#formats.byExtension(extension) ? extension : undefined
  }

  /** The handler's label stays, and is made true: its profile is applied, and bodies are UTF-8. */
  #labelledAs(ownType: string, shapes: readonly Shape[]): Candidate[] {
    const contentType = ownType.replace(OTHER_CHARSET, '; charset=utf-8')
    const asked = profilesAskedFor(parseAccept(contentType)[0], this.#canFrame())
    const profiles = asked.length > 0 ? asked : undefined
    return this.#named(ownType, shapes).map(candidate => ({ ...candidate, contentType, profiles }))
  }

  #canFrame(): boolean {
    return (this.#linked.frame ?? this.options.frame) !== undefined
  }

  #named(name: string | undefined, shapes: readonly Shape[]): Candidate[] {
    if (name === undefined) return []
    return shapes.flatMap(({ kind, isObjects }) => {
      const format = this.#formats.find(name, kind)
      if (!format || !this.#offered(kind).includes(format)) return []
      if (isObjects && /^(?:\.|application\/)?json$/i.test(name)) {
        return [{ kind, format, contentType: PLAIN_JSON }]
      }
      const label = name.toLowerCase() === 'text/plain' ? 'text/plain' : undefined
      return [{ kind, format, contentType: contentTypeOf(format, label) }]
    })
  }
}
