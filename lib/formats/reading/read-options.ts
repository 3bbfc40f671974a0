import { quoted, type RdfError } from '../../support/errors.js'
import { type PrefixOption, prefixesOption } from '../../model/prefixes.js'
import { checkOptionType, invalidOption, limitOption } from '../../support/options.js'
import type { FormatRegistry } from '../registry.js'
import { hasScheme } from '../../model/resolve-iri.js'
import { isValidIri } from './term-maker.js'
import type { PreloadedContexts } from '../writing/write-options.js'

/** How a document is read. */
export interface ReadOptions {
  /**
   * Fixes the format, by its id (`turtle`), an extension (`ttl`) or a media type.
   * @defaultValue detected from the media type, the file name and the content
   */
  format?: string
  /**
   * The Content-Type that came with the input. Unlike `format`, it is a hint that the content can
   * overrule.
   * @defaultValue for a URL, that of the response
   */
  mediaType?: string
  /**
   * What relative IRIs such as `<#me>` resolve against. With no base, a relative IRI is an error.
   * @defaultValue the URL of the file or document, if it has one
   */
  baseIRI?: string
  /**
   * The character encoding, such as `windows-1252`. A byte order mark wins over it.
   * @defaultValue as the document declares, or else UTF-8
   */
  encoding?: string
  /**
   * Whether to repair or skip bad IRIs and statements, with a warning for each, instead of failing.
   * Malformed XML or JSON still fails.
   * @defaultValue `false`
   */
  lenient?: boolean
  /** @internal Repairs terms as `lenient` does, but skips nothing. */
  repairTerms?: boolean
  /**
   * Prefixes that Turtle, TriG and N3 may use without declaring them, as in
   * `{ ex: 'https://example.org/' }`. The document's own declarations win.
   * @defaultValue none
   */
  prefixes?: PrefixOption
  /**
   * Whether to warn of an IRI that the syntax allows but RFC 3987 does not, such as `<urn:50%>`.
   * @defaultValue `false`
   */
  checkIris?: boolean
  /**
   * Whether to warn of a literal that does not fit its datatype, such as `"ten"^^xsd:integer`.
   * @defaultValue `false`
   */
  checkLiterals?: boolean
  /**
   * Is called for each thing that is repaired or left out.
   * @defaultValue `process.emitWarning`, for the first ten
   */
  onWarning?: (warning: RdfError) => void
  /**
   * JSON-LD contexts by URL, which then need no fetch. They add to the default ones, and win over
   * them.
   * @defaultValue well-known ones, such as schema.org's
   */
  contexts?: PreloadedContexts
  /**
   * Text to put before each blank node label. `''` keeps the document's labels.
   * @defaultValue unique to the document, so that two documents never share a blank node
   */
  blankNodePrefix?: string
  /**
   * The most levels of nesting in a document. Past it, reading fails with `TOO_DEEP` (400).
   * @defaultValue 128
   */
  maxDepth?: number
  /**
   * How far XML entities, JSON-LD contexts and other abbreviations may grow a document beyond ten
   * times its size. Past it, reading fails with `ENTITY_EXPANSION` (400).
   * @defaultValue 1 MiB
   */
  maxEntityExpansion?: number
  /**
   * The formats that can be read.
   * @defaultValue the shared `formats`
   */
  formats?: FormatRegistry
  /** Stops the reading. */
  signal?: AbortSignal
}

export function checkReadOptions(options: ReadOptions): void {
  checkOptionType('options', options, 'object')
  for (const name of ['format', 'mediaType', 'baseIRI', 'encoding', 'blankNodePrefix'] as const) {
    checkOptionType(name, options[name], 'string')
  }
  for (const name of ['contexts', 'prefixes', 'formats', 'signal'] as const) {
    checkOptionType(name, options[name], 'object')
  }
  checkOptionType('lenient', options.lenient, 'boolean')
  checkOptionType('checkLiterals', options.checkLiterals, 'boolean')
  checkOptionType('checkIris', options.checkIris, 'boolean')
  checkOptionType('onWarning', options.onWarning, 'function')
  limitOption('maxDepth', options.maxDepth, Infinity)
  limitOption('maxEntityExpansion', options.maxEntityExpansion, Infinity)
  if (options.baseIRI && !hasScheme(options.baseIRI)) {
    throw invalidOption('baseIRI', 'must be an absolute IRI')
  }
  for (const [name, namespace] of Object.entries(prefixesOption(options.prefixes))) {
    if (isValidIri(namespace)) continue
    throw invalidOption('prefixes', `needs an absolute IRI for the prefix ${quoted(name)}`)
  }
}
