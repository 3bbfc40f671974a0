import { quoted, RdfError } from '../support/errors.js'
import type { ContentKind, Format } from './format.js'

const FORMAT_ID = /^[a-z][a-z0-9-]*$/
const MEDIA_TYPE = /^[a-z0-9][\w!#$&^.+-]*\/[a-z0-9][\w!#$&^.+-]*$/i
const EXTENSION = /^[\w-]+$/
const MAX_CACHED_NAMES = 128

/**
 * A set of formats in order of preference, to look up by id, extension or media type. Iterate over
 * it to list them.
 */
export class FormatRegistry implements Iterable<Format> {
  #formats: readonly Format[] = []
  /** An app names the same few formats in call after call. */
  readonly #found = new Map<string, Format>()

  /** Starts with just these formats. To start with the built-in ones, use `formats.clone()`. */
  constructor(formats: Iterable<Format> = []) {
    for (const format of formats) this.register(format)
  }

  /** Adds a format at the end, or replaces the one with the same id where it stands. */
  register(format: Format): this {
    checkDeclaration(format)
    const at = this.#formats.findIndex(({ id }) => id === format.id)
    this.#formats = at < 0 ? [...this.#formats, format] : this.#formats.with(at, format)
    this.#found.clear()
    return this
  }

  /** A copy that can change on its own. Given names, it has only those formats, in that order. */
  clone(names?: readonly string[]): FormatRegistry {
    if (names !== undefined && !Array.isArray(names)) {
      throw new RdfError('INVALID_ARGUMENT', "clone takes an array of names, such as ['turtle']")
    }
    return new FormatRegistry(names?.map((name: string) => this.get(name)) ?? this.#formats)
  }

  /**
   * The format with this id, extension, file name or media type, in any letter case. `kind` settles
   * the names that two formats share, such as `json` and `application/xml`.
   */
  find(name: string, kind?: ContentKind): Format | undefined {
    if (typeof name !== 'string') return undefined
    const key = `${kind} ${name}`
    let format = this.#found.get(key)
    if (format) return format
    format = this.#search(name, kind)
    if (format && this.#found.size < MAX_CACHED_NAMES) this.#found.set(key, format)
    return format
  }

  /** Like `find`, but throws for an unknown name. */
  get(name: string, kind?: ContentKind): Format {
    const format = this.find(name, kind)
    if (format) return format
    const known = this.#formats.filter(other => holds(other, kind)).map(({ id }) => id)
    const problem = `There is no format ${quoted(String(name))}${kind ? ` for ${kind}` : ''}`
    throw new RdfError('UNKNOWN_FORMAT', `${problem}. Use one of: ${known.join(', ')}`)
  }

  /**
   * The format of a media type, whose parameters are ignored. A format's main type wins over
   * another's alias.
   */
  byMediaType(mediaType: string, kind?: ContentKind): Format | undefined {
    const type = mediaType.split(';', 1)[0].trim().toLowerCase()
    return (
      this.#first(kind, format => format.mediaTypes[0] === type) ??
      this.#first(kind, format => format.mediaTypes.includes(type))
    )
  }

  /** The format of an extension or a file name: `ttl`, `.ttl` or `people.ttl`. */
  byExtension(name: string, kind?: ContentKind): Format | undefined {
    const extension = name.slice(name.lastIndexOf('.') + 1).toLowerCase()
    return this.#first(kind, format => format.extensions?.includes(extension) ?? false)
  }

  /** @internal A new array after each change, so that work derived from it can be cached. */
  get all(): readonly Format[] {
    return this.#formats
  }

  [Symbol.iterator](): Iterator<Format> {
    return this.#formats.values()
  }

  #search(name: string, kind: ContentKind | undefined): Format | undefined {
    if (name.includes('/')) return this.byMediaType(name, kind) ?? this.byExtension(name, kind)
    const id = name.toLowerCase()
    const plainId = id.replaceAll('-', '')
    return (
      this.#first(kind, format => format.id === id) ??
      this.#first(kind, format => format.id.replaceAll('-', '') === plainId) ??
      this.byExtension(name, kind)
    )
  }

  #first(kind: ContentKind | undefined, fits: (format: Format) => boolean): Format | undefined {
    return this.#formats.find(format => holds(format, kind) && fits(format))
  }
}

export function canWrite(format: Format, kind: ContentKind): boolean {
  return kind === 'quads' ? format.writeQuads !== undefined : format.writeResults !== undefined
}

export function canRead(format: Format, kind: ContentKind): boolean {
  return kind === 'quads' ? format.readQuads !== undefined : format.readResults !== undefined
}

export function nameOf(format: Format): string {
  return format.name ?? format.id
}

function holds(format: Format, kind: ContentKind | undefined): boolean {
  return kind === undefined || canWrite(format, kind) || canRead(format, kind)
}

function checkDeclaration(format: Format): void {
  const refuse = (problem: string): never => {
    throw new RdfError('INVALID_ARGUMENT', `The format ${quoted(String(format?.id))} ${problem}`)
  }
  if (!areLowerCase([format?.id], FORMAT_ID)) {
    refuse('needs an id of lower-case letters, digits and hyphens')
  }
  if (!areLowerCase(format.mediaTypes, MEDIA_TYPE) || format.mediaTypes.length === 0) {
    refuse('needs "mediaTypes": one or more, in lower case and without parameters')
  }
  if (!areLowerCase(format.extensions ?? [], EXTENSION)) {
    refuse('needs its "extensions" in lower case and without dots')
  }
  if (!holds(format, 'quads') && !holds(format, 'results')) {
    refuse('needs one of writeQuads, writeResults, readQuads and readResults')
  }
}

function areLowerCase(names: unknown, shape: RegExp): boolean {
  return (
    Array.isArray(names) &&
    names.every(name => typeof name === 'string' && shape.test(name) && name === name.toLowerCase())
  )
}
