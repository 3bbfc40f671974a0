import { checkWriteOptions, type WriteOptions } from '../../formats/writing/write-options.js'
import { formats as defaultFormats } from '../../formats/default-registry.js'
import { canWrite, type FormatRegistry } from '../../formats/registry.js'
import { quoted } from '../../support/errors.js'
import type { OptionNames } from '../../support/option-spelling.js'
import { checkOptionChoice, checkOptionType, invalidOption } from '../../support/options.js'
import { prefixesOption } from '../../model/prefixes.js'
import type { Dataset } from '../../model/dataset.js'
import type { Solutions } from '../../model/solutions.js'
import { extendHeaders } from './reply-parts.js'

/** The app's own HTML page. It gets the data in memory, and must escape what it writes. */
export type HtmlView = (data: Dataset | Solutions | boolean) => string | Promise<string>

/**
 * How a response's format is chosen and written. Set these on a middleware, or pass them to
 * `res.rdf()` for one response.
 */
export interface NegotiationOptions extends Omit<
  WriteOptions,
  'documentIRI' | 'alternates' | 'isPlainJson' | 'flattenedForm'
> {
  /**
   * The formats on offer. `formats.clone(['turtle', 'jsonld'])` offers just those two.
   * @defaultValue the shared `formats`
   */
  formats?: FormatRegistry
  /**
   * Fixes the format, whatever the client accepts. Give its id, an extension or a media type.
   * @defaultValue the Accept header decides
   */
  format?: string
  /**
   * The format for a client with no preference. An array gives one for quads and one for query
   * results.
   * @defaultValue N-Triples, or N-Quads for named graphs; JSON for plain objects; SPARQL JSON for
   * results. `ldp` has Turtle, and `staticRdf` the file's own format
   */
  default?: string | readonly string[]
  /**
   * Whether `?format=turtle` in the URL picks the format. A string names another parameter.
   * @defaultValue `false`
   */
  formatParameter?: boolean | string
  /**
   * Whether an extension, as in `/me.ttl`, picks the format. Your route must match that path too:
   * `'/me{.:ext}'` in Express 5.
   * @defaultValue `false`
   */
  extensions?: boolean
  /**
   * What to do if the client accepts none of the formats: answer 406 (`'reject'`), send the default
   * format (`'default'`), or go on to the next middleware (`'next'`).
   * @defaultValue `'reject'`
   */
  onNotAcceptable?: 'reject' | 'default' | 'next'
  /**
   * A function that makes the page for browsers, or `false` to offer no HTML.
   * @defaultValue the built-in page
   */
  html?: HtmlView | false
  /**
   * Whether to send each property's text only in the best language by Accept-Language. If none
   * fits, all are sent. This holds the data in memory.
   * @defaultValue `false`
   */
  languages?: boolean
  /**
   * Headers for each negotiated response, such as `{ 'cache-control': 'max-age=60' }`. Headers
   * passed to `res.rdf()` are added to these.
   */
  headers?: Readonly<Record<string, string>>
}

/** @internal */
export const NEGOTIATION_OPTIONS: OptionNames<Omit<NegotiationOptions, 'extensions'>> = {
  formats: true,
  format: true,
  default: true,
  formatParameter: true,
  onNotAcceptable: true,
  html: true,
  languages: true,
  headers: true,
  prefixes: true,
  invalidIris: true,
  namedGraphs: true,
  escapeFormulas: true,
  canonical: true,
  profile: true,
  context: true,
  frame: true,
  contexts: true,
  nativeTypes: true,
  onWarning: true,
  title: true,
  localLinks: true,
  maxPageRows: true,
}

/**
 * The options of one response, for `res.rdf()` and `rdfResponse()`. They override those of the
 * middleware.
 */
export interface ResponseOptions extends NegotiationOptions {
  /**
   * The HTTP status.
   * @defaultValue the one that the handler has set, or else 200
   */
  status?: number
  /**
   * Text that changes with the data, such as `await store.version()`. Each format gets its own ETag
   * from it. If the value is a function, a 304 does not call it.
   * @defaultValue a hash of the body, if that is at most 64 KiB or is the JSON of objects in memory
   */
  etag?: string
  /** When the data last changed, for Last-Modified and conditional requests. */
  lastModified?: Date
  /**
   * The IRI of the document, by which an HTML page finds its main resource.
   * @defaultValue the URL of the request
   */
  documentIRI?: string
  /** @internal What else shaped the body, such as a Prefer header. It joins the ETag's suffix. */
  variant?: string
  /** @internal Whether an extension on this path would pick a format, though it has none that does. */
  linksByExtension?: boolean
}

/**
 * Lays options over each other, and checks the result. Later ones win, except where they are
 * undefined. Prefixes and headers add up, and the names of headers become lower case.
 */
export function resolveOptions<Options extends ResponseOptions>(
  layers: readonly (Options | undefined)[],
): Options {
  const options = {} as Options
  for (const layer of layers) {
    if (layer == null) continue
    checkOptionType('headers', layer.headers, 'object')
    const { prefixes, headers } = options
    for (const name in layer) {
      if (layer[name] !== undefined) options[name] = layer[name]
    }
    if (prefixes && layer.prefixes) {
      const own = prefixesOption(layer.prefixes)
      options.prefixes = { ...own, ...prefixes, ...own }
    }
    if (layer.headers) options.headers = extendHeaders({ ...headers }, layer.headers)
  }
  checkResponseOptions(options)
  return options
}

function checkResponseOptions(options: ResponseOptions): void {
  checkWriteOptions(options)
  const { formats = defaultFormats, formatParameter, html, status, lastModified } = options
  if (typeof formats?.byMediaType !== 'function') {
    throw invalidOption('formats', 'must be a FormatRegistry, such as formats.clone()')
  }
  if (options.format !== undefined) checkWritable('format', options.format, formats)
  if (options.default != null) {
    for (const name of [options.default].flat()) checkWritable('default', name, formats)
  }
  if (typeof formatParameter !== 'string') {
    checkOptionType('formatParameter', formatParameter, 'boolean')
  }
  if (html !== false) checkOptionType('html', html, 'function')
  checkOptionType('extensions', options.extensions, 'boolean')
  checkOptionType('languages', options.languages, 'boolean')
  checkOptionChoice('onNotAcceptable', options.onNotAcceptable, ['reject', 'default', 'next'])
  checkOptionType('etag', options.etag, 'string')
  for (const [name, value] of Object.entries(options.headers ?? {})) {
    if (value == null) throw invalidOption('headers', `has no value for ${quoted(name)}`)
  }
  if (status !== undefined && !(Number.isInteger(status) && status >= 200 && status <= 599)) {
    throw invalidOption('status', 'must be a whole number from 200 to 599')
  }
  if (
    lastModified !== undefined &&
    !(lastModified instanceof Date && !Number.isNaN(lastModified.getTime()))
  ) {
    throw invalidOption('lastModified', 'must be a valid Date')
  }
}

function checkWritable(option: string, name: string, formats: FormatRegistry): void {
  const format = typeof name === 'string' ? formats.find(name) : undefined
  if (format && (canWrite(format, 'quads') || canWrite(format, 'results'))) return
  const ids = formats.all.filter(other => canWrite(other, 'quads') || canWrite(other, 'results'))
  const known = ids.map(({ id }) => id).join(', ')
  throw invalidOption(option, `must name a format (${known}), not ${quoted(String(name))}`)
}
