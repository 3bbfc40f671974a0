import assert from 'node:assert/strict'
import type * as RDF from '@rdfjs/types'
import { formats, parse, serialize } from '../../lib/formats/index.js'
import { isomorphic } from '../../lib/model/isomorphism.js'

export async function assertIsomorphic(
  actual: Iterable<RDF.Quad>,
  expected: Iterable<RDF.Quad>,
  what = 'The quads',
): Promise<void> {
  if (isomorphic(actual, expected)) return
  const [got, wanted] = await Promise.all(
    [actual, expected].map(quads => serialize([...quads], 'nquads')),
  )
  assert.fail(`${what} differ. Got:\n${got}Expected:\n${wanted}`)
}

/** Writes the quads in each format that can carry them, and reads them back. */
export async function assertRoundTrips(quads: Iterable<RDF.Quad>): Promise<void> {
  const all = [...quads]
  const hasGraphs = all.some(quad => quad.graph.termType !== 'DefaultGraph')
  for (const format of formats) {
    if (!format.writeQuads || !format.readQuads || format.presentation) continue
    if ((hasGraphs && !format.namedGraphs) || all.some(quad => format.cannotCarryQuad?.(quad)))
      continue
    // Passed as they came, so that a dataset's prefixes are written too.
    const text = await serialize(quads, format.id)
    const again = await parse(Buffer.from(text), { format: format.id }).toDataset()
    await assertIsomorphic(again, all, `After a round trip through ${format.id}, the quads`)
  }
}
