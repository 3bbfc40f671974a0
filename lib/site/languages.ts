import type { IncomingMessage } from 'node:http'
import accepts from 'accepts'
import type { PlainRequest } from '../http/exchange.js'
import { BoundedCache } from '../support/bounded-cache.js'

const MOST_LANGUAGES = 8

/** The language that the reader has switched to, and all that they read, best first. */
export function languagesOf(request: PlainRequest): { chosen?: string; wanted: string[] } {
  const asked = request.url.searchParams.get('lang') ?? ''
  const chosen = isLocale(asked) ? asked : undefined
  const headers = { 'accept-language': request.header('accept-language') ?? '' }
  const accepted = accepts({ headers } as IncomingMessage).languages()
  return { chosen, wanted: [asked, ...accepted.slice(0, MOST_LANGUAGES)].filter(isLocale) }
}

/** `Intl` throws for any other tag. */
export function isLocale(tag: string): boolean {
  try {
    return tag !== '' && Intl.getCanonicalLocales(tag).length > 0
  } catch {
    return false
  }
}

let names: BoundedCache<string> | undefined

/** A language's name for itself, such as `Deutsch`. */
export function languageName(tag: string): string {
  names ??= new BoundedCache(1000)
  let name = names.get(tag)
  if (name === undefined) {
    name =
      (isLocale(tag) && new Intl.DisplayNames([tag, 'en'], { type: 'language' }).of(tag)) || tag
    names.set(tag, name, 1)
  }
  return name
}
