import type * as RDF from '@rdfjs/types'
import type { Batches } from '../../support/batches.js'
import type { Prefixes } from '../../model/dataset.js'
import { Pacer } from '../../support/pacing.js'
import { prefixesOption } from '../../model/prefixes.js'
import type { Format } from '../format.js'
import type { WriteOptions } from '../writing/write-options.js'
import { cannotCarry, checkCarried } from './content.js'

/** For named graphs that meet a triples-only format. */
export function checkMergeAllowed(format: Format, options: WriteOptions): void {
  if (options.namedGraphs === 'reject') throw cannotCarry(format, 'it has no named graphs')
}

/** Finds a misfit before the first byte goes out, while another format can still be chosen. */
export async function checkAhead(format: Format, batches: Batches<RDF.Quad>): Promise<void> {
  const pacer = new Pacer()
  for await (const quads of batches) {
    checkQuadsCarried(format, quads)
    if (pacer.due) await pacer.pause()
  }
}

export function checkQuadsCarried(format: Format, quads: readonly RDF.Quad[]): readonly RDF.Quad[] {
  checkCarried(format, quads, quad => format.cannotCarryQuad?.(quad))
  return quads
}

/** The option's prefixes come first, so they win both a name and a namespace. */
export function mergedPrefixes(options: WriteOptions, ofData: Prefixes): Prefixes {
  if (options.prefixes === undefined) return ofData
  const given = prefixesOption(options.prefixes)
  return Object.keys(ofData).length === 0 ? given : { ...given, ...ofData, ...given }
}
