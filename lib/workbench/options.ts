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

export interface WorkbenchOptions extends ServerOptions, ConcurrencyLimits {
  /** Called with `read` before the page is served or a text is checked or converted. */
  authorize?: ReadAccessOptions['authorize']
  /** The page's own SPARQL endpoint: a URL, or a path from the mount point. Default: `/sparql`. */
  endpoint?: string
  /** Further endpoints that `#QUERY` and `#UPDATE` may pick. The page can reach no others. */
  endpoints?: readonly (string | { url: string; name?: string })[]
  /** Where `site()` is mounted, as a URL or a path, for the header and results to link to. Default: none. */
  site?: string
  /** Default: `rdfware workbench`. */
  title?: string
  /** Namespaces to complete and to show IRIs with. They win over the bundled ones. */
  prefixes?: PrefixOption
  /** What the data editor reads and writes, and downloads offer. Default: the shared `formats`. */
  formats?: FormatRegistry
  /** JSON-LD contexts by URL. The data editor fetches none. */
  contexts?: PreloadedContexts
  /** The most data that the data editor takes, in bytes, with IRIs in full. Default: 32 MiB. */
  maxBodySize?: number
  /** The longest SPARQL text that is checked, in bytes. Default: 8 MiB. */
  maxQuerySize?: number
  /** Deepest nesting in any syntax. Default: 128. */
  maxDepth?: number
  /** The characters that XML entities may add beyond ten times the input. Default: 1 MiB. */
  maxEntityExpansion?: number
  /** Time limit for one check or conversion, in ms. Default: 30,000. */
  timeout?: number
  /** The estimated bytes that one check or conversion may hold. Default: 512 MiB. */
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
