import type { QuadStream } from '../model/quad-stream.js'
import type { Solutions } from '../model/solutions.js'
import { watchItems } from '../support/batches.js'
import { checkOptionType } from '../support/options.js'
import { contextIn } from './json-ld/context/well-known.js'
import { isObjectInput, textOfObjects } from './json-ld/object-input.js'
import type { ReadOptions } from './reading/read-options.js'
import { readQuads, readResults } from './reading/read-source.js'
import { acceptInput, type ReadInput } from './text/read-text.js'
import type { JsonLdDocument } from './writing/write-options.js'

/** How `parse` reads its input. */
export interface ParseOptions extends ReadOptions {
  /**
   * A JSON-LD context that says what the keys of plain objects or plain JSON mean. Their own
   * `@context` adds to it.
   */
  context?: JsonLdDocument
}

/**
 * Reads quads from text, bytes, a stream or plain objects. It detects the format unless you name
 * one. A fault in the input is an `RdfError` with a `line` and a `column`. It fetches nothing: use
 * {@link open} for files and URLs.
 *
 * @example
 * ```js
 * import { parse } from 'rdfware'
 *
 * const turtle = '<#ann> <https://schema.org/name> "Ann" .'
 * const dataset = await parse(turtle, { baseIRI: 'https://example.org/' }).toDataset()
 * console.log(dataset.size) // 1
 * ```
 */
export function parse(input: ReadInput | object, options: ParseOptions = {}): QuadStream {
  const context = (options as ParseOptions | null)?.context
  if (typeof context !== 'string') checkOptionType('context', context, 'object')
  const areObjects = isObjectInput(input, context !== undefined)
  if (!areObjects && context === undefined) {
    acceptInput(input)
    return readQuads(() => ({ input }), options)
  }
  watchItems(input)
  const linkedContext = contextIn(context)
  return readQuads(
    signal => ({ input: areObjects ? textOfObjects(input, signal) : input, linkedContext }),
    { ...options, format: options.format ?? 'jsonld' },
  )
}

/**
 * Reads SPARQL results in JSON, XML, CSV or TSV. It resolves once the variables are known, and the
 * solutions then stream.
 */
export async function parseResults(
  input: ReadInput,
  options: ReadOptions = {},
): Promise<Solutions | boolean> {
  acceptInput(input)
  return readResults({ input }, options)
}
