/** The four query forms (Query §16), as plans whose rows become terms only at the very end. */
import type * as RDF from '@rdfjs/types'
import type { Row } from '../../model/solutions.js'
import type { StoredRows } from '../../model/stored-rows.js'
import { DEFAULT_GRAPH, Quad } from '../../model/terms.js'
import type { Work } from '../../support/work.js'
import type { ConstructQuery, DescribeQuery, Query, SelectQuery } from '../algebra/algebra.js'
import { constructsNamedGraphs } from '../algebra/traverse.js'
import { newRows } from '../operators/distinct.js'
import { hasRows } from '../operators/join/exists.js'
import { Planner } from '../planner/planner.js'
import {
  columnsOf,
  type Flow,
  idAt,
  isWait,
  type Operand,
  type Slot,
  slotsOf,
  UNIT,
} from '../runtime/batch.js'
import type { Execution } from '../runtime/execution.js'
import type { Pipeline } from '../runtime/pipeline.js'
import { outermostScope } from '../runtime/step.js'
import { TupleSet } from '../runtime/tables/tuple-set.js'
import { IdTable } from '../runtime/tables/tuple-table.js'
import { decode, type Portions, readRow } from './decoder.js'
import { describe } from './describe.js'
import { asIdRows } from './id-rows.js'
import { QUAD_SLOTS, Template } from './template.js'

export interface Plan<Item> {
  readonly pipeline: Pipeline
  readonly portions: Portions<Item>
}

interface IdPlan {
  readonly pipeline: Pipeline
  readonly flow: Flow
}

const TRIPLE_SLOTS = [0, 1, 2]

export function planQuery(query: Query, execution: Execution): Work<Plan<unknown>> {
  if (query.type === 'select') return planSelect(query, execution)
  return query.type === 'ask' ? planAsk(query, execution) : planGraph(query, execution)
}

export function* planSelect(query: SelectQuery, execution: Execution): Work<Plan<Row>> {
  const { pipeline, flow } = yield* planColumns(query, execution)
  return { pipeline, portions: decode(flow, execution, readRow) }
}

export function* planStoredRows(query: SelectQuery, execution: Execution): Work<Plan<StoredRows>> {
  const { pipeline, flow } = yield* planColumns(query, execution)
  return { pipeline, portions: asIdRows(flow, execution) }
}

/** Its batches have one column for each of the query's variables, in their order. */
function* planColumns(query: SelectQuery, execution: Execution): Work<IdPlan> {
  const planner = new Planner(execution)
  const operands = query.variables.map(variable => planner.variables.operand(variable))
  const pipeline = yield* planner.plan(query.pattern, slotsOf(operands), 'output')
  return { pipeline, flow: selected(start(pipeline, execution), operands) }
}

function* selected(flow: Flow, operands: readonly Operand[]): Flow {
  for (const item of flow) {
    if (isWait(item)) {
      yield item
      continue
    }
    const { length } = item
    const columns = operands.map(({ slot, id }) =>
      slot === undefined ? new Uint32Array(length).fill(id) : item.columns[slot],
    )
    yield { length, columns }
  }
}

/** Gives one item, the answer. */
export function* planAsk(query: Query, execution: Execution): Work<Plan<boolean>> {
  const pipeline = yield* new Planner(execution).plan(query.pattern, [], 'set')
  return { pipeline, portions: answer(start(pipeline, execution)) }
}

function* answer(solutions: Flow): Portions<boolean> {
  yield { items: [yield* hasRows(solutions)], bytes: 0 }
}

export function* planGraph(
  query: ConstructQuery | DescribeQuery,
  execution: Execution,
): Work<Plan<RDF.Quad>> {
  const { pipeline, flow } =
    query.type === 'construct'
      ? yield* planConstruct(query, execution)
      : yield* planDescribe(query, execution)
  const hasGraphs = constructsNamedGraphs(query)
  const portions = decode(flow, execution, (batch, row, decoder) => {
    const subject = decoder.term(idAt(batch, 0, row)) as RDF.Quad_Subject
    const predicate = decoder.term(idAt(batch, 1, row)) as RDF.NamedNode
    const object = decoder.term(idAt(batch, 2, row)) as RDF.Quad_Object
    const graph = hasGraphs ? decoder.term(idAt(batch, 3, row)) : DEFAULT_GRAPH
    return new Quad(subject, predicate, object, graph as RDF.Quad_Graph)
  })
  return { pipeline, portions }
}

/** Gives distinct triples, in the first three columns. A template with GRAPH fills the fourth. */
function* planConstruct(query: ConstructQuery, execution: Execution): Work<IdPlan> {
  const planner = new Planner(execution)
  const template = new Template(query.template, planner.variables, execution.terms)
  const pipeline = yield* planner.plan(
    query.pattern,
    template.slots,
    template.hasBlankNodes ? 'multiset' : 'set',
  )
  const slots = constructsNamedGraphs(query) ? QUAD_SLOTS : TRIPLE_SLOTS
  return { pipeline, flow: constructed(pipeline, template, slots, execution) }
}

function* constructed(
  pipeline: Pipeline,
  template: Template,
  slots: readonly Slot[],
  execution: Execution,
): Flow {
  const seen = new TupleSet(slots.length, execution.memory)
  for (const item of start(pipeline, execution)) {
    if (isWait(item)) yield item
    else for (const quads of template.instantiate(item)) yield newRows(quads, slots, seen)
  }
}

function* planDescribe(query: DescribeQuery, execution: Execution): Work<IdPlan> {
  const planner = new Planner(execution)
  const operands = query.terms.map(term => planner.variables.operand(term))
  const pipeline = yield* planner.plan(query.pattern, slotsOf(operands), 'set')
  return { pipeline, flow: described(pipeline, operands, execution) }
}

function* described(pipeline: Pipeline, operands: readonly Operand[], execution: Execution): Flow {
  const slots = slotsOf(operands)
  const resources = new IdTable(execution.memory)
  const add = (id: number | undefined): void => void (id && resources.addId(id))
  for (const { id } of operands) add(id)
  for (const item of slots.length > 0 ? start(pipeline, execution) : []) {
    if (isWait(item)) yield item
    else for (const column of columnsOf(item, slots)) column.forEach(add)
  }
  yield* describe(resources, execution)
}

function start(pipeline: Pipeline, execution: Execution): Flow {
  return pipeline.run(UNIT, outermostScope(execution))
}
