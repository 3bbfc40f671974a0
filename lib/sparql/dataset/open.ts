import type * as RDF from '@rdfjs/types'
import { isRdfError, RdfError } from '../../support/errors.js'
import { MemoryStorage } from '../../storage/memory-storage.js'
import { PagedDraft } from '../../storage/paged/draft.js'
import { scanQuads } from '../../storage/quads/quad-scan.js'
import { ANY, DEFAULT_GRAPH_ID, type Snapshot, type TermId } from '../../storage/snapshot.js'
import type { DatasetDescription } from '../options.js'
import type { QueryDataset, Session } from '../runtime/execution.js'
import { weightOf } from '../runtime/terms/term-table.js'
import { fetchQuads } from './fetch.js'
import { FEW_GRAPHS } from './graph-set.js'
import { DatasetView } from './view.js'

/** A quad in the indexes of a temporary store. */
const BYTES_PER_QUAD = 100

/** The dataset that FROM, USING or the options describe. With no description, the store's own. */
export async function openDataset(
  snapshot: Snapshot,
  description: DatasetDescription | undefined,
  session: Session,
): Promise<QueryDataset> {
  const source = mayFetch(description, session)
    ? await withMissingGraphs(snapshot, namesIn(description), session)
    : snapshot
  return arranged(source, description, session)
}

/** The same at once, unless it has many graphs, or some may have to be fetched. */
export function openSmallDataset(
  snapshot: Snapshot,
  description: DatasetDescription | undefined,
  session: Session,
): QueryDataset | undefined {
  if (mayFetch(description, session) || namesIn(description).length > FEW_GRAPHS) return undefined
  return arranged(snapshot, description, session)
}

function mayFetch(description: DatasetDescription | undefined, { options }: Session): boolean {
  return description !== undefined && !!options.remote?.allow?.length
}

function namesIn(description: DatasetDescription | undefined): RDF.NamedNode[] {
  return description ? description.defaultGraphs.concat(description.namedGraphs) : []
}

function arranged(
  source: QueryDataset,
  description: DatasetDescription | undefined,
  session: Session,
): QueryDataset {
  if (description === undefined) {
    const isUnion = session.options.unionDefaultGraph && source.count(ANY, ANY, ANY, ANY) > 0
    return isUnion ? unionOf(source) : source
  }
  const names = namesIn(description)
  const merged = graphIds(source, description.defaultGraphs)
  const named = graphIds(source, description.namedGraphs)
  if (merged.length + named.length < names.length) warnOfMissingGraphs(source, names, session)
  return new DatasetView(source, { merged, named })
}

/** Data that is all in one graph needs no merging. */
function unionOf(snapshot: QueryDataset): QueryDataset {
  const [first, second] = snapshot.graphs()
  const isOneGraph = second === undefined && snapshot.count(ANY, ANY, ANY, DEFAULT_GRAPH_ID) === 0
  return new DatasetView(snapshot, { merged: isOneGraph ? [first] : 'all', named: 'all' })
}

function warnOfMissingGraphs(
  dataset: QueryDataset,
  names: readonly RDF.NamedNode[],
  { options }: Session,
): void {
  const missing = names.filter(name => graphIds(dataset, [name]).length === 0)
  const others = missing.length > 1 ? `, like ${missing.length - 1} more` : ''
  const message = `FROM or USING <${missing[0].value}> names no graph, and is read as empty${others}`
  options.onWarning?.(new RdfError('NOT_FOUND', message))
}

/** The ids of those of the graphs that exist. */
export function graphIds(dataset: QueryDataset, names: readonly RDF.NamedNode[]): TermId[] {
  const ids = names.map(name => dataset.dictionary.idOf(name))
  return ids.filter(id => id !== ANY && dataset.hasGraph(id))
}

/**
 * Fetches the graphs that the store lacks, where the policy allows. They go into a store that lasts
 * as long as the query, with copies of the other graphs, so that all share one dictionary.
 */
async function withMissingGraphs(
  snapshot: Snapshot,
  names: readonly RDF.NamedNode[],
  session: Session,
): Promise<QueryDataset> {
  const distinct = [...new Map(names.map(name => [name.value, name])).values()]
  const storage = new MemoryStorage()
  let draft: PagedDraft | undefined
  for (const name of distinct.filter(each => graphIds(snapshot, [each]).length === 0)) {
    const quads = await fetchIfAllowed(name, session)
    if (quads === undefined) continue
    draft ??= await PagedDraft.begin(storage)
    await addGraph(draft, name, quads, session)
  }
  if (draft === undefined) return snapshot
  for (const graph of graphIds(snapshot, distinct)) await copyGraph(snapshot, graph, draft, session)
  await session.clock.within(signal => draft.commit(signal))
  return storage.snapshot()
}

async function fetchIfAllowed(
  name: RDF.NamedNode,
  session: Session,
): Promise<RDF.Quad[] | undefined> {
  try {
    return await fetchQuads(name, session)
  } catch (error) {
    if (isRdfError(error, 'REMOTE_NOT_ALLOWED')) return undefined
    throw error
  }
}

async function addGraph(
  draft: PagedDraft,
  name: RDF.NamedNode,
  quads: readonly RDF.Quad[],
  { clock }: Session,
): Promise<void> {
  const graph = draft.intern(name)
  draft.createGraph(graph)
  for (const { subject, predicate, object } of quads) {
    draft.add(draft.intern(subject), draft.intern(predicate), draft.intern(object), graph)
    if (clock.due) await clock.pause()
  }
}

async function copyGraph(
  snapshot: Snapshot,
  graph: TermId,
  draft: PagedDraft,
  { clock, memory }: Session,
): Promise<void> {
  const copy = (id: TermId): TermId => draft.intern(snapshot.dictionary.term(id))
  const target = copy(graph)
  draft.createGraph(target)
  const runs = scanQuads(snapshot, [ANY, ANY, ANY, graph], (subject, predicate, object) => {
    memory.charge(BYTES_PER_QUAD + weightOf(snapshot.dictionary.term(object)) / 4)
    draft.add(copy(subject), copy(predicate), copy(object), target)
  })
  while (!runs.next().done) if (clock.due) await clock.pause()
}
