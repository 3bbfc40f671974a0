import type * as RDF from '@rdfjs/types'
import type { Reader } from './reader.js'

/** Enough for most lists, each of whose cells is a step. */
const MOST_STEPS = 32

/** The named resource whose page shows a node: the node itself, unless it is blank. */
export async function ownerOf(reader: Reader, shown: RDF.Term): Promise<RDF.Term | undefined> {
  let node: RDF.Term | undefined = shown
  for (let step = 0; step < MOST_STEPS && node?.termType === 'BlankNode'; step++) {
    node = (await reader.terms({ o: node }, 's', 1)).at(0)
  }
  return node?.termType === 'NamedNode' ? node : undefined
}

/** Leaves out the nodes whose own page, or whose owner's, `authorize` refuses. */
export function readable<Term extends RDF.Term>(
  reader: Reader,
  nodes: readonly Term[],
): Promise<Term[]> {
  return readableBy(reader, nodes, node => node)
}

/** The same for items that are about a node. */
export async function readableBy<Item>(
  reader: Reader,
  items: readonly Item[],
  nodeOf: (item: Item) => RDF.Term,
): Promise<Item[]> {
  return reader.permissions?.filter(items, item => ownerOf(reader, nodeOf(item))) ?? [...items]
}
