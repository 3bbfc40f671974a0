import type * as RDF from '@rdfjs/types'
import type { BatchSource } from '../support/batches.js'
import { RdfError } from '../support/errors.js'
import { prefixesOption } from '../model/prefixes.js'
import { QuadStream } from '../model/quad-stream.js'
import { Solutions } from '../model/solutions.js'
import type { Draft, Snapshot } from '../storage/snapshot.js'
import { requestWarnings, withoutRepeats } from '../support/warnings.js'
import { finish, type Work } from '../support/work.js'
import type { Query } from './algebra/algebra.js'
import { constructsNamedGraphs } from './algebra/traverse.js'
import { checkQueryOptions } from './check-options.js'
import { checkRequest } from './checks/check-request.js'
import { openDataset } from './dataset/open.js'
import { lookUp } from './look-up/forms.js'
import type { PlanNode, QueryOptions, QueryResult } from './options.js'
import { describePipeline } from './planner/explain.js'
import {
  type Plan,
  planAsk,
  planGraph,
  planQuery,
  planSelect,
  planStoredRows,
} from './results/forms.js'
import { Run, sourceOf } from './results/run.js'
import { type Execution, type Session, startExecution, startSession } from './runtime/execution.js'
import { parseQuery, parseUpdate } from './syntax/parse.js'
import { Updater } from './update/updater.js'

/**
 * Runs a query on a snapshot, which it releases. A long result that is read more than once is
 * evaluated again on a snapshot from `takeAgain`, which must hold the same data.
 */
export async function runQuery(
  snapshot: Snapshot,
  text: string,
  options: QueryOptions,
  takeAgain: () => Snapshot,
): Promise<QueryResult> {
  const { query, session } = await openQuery(snapshot, text, options)
  const found = await releasingOnError(snapshot, () => lookUp(snapshot, query, session), session)
  if (found === undefined) return runPlanned(snapshot, query, session, takeAgain)
  snapshot.release()
  session.memory.close()
  return found
}

async function runPlanned(
  snapshot: Snapshot,
  query: Query,
  session: Session,
  takeAgain: () => Snapshot,
): Promise<QueryResult> {
  const { version } = snapshot

  const source = async <Item>(plan: Planning<Item>): Promise<BatchSource<Item>> => {
    const first = await startRun(snapshot, query, session, plan)
    return sourceOf(first.run, async () => {
      const fresh = sameData(takeAgain(), version)
      return (await startRun(fresh, query, startSession(session.options, session.now), plan)).run
    })
  }

  if (query.type === 'select') {
    const names = query.variables.map(({ value }) => value)
    if (session.options.isTransient) {
      return Solutions.fromStored(names, await source(each => planStoredRows(query, each)))
    }
    const rows = await source(execution => planSelect(query, execution))
    return Solutions.fromRows(names, rows, { replayable: true, holdsSnapshot: true })
  }
  if (query.type === 'ask') {
    const { run } = await startRun(snapshot, query, session, each => planAsk(query, each))
    const [[answer]] = await run.take(Infinity)
    return answer
  }
  const quads = await source<RDF.Quad>(execution => planGraph(query, execution))
  const prefixes = { ...query.prefixes }
  const hasNamedGraphs = (): boolean => constructsNamedGraphs(query)
  return new QuadStream(quads, { replayable: true, prefixes, hasNamedGraphs })
}

/** Runs a query to its end, and gives its plan. It releases the snapshot. */
export async function explainQuery(
  snapshot: Snapshot,
  text: string,
  options: QueryOptions,
): Promise<PlanNode> {
  const { query, session } = await openQuery(snapshot, text, options)
  const { run, plan } = await startRun(snapshot, query, session, each => planQuery(query, each))
  while (run.isOpen) await run.take(1)
  const prefixes = { ...prefixesOption(options.prefixes), ...query.prefixes }
  return describePipeline(query.type, plan.pipeline.steps, prefixes)
}

/** Applies an update request to a draft. If this fails, the draft must not be committed. */
export async function runUpdate(draft: Draft, text: string, options: QueryOptions): Promise<void> {
  const session = openSession(options)
  const update = await parseUpdate(text, options)
  await checkRequest(update, session.options, session)
  const { operations, baseIRI } = update
  const updater = new Updater(draft, session, baseIRI)
  try {
    for (const operation of operations) {
      session.clock.check()
      if (session.clock.overdue) await session.clock.pause()
      await updater.apply(operation)
    }
  } finally {
    session.memory.close()
  }
}

type Planning<Item> = (execution: Execution) => Work<Plan<Item>>

function openSession(options: QueryOptions): Session {
  checkQueryOptions(options)
  const onWarning = withoutRepeats(options.onWarning ?? requestWarnings())
  return startSession(Object.assign({}, options, { onWarning }))
}

function openQuery(
  snapshot: Snapshot,
  text: string,
  options: QueryOptions,
): Promise<{ query: Query; session: Session }> {
  return releasingOnError(snapshot, async () => {
    const session = openSession(options)
    const query = await parseQuery(text, options)
    await checkRequest(query, session.options, session)
    session.clock.check()
    return { query, session }
  })
}

function startRun<Item>(
  snapshot: Snapshot,
  query: Query,
  session: Session,
  planning: Planning<Item>,
): Promise<{ run: Run<Item>; plan: Plan<Item> }> {
  return releasingOnError(
    snapshot,
    async () => {
      const dataset = await openDataset(snapshot, session.options.dataset ?? query.dataset, session)
      const plan = await finish(planning(startExecution(session, dataset, query.baseIRI)))
      return {
        run: new Run(plan.portions, session, releaserOf(snapshot, query, session.options)),
        plan,
      }
    },
    session,
  )
}

function releaserOf(
  snapshot: Snapshot,
  query: Query,
  { isTransient, memory }: QueryOptions,
): () => void {
  const release = (): void => snapshot.release()
  return isTransient && memory && query.type === 'select' ? () => memory.onEnd(release) : release
}

async function releasingOnError<Result>(
  snapshot: Snapshot,
  work: () => Result | Promise<Result>,
  session?: Session,
): Promise<Result> {
  try {
    return await work()
  } catch (error) {
    snapshot.release()
    session?.memory.close()
    throw error
  }
}

function sameData(snapshot: Snapshot, version: string): Snapshot {
  if (snapshot.version === version) return snapshot
  snapshot.release()
  const advice = 'Keep its items with toArray(), or run the query again'
  throw new RdfError(
    'SOURCE_CONSUMED',
    `This long result has been read, and the data has changed since. ${advice}`,
  )
}
