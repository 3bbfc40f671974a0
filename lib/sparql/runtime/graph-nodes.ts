import { ANY, type TermId } from '../../storage/snapshot.js'
import type { QueryDataset } from './execution.js'

/** Whether a stored term is a subject or an object in a graph (Query §18.4). */
export function isGraphNode(dataset: QueryDataset, id: TermId, graph: TermId): boolean {
  return dataset.count(id, ANY, ANY, graph) > 0 || dataset.count(ANY, ANY, id, graph) > 0
}
