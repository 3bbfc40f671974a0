import type * as RDF from '@rdfjs/types'
import { quad } from '../model/factory.js'
import { DEFAULT_GRAPH } from '../model/terms.js'
import type { Transaction } from '../store/store.js'
import type { Patch } from './algebra.js'
import { evaluate } from './evaluate.js'
import type { PatchSettings } from './options.js'
import { type TripleSource, WorkingGraph } from './working-graph.js'

/** Patches the transaction's default graph. A patch that fails has written nothing. */
export async function patchTransaction(
  transaction: Transaction,
  patch: Patch,
  settings: PatchSettings,
): Promise<void> {
  const source: TripleSource = (...pattern) =>
    transaction.match(...pattern, DEFAULT_GRAPH).toArray()
  const working = new WorkingGraph(source, settings)
  await evaluate(patch, working)
  for (const triple of working.removed) transaction.delete(triple)
  await transaction.addAll(working.added)
}

/** The changes go in at one go, so that no reader of the dataset sees half of them. */
export async function patchDataset(
  dataset: RDF.DatasetCore,
  patch: Patch,
  settings: PatchSettings,
): Promise<void> {
  const { graph = DEFAULT_GRAPH } = settings
  const source: TripleSource = (...pattern) =>
    Array.from(dataset.match(...pattern, graph), found => inGraph(found, DEFAULT_GRAPH))
  const working = new WorkingGraph(source, settings)
  await evaluate(patch, working)
  for (const triple of working.removed) dataset.delete(inGraph(triple, graph))
  for (const triple of working.added) dataset.add(inGraph(triple, graph))
}

function inGraph({ subject, predicate, object }: RDF.Quad, graph: RDF.Quad_Graph): RDF.Quad {
  return quad(subject, predicate, object, graph)
}
