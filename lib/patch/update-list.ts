import type * as RDF from '@rdfjs/types'
import { quad } from '../model/factory.js'
import { prependToList } from '../model/list.js'
import { showTerm } from '../model/show-term.js'
import { termKey } from '../model/terms.js'
import { RDF_FIRST, RDF_NIL, RDF_REST } from '../model/well-known.js'
import type { UpdateList } from './algebra.js'
import { cut } from './cut.js'
import { cannotApply } from './failure.js'
import type { WorkingGraph } from './working-graph.js'

/** An UpdateList with no variable left in it. */
export interface Splice extends Pick<UpdateList, 'predicate' | 'from' | 'to' | 'items'> {
  subject: RDF.Quad_Subject
}

export async function updateList(graph: WorkingGraph, splice: Splice): Promise<void> {
  const { subject, predicate } = splice
  const heads = await graph.objects(subject, predicate)
  if (heads.length !== 1) {
    const property = `${showTerm(subject)} ${showTerm(predicate)}`
    throw cannotApply(`${property} has ${heads.length} values, but must have one list`)
  }
  const { cells, items } = await graph.list(heads[0])
  const { from, to } = boundsOf(splice, cells.length)
  const cellAt = (index: number): RDF.Quad_Object => cells.at(index) ?? RDF_NIL
  const linkTo = (cell: RDF.Quad_Object): RDF.Quad =>
    from === 0 ? quad(subject, predicate, cell) : quad(cells[from - 1], RDF_REST, cell)

  await graph.delete([linkTo(cellAt(from))])
  for (let index = from; index < to; index++) {
    const cell = cells[index]
    await graph.delete([
      quad(cell, RDF_FIRST, items[index]),
      quad(cell, RDF_REST, cellAt(index + 1)),
    ])
  }

  // A blank node that only moves, or that is in the list twice, is still wanted.
  const kept = new Set(items.slice(0, from).concat(splice.items, items.slice(to)).map(termKey))
  for (const item of items.slice(from, to)) {
    if (item.termType === 'BlankNode' && !kept.has(termKey(item))) await cut(graph, item)
  }

  const { head, quads } = prependToList(splice.items, cellAt(to))
  await graph.add([linkTo(head)].concat(quads))
}

function boundsOf(splice: Splice, length: number): { from: number; to: number } {
  const position = (index = length): number => (index < 0 ? length + index : index)
  const from = position(splice.from)
  const to = position(splice.to)
  if (from >= 0 && from <= to && to <= length) return { from, to }
  const slice = `${splice.from ?? ''}..${splice.to ?? ''}`
  throw cannotApply(`The slice ${slice} does not fit a list of length ${length}`)
}
