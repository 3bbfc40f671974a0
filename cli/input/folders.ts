import {
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs'
import { join } from 'node:path'
import { formats } from '../../middleware/index.js'
import { uncompressedName } from '../output/compression.js'
import { counted } from '../output/messages.js'
import { printable } from '../output/terminal.js'

/** Hidden files, packages, and what editors, merge tools and downloads leave behind. */
const UNWANTED = /^[.#~]|~$|\.(?:bak|orig|rej|sw[op]|tmp|part|crdownload)$|^node_modules$/i
/** Most files with these extensions are not RDF, so they must show that they are. */
const GENERAL_EXTENSION = /\.(?:json|xml)$/i
const SIGN_OF_RDF = /"@(?:context|id|graph)"|22-rdf-syntax-ns#|\/trix-1\//
const SNIFFED_BYTES = 4096
const NAMED_SKIPS = 3

export interface Listing {
  /** The sources, with each folder replaced by its RDF files. */
  readonly files: string[]
  /** The other files of those folders, as far as people would see them. */
  readonly skipped: string[]
}

export function listFiles(sources: readonly string[]): Listing {
  const listing: Listing = { files: [], skipped: [] }
  // A link may lead to what is listed already, or back up the tree.
  const seen = new Set(
    sources.filter(path => statsOf(path)?.isFile()).map(path => realpathSync(path)),
  )
  function visit(path: string): void {
    const stats = statsOf(path)
    const real = stats ? realpathSync(path) : path
    if (seen.has(real)) return
    seen.add(real)
    if (!stats?.isDirectory())
      listing[stats?.isFile() && isRdf(path) ? 'files' : 'skipped'].push(path)
    else if (!existsSync(join(path, 'rdfware.json'))) {
      for (const name of readdirSync(path).sort()) if (!UNWANTED.test(name)) visit(join(path, name))
    }
  }
  for (const source of sources) {
    if (isFolder(source)) visit(source)
    else listing.files.push(source)
  }
  return listing
}

/** The files to read. It says which were skipped, and refuses folders that hold no RDF. */
export function filesOf(sources: readonly string[]): string[] {
  const { files, skipped } = listFiles(sources)
  if (skipped.length > 0) {
    const names =
      skipped.slice(0, NAMED_SKIPS).join(', ') + (skipped.length > NAMED_SKIPS ? ', …' : '')
    console.error(
      printable(`Skipped ${counted(skipped.length, 'file')} not known as RDF: ${names}`),
    )
  }
  assertHasFiles(files, sources)
  return files
}

export function assertHasFiles(files: readonly string[], sources: readonly string[]): void {
  if (files.length > 0 || sources.length === 0) return
  const advice = sources.some(source => existsSync(join(source, 'rdfware.json')))
    ? 'To open a disk store, use --db DIR'
    : 'A file needs an extension such as .ttl, or must be named by itself'
  throw new Error(`There are no RDF files in ${sources.join(', ')}. ${advice}`)
}

export function isFolder(source: string): boolean {
  return source !== '-' && (statsOf(source)?.isDirectory() ?? false)
}

/** Nothing for a URL, or for whatever else cannot be looked at. */
export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path)
  } catch {
    return undefined
  }
}

function isRdf(path: string): boolean {
  const name = uncompressedName(path)
  const format = /\.\w+$/.test(name) ? formats.byExtension(name, 'quads') : undefined
  if (format?.readQuads === undefined || /\.(?:x?html?|svg)$/i.test(name)) return false
  return !GENERAL_EXTENSION.test(path) || SIGN_OF_RDF.test(startOf(path))
}

/** Without its zero bytes, UTF-16 reads like ASCII. */
function startOf(path: string): string {
  const bytes = Buffer.alloc(SNIFFED_BYTES)
  const file = openSync(path, 'r')
  try {
    readSync(file, bytes)
  } finally {
    closeSync(file)
  }
  return bytes.toString('latin1').replaceAll('\0', '')
}
