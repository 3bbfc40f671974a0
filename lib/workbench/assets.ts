import { createHash } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { gzip } from 'node:zlib'
import fresh from 'fresh'
import type { PlainRequest, Reply } from '../http/exchange.js'
import { acceptsGzip } from '../http/negotiation/encodings.js'
import { RdfError } from '../support/errors.js'

/** Every file that is served. No part of a request ever becomes a path. */
const MEDIA_TYPES = new Map([
  ['main.js', 'text/javascript; charset=utf-8'],
  ['layout-worker.js', 'text/javascript; charset=utf-8'],
  ['style.css', 'text/css; charset=utf-8'],
  ['icon.svg', 'image/svg+xml'],
  ['licences.txt', 'text/plain; charset=utf-8'],
])

/** A worker runs under the policy that comes with its script: Graphviz may compile, and no more. */
const POLICY = "default-src 'none'; script-src 'wasm-unsafe-eval'"

interface Asset {
  readonly plain: Uint8Array
  readonly gzipped: Uint8Array
  readonly hash: string
}

/** The bundled files, read and compressed on first request. */
export class Assets {
  readonly #directory: string | undefined
  readonly #loaded = new Map<string, Promise<Asset>>()

  /** Default: the package's own. */
  constructor(directory?: string) {
    this.#directory = directory
  }

  has(name: string): boolean {
    return MEDIA_TYPES.has(name)
  }

  async reply(request: PlainRequest, name: string): Promise<Reply> {
    const { plain, gzipped, hash } = await this.#load(name)
    const isGzipped = acceptsGzip(request)
    const etag = `"${hash}${isGzipped ? '-gzip' : ''}"`
    const caching = { etag, vary: 'Accept-Encoding', 'cache-control': 'no-cache' }
    if (fresh({ 'if-none-match': request.header('if-none-match') }, { etag })) {
      return { status: 304, headers: caching }
    }
    const headers = {
      ...caching,
      ...(isGzipped && { 'content-encoding': 'gzip' }),
      'content-type': MEDIA_TYPES.get(name)!,
      'content-security-policy': POLICY,
      'x-content-type-options': 'nosniff',
    }
    return { status: 200, headers, body: isGzipped ? gzipped : plain }
  }

  #load(name: string): Promise<Asset> {
    let asset = this.#loaded.get(name)
    if (asset === undefined) {
      asset = readAsset(this.#directory, name)
      this.#loaded.set(name, asset)
      asset.catch(() => this.#loaded.delete(name))
    }
    return asset
  }
}

async function readAsset(directory: string | undefined, name: string): Promise<Asset> {
  try {
    const plain = await readFile(join(directory ?? packagedDirectory(), name))
    const hash = createHash('sha256').update(plain).digest('base64url').slice(0, 22)
    return { plain, gzipped: await promisify(gzip)(plain), hash }
  } catch (cause) {
    const message = `The workbench's file ${name} is missing. Leave rdfware out of server bundles`
    throw new RdfError('FILE_ERROR', message, { cause })
  }
}

/** Found through the package's name, which works from the source and from the bundle alike. */
function packagedDirectory(): string {
  const manifest = createRequire(import.meta.url).resolve('rdfware/package.json')
  return join(dirname(manifest), 'dist', 'workbench')
}
