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

/** The app's own page. It gets the data in memory, and must escape what it writes. */
export type HtmlView = (data: Dataset | Solutions | boolean) => string | Promise<string>

/** How a format is chosen and written. Set on a middleware, and overridden per response. */
export interface NegotiationOptions extends Omit<
  WriteOptions,
  'documentIRI' | 'alternates' | 'isPlainJson' | 'flattenedForm'
> {
  /** Default: the shared `formats`. */
  formats?: FormatRegistry
  /** Fixes the format, whatever the client accepts. */
  format?: string
  /** For a client with no preference; one for quads, one for results, or both in an array. */
  default?: string | readonly string[]
  /** Whether `?format=` picks the format; a string names another parameter. Default: false. */
  formatParameter?: boolean | string
  /** Whether an extension on the path picks the format. Default: false. */
  extensions?: boolean
  /** What to do when nothing on offer is acceptable. Default: `reject`, with 406. */
  onNotAcceptable?: 'reject' | 'default' | 'next'
  /** The app's own HTML view, or false to offer no HTML. */
  html?: HtmlView | false
  /** Whether Accept-Language chooses among a property's tagged literals. Default: false. */
  languages?: boolean
  /**
   * For each negotiated answer, such as `cache-control`. Headers passed to `res.rdf()` are added
   * to these.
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

export interface ResponseOptions extends NegotiationOptions {
  /** Default: the status that the handler has set, or 200. */
  status?: number
  /** Names the state of the data. Each format gets a strong ETag of its own made from it. */
  etag?: string
  lastModified?: Date
  /** The IRI of the document, by which an HTML page finds its main resource. Default: the URL. */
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
  for (const name of [options.default ?? []].flat()) checkWritable('default', name, formats)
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
