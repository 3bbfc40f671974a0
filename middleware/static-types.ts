import type { ServerResponse } from 'node:http'
import { extname } from 'node:path'
import { contentTypeOf } from '../lib/formats/format.js'
import { formats as defaultFormats } from '../lib/formats/default-registry.js'
import type { FormatRegistry } from '../lib/formats/registry.js'

/** Most files with these extensions are not RDF, and servers know their types already. */
const GENERAL_EXTENSIONS = new Set(['.json', '.xml', '.html', '.htm', '.xhtml', '.txt'])

/**
 * Gives `express.static` the media types of RDF files, from `options.formats` or else the shared
 * `formats`. To convert the files too, use {@link staticRdf}.
 *
 * @example
 * ```js
 * import express from 'express'
 * import { staticTypes } from 'rdfware'
 *
 * const app = express()
 * app.use(express.static('public', { setHeaders: staticTypes() }))
 * app.listen(3000)
 * ```
 */
export function staticTypes(
  options: {
    /**
     * The formats whose extensions are known.
     * @defaultValue the shared `formats`
     */
    formats?: FormatRegistry
  } = {},
): (response: ServerResponse, path: string) => void {
  const { formats = defaultFormats } = options
  return (response, path) => {
    const extension = extname(path).toLowerCase()
    const format = GENERAL_EXTENSIONS.has(extension) ? undefined : formats.byExtension(extension)
    if (format) response.setHeader('Content-Type', contentTypeOf(format))
  }
}
