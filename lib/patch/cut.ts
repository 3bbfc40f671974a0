import type * as RDF from '@rdfjs/types'
import type { WorkingGraph } from './working-graph.js'

/**
 * Removes a blank node, with all that hangs from it through other blank nodes, and tells whether
 * there was anything to remove.
 */
export async function cut(graph: WorkingGraph, root: RDF.BlankNode): Promise<boolean> {
  let removed = 0
  // A cycle ends by itself, since a node that is met again has no triples left.
  const pending = [root]
  for (let node; (node = pending.pop());) {
    const outgoing = await graph.match(node, null, null)
    await graph.delete(outgoing)
    removed += outgoing.length
    for (const { object } of outgoing) {
      if (object.termType === 'BlankNode') pending.push(object)
    }
  }
  const incoming = await graph.match(null, null, root)
  await graph.delete(incoming)
  return removed + incoming.length > 0
}
