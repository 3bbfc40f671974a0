import { canRead, canWrite, type FormatRegistry, nameOf } from '../formats/registry.js'
import type { PreloadedContexts } from '../formats/writing/write-options.js'
import type { ReadAccessOptions } from '../http/access/options.js'
import { SERVER_OPTIONS, type ServerOptions } from '../http/exchange.js'
import { LIMIT_OPTIONS } from '../http/protocols/options.js'
import type { ConcurrencyLimits } from '../http/protocols/sparql-endpoint/scheduler.js'
import type { OptionNames } from '../support/option-spelling.js'
import { checkOptionType, invalidOption } from '../support/options.js'
import { type PrefixOption, prefixesOption } from '../model/prefixes.js'
import type { EndpointChoice, FormatChoice, PageSettings } from './contract.js'

/**
 * The options of `workbench`. Its limits apply to checking and converting text. The endpoint has
 * its own.
 */
export interface WorkbenchOptions extends ServerOptions, ConcurrencyLimits {
  /**
   * Is called with `'read'` before the page is served, or a text is checked or converted, and must
   * return `true`. It does not guard the endpoint.
   * @defaultValue everyone may use the page
   */
  authorize?: ReadAccessOptions['authorize']
  /**
   * The SPARQL endpoint that the page queries: a URL, which may be relative to the mount point.
   * @defaultValue `'/sparql'`
   */
  endpoint?: string
  /**
   * Further endpoints that `#QUERY` and `#UPDATE` may pick. The page can reach no others. One on
   * another origin must allow the page by CORS.
   * @defaultValue none
   */
  endpoints?: readonly (string | { url: string; name?: string })[]
  /**
   * Where `site()` is mounted, as a URL or a path. The header then links to it, and IRIs in results
   * open their pages.
   * @defaultValue none
   */
  site?: string
  /**
   * The page's title.
   * @defaultValue `'rdfware workbench'`
   */
  title?: string
  /**
   * Prefixes to complete and to shorten IRIs with. They add to the default ones, and win over them.
   * @defaultValue a bundled list of common ones
   */
  prefixes?: PrefixOption
  /**
   * The formats of the data editor and of downloads.
   * @defaultValue the shared `formats`
   */
  formats?: FormatRegistry
  /** JSON-LD contexts by URL, for pasted data. The data editor fetches none. */
  contexts?: PreloadedContexts
  /**
   * The most data that the data editor takes, in bytes, also counted with its IRIs in full.
   * @defaultValue 32 MiB
   */
  maxBodySize?: number
  /**
   * The longest SPARQL text that is checked, in bytes.
   * @defaultValue 8 MiB
   */
  maxQuerySize?: number
  /**
   * The most levels of nesting in any syntax.
   * @defaultValue 128
   */
  maxDepth?: number
  /**
   * How far XML entities may grow a document beyond ten times its size.
   * @defaultValue 1 MiB
   */
  maxEntityExpansion?: number
  /**
   * The time limit for one check or conversion, in ms.
   * @defaultValue 30,000
   */
  timeout?: number
  /**
   * The most memory that one check or conversion may take, in estimated bytes.
   * @defaultValue 512 MiB
   */
  maxMemory?: number
}

/** A host that a content security policy can name. It has no syntax for IPv6 addresses. */
const POLICY_HOST = /^[a-z0-9.-]+$/

/** Checks the options that are sent to the page. Formats may still be registered later. */
export function appSettings(options: WorkbenchOptions): Omit<PageSettings, 'formats'> {
  const { endpoint = '/sparql', endpoints = [], title = 'rdfware workbench' } = options
  checkOptionType('title', title, 'string')
  if (!Array.isArray(endpoints)) throw invalidOption('endpoints', 'must be an array')
  return {
    title,
    site: options.site === undefined ? undefined : endpointChoice('site', options.site).url,
    endpoints: [
      endpointChoice('endpoint', endpoint),
      ...endpoints.map(choice => endpointChoice('endpoints', choice)),
    ],
    prefixes: Object.entries(prefixesOption(options.prefixes)),
  }
}

export function formatChoices(formats: FormatRegistry): FormatChoice[] {
  return Array.from(formats, format => ({
    id: format.id,
    name: nameOf(format),
    mediaType: format.mediaTypes[0],
    extensions: format.extensions ?? [],
    namedGraphs: format.namedGraphs ?? false,
    readsQuads: canRead(format, 'quads'),
    writesQuads: canWrite(format, 'quads'),
    writesResults: canWrite(format, 'results'),
  }))
}

function endpointChoice(option: string, choice: unknown): EndpointChoice {
  const { url, name } = (typeof choice === 'string' ? { url: choice } : (choice ?? {})) as {
    url?: unknown
    name?: unknown
  }
  if (typeof url !== 'string' || !(isPath(url) || isReachableUrl(url))) {
    throw invalidOption(
      option,
      'must hold a path, or an http(s) URL with a plain host name and no password',
    )
  }
  if (name !== undefined && typeof name !== 'string') {
    throw invalidOption(option, 'must have text for a name')
  }
  return { url, name }
}

function isPath(url: string): boolean {
  return /^[^\s\\]+$/.test(url) && !url.startsWith('//') && !URL.canParse(url)
}

/** A password would be there for every visitor to read, and `fetch` refuses it. */
function isReachableUrl(text: string): boolean {
  if (!URL.canParse(text) || !/^https?:\/\//i.test(text)) return false
  const { hostname, username, password } = new URL(text)
  return POLICY_HOST.test(hostname) && username === '' && password === ''
}

/** @internal */
export const WORKBENCH_OPTIONS: OptionNames<WorkbenchOptions> = {
  ...SERVER_OPTIONS,
  ...LIMIT_OPTIONS,
  authorize: true,
  endpoint: true,
  endpoints: true,
  site: true,
  title: true,
  prefixes: true,
  formats: true,
  contexts: true,
}
