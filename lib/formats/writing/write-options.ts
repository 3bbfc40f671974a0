import { quoted, type RdfError } from '../../support/errors.js'
import {
  checkOptionChoice,
  checkOptionType,
  invalidOption,
  limitOption,
} from '../../support/options.js'
import { type PrefixOption, prefixesOption } from '../../model/prefixes.js'
import { isKnownContext } from '../json-ld/context/well-known.js'

/** A JSON-LD context or frame: the JSON itself, or a URL that is well known or in `contexts`. */
export type JsonLdDocument = object | string

/** JSON-LD contexts and frames by URL, which then need no fetch. */
export type PreloadedContexts = Readonly<Record<string, object>>

/** The forms of a JSON-LD document. */
export type JsonLdProfile = 'expanded' | 'compacted' | 'flattened' | 'framed'

/** The more specific forms first. */
export const JSON_LD_PROFILES: readonly JsonLdProfile[] = [
  'framed',
  'flattened',
  'compacted',
  'expanded',
]

/** How data is written. Each format uses the options that apply to it. */
export interface WriteOptions {
  /**
   * Prefixes to shorten IRIs with, as in `{ ex: 'https://example.org/' }`. They add to the default
   * ones, and win over them.
   * @defaultValue those of the data, and standard ones such as `rdf`
   */
  prefixes?: PrefixOption
  /**
   * What to do with an IRI that has a forbidden character, such as a space: fail, or percent-encode
   * it.
   * @defaultValue `'error'`
   */
  invalidIris?: 'error' | 'encode'
  /**
   * What to do with named graphs in a format that has none, such as Turtle: merge them into one
   * graph, or refuse. Negotiation passes over a format that refuses.
   * @defaultValue `'merge'`
   */
  namedGraphs?: 'merge' | 'reject'
  /**
   * Whether CSV and TSV escape text that a spreadsheet would run as a formula.
   * @defaultValue `true`
   */
  escapeFormulas?: boolean
  /**
   * Whether N-Quads and N-Triples are canonical (RDFC-1.0), so that the same data always gives the
   * same text. This holds the data in memory.
   * @defaultValue `false`
   */
  canonical?: boolean
  /**
   * The form of JSON-LD.
   * @defaultValue `'framed'` with a `frame`, `'compacted'` with a `context`, or else `'expanded'`
   */
  profile?: JsonLdProfile
  /** @internal The form of a flattened document. Default: compacted given a context. */
  flattenedForm?: JsonLdProfile
  /**
   * A JSON-LD context. It says what the keys of plain objects mean, and compacts the JSON-LD of
   * quads. A URL must be well known or in `contexts`, as writing fetches nothing.
   */
  context?: JsonLdDocument
  /**
   * A JSON-LD frame, which picks the resources and says how they nest. A URL must be in `contexts`.
   */
  frame?: JsonLdDocument
  /**
   * JSON-LD contexts and frames by URL, which then need no fetch. They add to the default ones, and
   * win over them.
   * @defaultValue well-known ones, such as schema.org's
   */
  contexts?: PreloadedContexts
  /**
   * Whether JSON-LD has JSON numbers and booleans, such as `42` for `"42"^^xsd:integer`. A literal
   * that would not read back the same stays a string.
   * @defaultValue `false`
   */
  nativeTypes?: boolean
  /**
   * Is called once for each thing that plain objects lose as RDF, such as a key that the context
   * does not define.
   * @defaultValue `process.emitWarning`
   */
  onWarning?: (warning: RdfError) => void
  /** @internal Whether the client asked for JSON, and may know nothing of JSON-LD. */
  isPlainJson?: boolean
  /**
   * The title of an HTML page.
   * @defaultValue the label of its main resource
   */
  title?: string
  /** The URL of an HTML page, by which it finds its main resource. */
  documentIRI?: string
  /** @internal The same data in other formats, for an HTML page to link to. */
  alternates?: readonly { name: string; mediaType: string; href: string }[]
  /**
   * Where an HTML page's links lead, by the start of the IRI, as in
   * `{ 'https://data.example/': '/' }`. The page's RDFa keeps the real IRIs.
   */
  localLinks?: Readonly<Record<string, string>>
  /**
   * The most statements or result rows on an HTML page. Past it, the page stops and says so.
   * @defaultValue 2,000
   */
  maxPageRows?: number
}

export function checkWriteOptions(options: WriteOptions): void {
  prefixesOption(options.prefixes)
  checkOptionChoice('invalidIris', options.invalidIris, ['error', 'encode'])
  checkOptionChoice('namedGraphs', options.namedGraphs, ['merge', 'reject'])
  checkOptionChoice('profile', options.profile, JSON_LD_PROFILES)
  checkOptionType('escapeFormulas', options.escapeFormulas, 'boolean')
  checkOptionType('canonical', options.canonical, 'boolean')
  checkOptionType('nativeTypes', options.nativeTypes, 'boolean')
  checkOptionType('onWarning', options.onWarning, 'function')
  checkOptionType('contexts', options.contexts, 'object')
  checkOptionType('title', options.title, 'string')
  checkOptionType('localLinks', options.localLinks, 'object')
  limitOption('maxPageRows', options.maxPageRows, Infinity)
  checkJsonLdDocument('context', options)
  checkJsonLdDocument('frame', options)
  if (options.profile === 'framed' && options.frame === undefined) {
    throw invalidOption('frame', 'is needed for the framed profile')
  }
}

function checkJsonLdDocument(name: 'context' | 'frame', options: WriteOptions): void {
  const document = options[name]
  if (typeof document !== 'string') checkOptionType(name, document, 'object')
  else if (!isKnownContext(document, options.contexts)) {
    throw invalidOption(
      name,
      `names ${quoted(document)}, which is not well known and which no entry of the option "contexts" preloads`,
    )
  }
}
