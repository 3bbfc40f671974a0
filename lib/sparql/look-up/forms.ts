/**
 * Answers a small request without a plan. Most ask about one resource, and planning them takes
 * longer than the few seeks that answer them. So a request is first tried on plain lists of rows,
 * and goes to the planner as soon as it turns out not to be small, or to need more than is here.
 */
import type * as RDF from '@rdfjs/types'
import { fromTerm } from '../../model/factory.js'
import { QuadStream } from '../../model/quad-stream.js'
import { type Row, Solutions } from '../../model/solutions.js'
import { ANY, DEFAULT_GRAPH_ID, type Snapshot } from '../../storage/snapshot.js'
import { addNew } from '../../support/add-new.js'
import type { DescribeQuery, Modify, QuadPattern, Query, SelectQuery } from '../algebra/algebra.js'
import { quadPattern } from '../algebra/build.js'
import { constructsNamedGraphs } from '../algebra/traverse.js'
import { Omissions } from '../checks/omissions.js'
import { openSmallDataset } from '../dataset/open.js'
import type { QueryOptions, QueryResult } from '../options.js'
import { Template } from '../results/template.js'
import type { Session } from '../runtime/execution.js'
import { Attempt, batchOf, type Ids } from './attempt.js'
import { Solver } from './solver.js'
import { idIn, storedOperand } from './triples.js'

/** The answer to a query, or nothing if it needs a plan. */
export function lookUp(
  snapshot: Snapshot,
  query: Query,
  session: Session,
): QueryResult | undefined {
  if (needsPlan(session.options)) return undefined
  const dataset = openSmallDataset(snapshot, session.options.dataset ?? query.dataset, session)
  if (dataset === undefined) return undefined
  const attempt = new Attempt(dataset, session, query.baseIRI)
  if (query.type === 'ask')
    return attempt.end(new Solver(attempt).solve(query.pattern, 1).length > 0)
  if (query.type === 'select') {
    const rows = attempt.end(select(attempt, query))
    const names = query.variables.map(({ value }) => value)
    return rows && Solutions.ofRows(names, rows)
  }
  const solutions = new Solver(attempt).solve(query.pattern)
  const quads = attempt.end(
    query.type === 'construct'
      ? instantiate(attempt, query.template, solutions)
      : describe(attempt, query, solutions),
  )
  const hasNamedGraphs = (): boolean => constructsNamedGraphs(query)
  const traits = { replayable: true, prefixes: { ...query.prefixes }, hasNamedGraphs }
  return quads && new QuadStream(() => (quads.length > 0 ? [quads as RDF.Quad[]] : []), traits)
}

/** The quads that DELETE/INSERT stands for, or nothing if it needs a plan. */
export function lookUpChanges(
  snapshot: Snapshot,
  operation: Modify,
  session: Session,
): { deletions: QuadPattern[]; insertions: QuadPattern[] } | undefined {
  const { options } = session
  const choosesGraphs = operation.using ?? operation.with ?? options.dataset
  if (needsPlan(options) || choosesGraphs || options.unionDefaultGraph) return undefined
  const attempt = new Attempt(snapshot, session, operation.baseIRI)
  const solutions = new Solver(attempt).solve(operation.pattern)
  const deletions = instantiate(attempt, operation.delete, solutions)
  const insertions = instantiate(attempt, operation.insert, solutions)
  if (!attempt.hasGivenUp && solutions.length > 0) {
    const omissions = new Omissions(operation, attempt, attempt.execution)
    omissions.check(batchOf(solutions, omissions.slots))
  }
  return attempt.end({ deletions, insertions })
}

function needsPlan(options: QueryOptions): boolean {
  return options.alwaysPlan === true || options.optimize === false
}

function select(attempt: Attempt, { pattern, variables }: SelectQuery): Row[] {
  // Reading the variables below is all that the outermost projection has to do.
  const solutions = new Solver(attempt).solve(pattern.type === 'project' ? pattern.input : pattern)
  if (!attempt.spend(variables.length)) return []
  const columns = variables.map(variable => attempt.resolve(variable))
  const rows: Row[] = []
  for (const ids of solutions) {
    const row: (RDF.Term | undefined)[] = []
    for (const column of columns) {
      if (typeof column !== 'number') row.push(fromTerm(column))
      else row.push(ids[column] === undefined ? undefined : attempt.decode(ids[column]))
    }
    rows.push(row)
  }
  return rows
}

/** The distinct quads of a template. */
function instantiate(
  attempt: Attempt,
  patterns: readonly QuadPattern[],
  solutions: readonly Ids[],
): QuadPattern[] {
  if (patterns.length === 0 || !attempt.spend(patterns.length * (solutions.length + 1))) return []
  const template = new Template(patterns, attempt, attempt.execution.terms)
  const batch = batchOf(solutions, template.slots)
  const seen = new Set<string>()
  const quads: QuadPattern[] = []
  for (let row = 0; row < batch.length; row++) {
    template.forEachQuad(batch, row, (subject, predicate, object, graph) => {
      if (!addNew(seen, `${subject} ${predicate} ${object} ${graph}`)) return
      const [s, p, o, g] = [subject, predicate, object, graph].map(id => attempt.decode(id))
      quads.push(quadPattern(s, p, o, g))
    })
  }
  return quads
}

/** The triples about each resource, and about the blank nodes that those lead to. */
function describe(attempt: Attempt, { terms }: DescribeQuery, solutions: Ids[]): QuadPattern[] {
  if (!attempt.spend(terms.length * (solutions.length + 1))) return []
  const resources = new Set<number>()
  for (const term of terms) {
    const operand = storedOperand(attempt, term)
    for (const row of operand.slot === undefined ? [[]] : solutions)
      resources.add(idIn(row, operand))
  }
  resources.delete(ANY)

  const quads: QuadPattern[] = []
  for (const resource of resources) {
    const cursor = attempt.seek(resource, ANY, ANY, DEFAULT_GRAPH_ID)
    while (attempt.next(cursor)) {
      if (!attempt.spend(cursor.end - cursor.start)) return []
      for (let at = cursor.start; at < cursor.end; at++) {
        const object = attempt.decode(cursor.objects[at])
        if (object.termType === 'BlankNode') resources.add(cursor.objects[at])
        quads.push(
          quadPattern(attempt.decode(resource), attempt.decode(cursor.predicates[at]), object),
        )
      }
    }
  }
  return quads
}
