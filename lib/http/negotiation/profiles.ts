// Content Negotiation by Profile: https://www.w3.org/TR/dx-prof-conneg/
import { isWritableIri } from '../../formats/writing/terms/iris.js'
import { quoted, RdfError } from '../../support/errors.js'
import { parseParameter, splitOutsideQuotes } from '../../support/header-lists.js'
import type { PlainRequest } from '../exchange.js'
import type { ResponseOptions } from '../response/options.js'
import {
  type ByProfile,
  PROFILES,
  type ProfileValue,
  type RdfResponse,
  rdfResponse,
  type Sendable,
} from '../response/rdf-response.js'
import { parseWeight } from './accept.js'
import { formatParameterOf, PROFILE_PARAMETER } from './page-links.js'

/** A URI and its parameters. Some clients leave out the angle brackets that protect its commas. */
const ENTRY = /(?:<([^<>]*)>|([^\s<>,;]+))([^,]*)/g

/**
 * Offers one resource in several vocabularies, and lets the client choose with the Accept-Profile
 * header. The keys are the profiles' IRIs, and the first is the default. Only the chosen function
 * runs.
 *
 * @example
 * ```js
 * import express from 'express'
 * import { byProfile, parse, rdf } from 'rdfware'
 *
 * const salesAs = type => parse(`<https://example.org/sales> a <${type}> .`)
 * const sales = byProfile({
 *   'http://www.w3.org/ns/dcat': () => salesAs('http://www.w3.org/ns/dcat#Dataset'),
 *   'https://schema.org/': () => salesAs('https://schema.org/Dataset'),
 * })
 *
 * const app = express().use(rdf())
 * app.get('/sales', (req, res) => res.rdf(sales))
 * app.listen(3000)
 * ```
 */
export function byProfile(values: Readonly<Record<string, ProfileValue>>): ByProfile {
  const entries = Object.entries(values ?? {}).map(([key, value]) => {
    // A named node as a computed key has become its N-Triples form.
    const iri = key.replace(/^<(.*)>$/, '$1')
    if (isWritableIri(iri)) return [asUri(iri), value] as const
    const problem = `The keys of byProfile() must be absolute IRIs, and ${quoted(key)} is not`
    throw new RdfError('INVALID_ARGUMENT', problem)
  })
  if (entries.length === 0) {
    throw new RdfError('INVALID_ARGUMENT', 'byProfile() needs an object with at least one profile')
  }
  return { [PROFILES]: new Map(entries) }
}

/** @internal */
export function isByProfile(value: unknown): value is ByProfile {
  return typeof value === 'object' && value !== null && PROFILES in value
}

/**
 * The value in the client's profile, with the headers that say so. `discard` gets the others.
 * @internal
 */
export function chooseProfile(
  { [PROFILES]: values }: ByProfile,
  request: PlainRequest,
  options: ResponseOptions,
  discard: (value: unknown) => void,
): RdfResponse {
  const profiles = [...values.keys()]
  const hasParameter = formatParameterOf(options) !== undefined
  const asked =
    (hasParameter && request.url.searchParams.get(PROFILE_PARAMETER)) ||
    request.header('accept-profile')
  const chosen = bestOf(profiles, weightsIn(asked ?? ''))
  for (const [uri, value] of values) if (uri !== chosen) discard(value)

  const links = profiles.map((uri, at) => {
    const url = new URL(request.url)
    if (hasParameter && at > 0) url.searchParams.set(PROFILE_PARAMETER, `<${uri}>`)
    else if (hasParameter && url.searchParams.has(PROFILE_PARAMETER))
      url.searchParams.delete(PROFILE_PARAMETER)
    // Drafts of the specification differ in the name of the attribute.
    const rel = at === 0 ? 'canonical' : 'alternate'
    return `<${url.href}>; rel="${rel}"; formats="${uri}"; profile="${uri}"`
  })
  const vary = 'Accept-Profile'
  if (chosen === undefined) {
    const message = `No acceptable profile is on offer. Available profiles: ${profiles.join(', ')}`
    throw new RdfError('NOT_ACCEPTABLE', message, { headers: { vary, link: links.join(', ') } })
  }
  return rdfResponse(values.get(chosen) as Sendable, {
    headers: { vary, link: [`<${chosen}>; rel="profile"`, ...links].join(', ') },
    variant: chosen,
  })
}

/** The q of each URI, in the client's order. Unreadable entries are skipped. */
function weightsIn(list: string): Map<string, number> {
  const weights = new Map<string, number>()
  for (const [, bracketed, bare, rest] of list.matchAll(ENTRY)) {
    const q = parseWeight(new Map(splitOutsideQuotes(rest, ';').map(parseParameter)).get('q'))
    if (q !== undefined) weights.set(asUri(bracketed ?? bare), q)
  }
  return weights
}

/** A client that asks for none of ours gets the first that it has not excluded with `q=0`. */
function bestOf(profiles: readonly string[], weights: Map<string, number>): string | undefined {
  const wanted = [...weights].filter(([uri, q]) => q > 0 && profiles.includes(uri))
  const [best] = wanted.sort(([, left], [, right]) => right - left)
  return best?.[0] ?? profiles.find(uri => !weights.has(uri))
}

/** Headers hold only ASCII (RFC 3987 §3.1). */
function asUri(iri: string): string {
  return iri.toWellFormed().replace(/[^ -~]+/g, encodeURIComponent)
}
