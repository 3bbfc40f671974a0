import type { Flags } from '../command.js'

/** The flags whose names are not their options' names in kebab case. */
const FLAG_BY_OPTION: Readonly<Record<string, string>> = {
  baseIRI: 'base',
  contexts: 'preload',
  format: 'from',
  headers: 'header',
  oldBaseIRI: 'old-base',
  prefixes: 'prefix',
  'remote.allow': 'allow',
  'remote.maxRedirects': 'max-redirects',
  'remote.maxSize': 'max-fetch-size',
  'remote.timeout': 'fetch-timeout',
  unionDefaultGraph: 'union',
  writable: 'write',
}

/** Quoted input never matches, as its quotes are escaped. */
export const OPTION = /(?:\b[Tt]he )?\boption "([\w.]+)"/g

/** Flags that help, though the message names no option for them. */
const HINTS: readonly [RegExp, string][] = [
  [/name its encoding|^The character encoding .* is not supported/, 'encoding'],
  [/ is an HTML page, not /, 'from'],
  [/ cannot carry the data: | has no syntax for /, 'to'],
  [/^Undefined prefix .*; --lenient/, 'prefix'],
]

export function flagFor(option: string): string {
  return Object.hasOwn(FLAG_BY_OPTION, option)
    ? FLAG_BY_OPTION[option]
    : option.replace(/[A-Z]/g, letter => `-${letter.toLowerCase()}`)
}

/** A message of the library, with each option replaced by the flag that the command has for it. */
export function inFlags(message: string, flags: Flags): string {
  function spell(name: string): string | undefined {
    if (!Object.hasOwn(flags, name)) return undefined
    return flags[name].value ? `--${name} ${flags[name].value}` : `--${name}`
  }
  const translated = message.replace(
    OPTION,
    (_, option: string) => spell(flagFor(option)) ?? 'a setting that this command lacks',
  )
  const name = HINTS.find(([pattern]) => pattern.test(translated))?.[1]
  const flag = name && spell(name)
  if (!flag || translated.includes(flag)) return translated
  return `${translated}. ${translated === message ? 'Use' : 'Or use'} ${flag}.`
}
