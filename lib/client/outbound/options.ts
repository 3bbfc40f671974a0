import type { OptionNames } from '../../support/option-spelling.js'

/**
 * What rdfware may fetch because a query or a document names it, and the limits on each fetch. A
 * URL that the app itself gives to `open` or `load` needs no `allow`, and has looser defaults.
 */
export interface RemoteOptions {
  /**
   * The origins that may be fetched from, such as `https://dbpedia.org`, with no path or wildcard.
   * They are checked again on each redirect.
   * @defaultValue none
   */
  allow?: readonly string[]
  /**
   * The time limit for one fetch, in ms. Past it, the fetch fails with `REMOTE_TIMEOUT` (504).
   * @defaultValue 10,000; for the app's own URL, 30,000 of silence
   */
  timeout?: number
  /**
   * The largest document, in bytes after decompression. Past it, the fetch fails with
   * `REMOTE_FAILED` (502).
   * @defaultValue 32 MiB; for the app's own URL, no limit
   */
  maxSize?: number
  /**
   * The most redirects to follow.
   * @defaultValue 5; for the app's own URL, 10
   */
  maxRedirects?: number
  /**
   * The User-Agent header. Wikidata and others want a way to contact you in it.
   * @defaultValue `rdfware/VERSION`
   */
  userAgent?: string
  /**
   * The function that makes the requests, to add a proxy or authentication.
   * @defaultValue the global `fetch`
   */
  fetch?: typeof fetch
}

export const REMOTE_OPTIONS: OptionNames<RemoteOptions> = {
  allow: true,
  timeout: true,
  maxSize: true,
  maxRedirects: true,
  userAgent: true,
  fetch: true,
}
