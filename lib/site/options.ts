import { isWritableIri } from '../formats/writing/terms/iris.js'
import type { ServerOptions } from '../http/exchange.js'
import type { LinkedDataOptions } from '../http/protocols/linked-data/options.js'
import { PROTOCOL_OPTIONS } from '../http/protocols/options.js'
import { checkGraphOption } from '../store/checks.js'
import type { OptionNames } from '../support/option-spelling.js'
import { checkOptionType, invalidOption, limitOption } from '../support/options.js'

type NotForSite = 'seeOther' | 'extensions' | 'formatParameter' | 'html' | 'localLinks'

/**
 * The options of `site`. `authorize` is asked about each term's IRI. A term that it refuses is also
 * left out of searches and lists, and a download that holds it is refused.
 */
export interface SiteOptions extends Omit<LinkedDataOptions, NotForSite> {
  /**
   * The namespace to publish at the mount point: with `https://data.example/terms/`, the term
   * `…/terms/Cat` is at `/Cat`. It may end in `#`. Set it if writes must not move the pages.
   * @defaultValue the one that most subjects share
   */
  baseIRI?: string
  /**
   * The public URL of the mount point, for the dataset's description as data (VoID). Links on pages
   * are relative, and do not need it.
   * @defaultValue from the request
   */
  publicUrl?: string
  /**
   * Adds up to this many statements that point at a term to its data. `false` adds none.
   * @defaultValue 100
   */
  incoming?: boolean | number
  /**
   * The site's name.
   * @defaultValue the title of the data's ontology, concept scheme or dataset
   */
  title?: string
  /**
   * The URL of a style sheet to load after the site's own. It can set `--bar`, `--on-bar`,
   * `--link`, `--page` and `--width`.
   * @defaultValue none
   */
  stylesheet?: string
  /**
   * Text for the foot of each page. `{ html }` is put in as it is, without escaping.
   * @defaultValue none
   */
  footer?: string | { html: string }
  /**
   * The URL of a workbench, for a link in the header. A relative one starts at the mount point.
   * @defaultValue none
   */
  workbench?: string
  /**
   * The URL of a SPARQL endpoint, for the overview. A relative one starts at the mount point.
   * @defaultValue none
   */
  endpoint?: string
  /**
   * Paths below the mount point that other routes answer, such as `/sparql`, so that no term's link
   * leads there.
   * @defaultValue none
   */
  reserved?: readonly string[]
  /**
   * The time limit for each of a page's queries, in ms.
   * @defaultValue the store's own, or else 30,000
   */
  timeout?: number
  /**
   * The most memory that each of a page's queries may take, in estimated bytes.
   * @defaultValue the store's own, or else 512 MiB
   */
  maxMemory?: number
}

export function checkSiteOptions(options: SiteOptions): void {
  const { baseIRI, publicUrl, footer, reserved = [] } = options
  checkGraphOption(options.graph)
  checkOptionType('title', options.title, 'string')
  limitOption('timeout', options.timeout, Infinity)
  limitOption('maxMemory', options.maxMemory, Infinity)
  if (baseIRI !== undefined && !(typeof baseIRI === 'string' && isWritableIri(baseIRI))) {
    throw invalidOption('baseIRI', 'must be an absolute IRI')
  }
  if (publicUrl !== undefined && !isHttpUrl(publicUrl)) {
    throw invalidOption('publicUrl', 'must be an absolute http or https URL')
  }
  for (const name of ['stylesheet', 'workbench', 'endpoint'] as const) {
    const url = options[name]
    if (url !== undefined && (/[\s{}]/.test(url) || !isHttpUrl(url, 'http://host/'))) {
      throw invalidOption(name, 'must be a path, or an http or https URL')
    }
  }
  if (footer !== undefined && typeof footer !== 'string' && typeof footer?.html !== 'string') {
    throw invalidOption('footer', 'must be text, or { html }')
  }
  const isPath = (path: unknown): boolean => typeof path === 'string' && path.startsWith('/')
  if (!Array.isArray(reserved) || !reserved.every(isPath)) {
    throw invalidOption('reserved', 'must be an array of paths that start with a slash')
  }
}

function isHttpUrl(url: unknown, base?: string): boolean {
  return typeof url === 'string' && /^https?:$/.test(URL.parse(url, base)?.protocol ?? '')
}

/** To a server, `baseIRI` is its own address. */
export function serverOptions(options: SiteOptions): ServerOptions {
  const { publicUrl: baseIRI, mountPath, trustProxy, idleTimeout } = options
  return { baseIRI, mountPath, trustProxy, idleTimeout, onError: options.onError?.bind(options) }
}

/** @internal */
export const SITE_OPTIONS: OptionNames<SiteOptions> = {
  ...PROTOCOL_OPTIONS,
  graph: true,
  incoming: true,
  publicUrl: true,
  stylesheet: true,
  footer: true,
  workbench: true,
  endpoint: true,
  reserved: true,
}
