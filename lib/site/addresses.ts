import type * as RDF from '@rdfjs/types'
import type { PlainRequest } from '../http/exchange.js'
import { iriSpellings, withPlainDelimiters } from '../http/request/iri-spellings.js'
import { pathToMount } from '../http/response/local-links.js'
import type { SiteOptions } from './options.js'

/** The site's own pages, below the mount point. */
export const ROUTES = {
  about: '/-/about',
  search: '/-/search',
  suggest: '/-/suggest',
  resource: '/-/resource',
  download: '/-/download',
  void: '/.well-known/void',
} as const

export type Parameters = Readonly<Record<string, string | number | undefined>>

const OWN_FOLDERS = ['/-', '/.well-known']
/** These choose how a term is shown, and are no part of its IRI. */
const OWN_PARAMETER = /^(?:lang|format|page|incoming|outgoing)(?:=|$)/
/** What browsers and proxies pass on as it is. Some decode an escaped `%`, `/`, `.` or `\`. */
const PLAIN_SEGMENT =
  /^(?!\.\.?$)(?:[\w.~!$&'()*+,;=:@\u00a1-\u{10ffff}-]|%(?!2[5ef]|5c|00)[\da-f]{2})+$/iu
const ANY_ORIGIN = 'http://host'

/** The path below the mount point at which an IRI is published, if it can have one. */
export function pathOf(iri: string, namespace: string, options: SiteOptions): string | undefined {
  if (!iri.startsWith(namespace) || !iri.isWellFormed()) return undefined
  const name = iri.slice(namespace.length)
  const segments = name.replace(/\/$/, '').split('/')
  if (!segments.every(segment => PLAIN_SEGMENT.test(segment))) return undefined
  if (isReserved(`/${name}`, options)) return undefined
  const path = `/${name.replace(/[^\0-\x7f]+/g, encodeURI)}`
  // A name that mixes escapes with other letters beyond ASCII would not be found again.
  return path.includes('%') && !namesAt(path).includes(name) ? undefined : path
}

/** Express ignores case. */
function isReserved(path: string, { reserved = [], workbench, endpoint }: SiteOptions): boolean {
  const linked = [workbench, endpoint].flatMap(url => url?.replace(/^(?:\.?\/)?/, '/') ?? [])
  return [...OWN_FOLDERS, ...reserved, ...linked].some(folder => {
    const start = folder.toLowerCase().replace(/\/?$/, '/')
    return start !== '/' && `${path.toLowerCase()}/`.startsWith(start)
  })
}

/** The ways in which an IRI may spell a path and query, without the first slash. */
function namesAt(target: string): string[] {
  const url = new URL(ANY_ORIGIN + target)
  const spellings = [url, withPlainDelimiters(url)].flatMap(iriSpellings)
  return [...new Set(spellings.map(iri => iri.slice(ANY_ORIGIN.length + 1)))]
}

/**
 * As for `linkedData`, a `baseIRI` that is only an origin leaves the mount path in the IRIs, if that
 * is where the data has them.
 */
export function namespaceFor(
  { mountUrl }: PlainRequest,
  { namespace, sample }: { namespace: string | undefined; sample: readonly string[] },
): string | undefined {
  if (namespace === undefined || !/^https?:\/\/[^/]+\/$/.test(namespace)) return namespace
  const mounted = namespace + new URL(`${mountUrl}/`).pathname.slice(1)
  const inside = sample.filter(iri => iri.startsWith(mounted))
  return inside.length > sample.length / 2 ? mounted : namespace
}

/** The IRIs that a request may ask for, the likeliest first. */
export function irisAt({ path, url }: PlainRequest, namespace: string): string[] {
  const pairs = url.search.slice(1).split('&')
  const query = pairs.filter(pair => !OWN_PARAMETER.test(pair)).join('&')
  const queries = query === '' ? [''] : [`?${query}`, '']
  const namesOf = (start: string): string[] => queries.flatMap(end => namesAt(start + end))
  const stem = namespace.slice(0, -1)
  const published = namesOf(path).map(name => namespace + name)
  if (path === '/') published.push(stem)

  // An IRI's own path leads to it too, as it must once the site is at the IRI's host.
  const origin = /^https?:\/\/[^/#]+/.exec(namespace)?.[0]
  const atOwnPath = (origin ? [path, url.pathname] : [])
    .flatMap(namesOf)
    .map(name => `${origin}/${name}`)
    .filter(iri => iri.startsWith(namespace) || iri === stem)
  return [...new Set([...published, ...atOwnPath])]
}

/** The links of one page. They are relative, so they hold behind any proxy, and keep `?lang=`. */
export class Addresses {
  /** The one that the reader has switched to. */
  readonly language: string | undefined
  readonly #request: PlainRequest
  readonly #namespace: string | undefined
  readonly #options: SiteOptions
  readonly #root: string

  constructor(
    request: PlainRequest,
    options: SiteOptions,
    { namespace, language }: { namespace?: string; language?: string },
  ) {
    this.#request = request
    this.#namespace = namespace
    this.#options = options
    this.language = language
    this.#root = pathToMount(request)
  }

  route(name: keyof typeof ROUTES, parameters?: Parameters): string {
    return this.#link(ROUTES[name], parameters)
  }

  term({ value: iri }: RDF.Term, parameters?: Parameters): string {
    const path = this.#namespace && pathOf(iri, this.#namespace, this.#options)
    return path ? this.#link(path, parameters) : this.route('resource', { iri, ...parameters })
  }

  /** This page, with some parameters changed. */
  variant(parameters: Parameters): string {
    const pairs = this.#request.url.search.slice(1).split('&')
    const kept = pairs.filter(pair => !Object.hasOwn(parameters, pair.split('=', 1)[0]))
    return `?${[...kept, queryOf(parameters)].filter(Boolean).join('&')}`
  }

  /** A URL from the options, which may be relative to the mount point. */
  option(url: string): string {
    return url.startsWith('/') || URL.canParse(url) ? url : this.#root + url.replace(/^\.\//, '')
  }

  /** The same in full, for data. */
  absolute(url: string): string {
    return new URL(url, `${this.#request.mountUrl}/`).href
  }

  #link(path: string, parameters?: Parameters): string {
    const query = queryOf({ lang: this.language, ...parameters })
    return this.#root + path.slice(1) + (query && `?${query}`)
  }
}

export function queryOf(parameters: Parameters): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined)
  return new URLSearchParams(
    given.map(([name, value]): [string, string] => [name, String(value)]),
  ).toString()
}
