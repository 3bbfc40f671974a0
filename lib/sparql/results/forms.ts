/** The four query forms (Query §16), as plans whose rows become terms only at the very end. */
import type * as RDF from '@rdfjs/types'
import type { Row } from '../../model/solutions.js'
import { Quad } from '../../model/terms.js'
import type { ConstructQuery, DescribeQuery, Query, SelectQuery } from '../algebra.js'
import { newRows } from '../operators/distinct.js'
import { hasRows } from '../operators/exists.js'
import { Planner } from '../planner/planner.js'
import { type Batch, columnsOf, type Flow, isWait } from '../runtime/batch.js'
import { operandAt, sliceRows, slotsOf, UNBOUND, UNIT, type Wait } from '../runtime/batch.js'
import { type Execution, outermostScope } from '../runtime/execution.js'
import type { Pipeline } from '../runtime/pipeline.js'
import { IdTable, TupleTable } from '../runtime/tuple-table.js'
import { describe } from './describe.js'
import { Template } from './template.js'

/** A result in arrays, with the waits in between. */
export type Items<Item> = Generator<Item[] | Wait, void, void>

export interface Plan<Item> {
  readonly pipeline: Pipeline
  readonly items: Items<Item>
}

/** Decoding a row costs far more than joining it, so it is done in smaller portions. */
const ROWS_PER_PORTION = 512
const TRIPLE_SLOTS = [0, 1, 2]

export function planQuery(query: Query, execution: Execution): Plan<unknown> {
  if (query.type === 'select') return planSelect(query, execution)
  return query.type === 'ask' ? planAsk(query, execution) : planGraph(query, execution)
}

export function planSelect(query: SelectQuery, execution: Execution): Plan<Row> {
  const { terms } = execution
  const planner = new Planner(execution)
  const operands = query.variables.map(variable => planner.variables.operand(variable))
  const pipeline = planner.plan(query.pattern, slotsOf(operands), true)
  const items = decode(start(pipeline, execution), execution, batch => {
    const rows: Row[] = []
    for (let row = 0; row < batch.length; row++) {
      const cells = new Array<RDF.Term | undefined>(operands.length)
      for (let at = 0; at < operands.length; at++) {
        const id = operandAt(batch, operands[at], row)
        cells[at] = id === UNBOUND ? undefined : terms.term(id)
      }
      rows.push(cells)
    }
    return rows
  })
  return { pipeline, items }
}

/** Gives one item, the answer. */
export function planAsk(query: Query, execution: Execution): Plan<boolean> {
  const pipeline = new Planner(execution).plan(query.pattern, [], false)
  function* items(): Items<boolean> {
    yield [yield* hasRows(start(pipeline, execution))]
  }
  return { pipeline, items: items() }
}

export function planGraph(
  query: ConstructQuery | DescribeQuery,
  execution: Execution,
): Plan<RDF.Quad> {
  const { terms } = execution
  const { pipeline, triples } =
    query.type === 'construct' ? planConstruct(query, execution) : planDescribe(query, execution)
  const items = decode(triples, execution, batch => {
    const [subjects, predicates, objects] = columnsOf(batch, TRIPLE_SLOTS)
    const quads: RDF.Quad[] = []
    for (let row = 0; row < batch.length; row++) {
      const subject = terms.term(subjects[row]) as RDF.Quad_Subject
      const predicate = terms.term(predicates[row]) as RDF.NamedNode
      quads.push(new Quad(subject, predicate, terms.term(objects[row]) as RDF.Quad_Object))
    }
    return quads
  })
  return { pipeline, items }
}

interface GraphPlan {
  pipeline: Pipeline
  /** Distinct triples, in the first three columns. */
  triples: Flow
}

function planConstruct(query: ConstructQuery, execution: Execution): GraphPlan {
  const planner = new Planner(execution)
  const template = new Template(query.template, planner.variables, execution.terms)
  const pipeline = planner.plan(query.pattern, template.slots, template.hasBlankNodes)
  function* triples(): Flow {
    const seen = new TupleTable(TRIPLE_SLOTS.length, execution.memory)
    for (const item of start(pipeline, execution)) {
      if (isWait(item)) {
        yield item
        continue
      }
      for (const quads of template.instantiate(item)) yield newRows(quads, TRIPLE_SLOTS, seen)
    }
  }
  return { pipeline, triples: triples() }
}

function planDescribe(query: DescribeQuery, execution: Execution): GraphPlan {
  const planner = new Planner(execution)
  const operands = query.terms.map(term => planner.variables.operand(term))
  const slots = slotsOf(operands)
  const pipeline = planner.plan(query.pattern, slots, false)
  function* triples(): Flow {
    const resources = new IdTable(execution.memory)
    const add = (id: number | undefined): void => void (id && resources.addId(id))
    for (const { id } of operands) add(id)
    for (const item of slots.length > 0 ? start(pipeline, execution) : []) {
      if (isWait(item)) yield item
      else for (const column of columnsOf(item, slots)) column.forEach(add)
    }
    yield* describe(resources, execution)
  }
  return { pipeline, triples: triples() }
}

function start(pipeline: Pipeline, execution: Execution): Flow {
  return pipeline.run(UNIT, outermostScope(execution))
}

function* decode<Item>(
  flow: Flow,
  { clock }: Execution,
  read: (batch: Batch) => Item[],
): Items<Item> {
  for (const item of flow) {
    if (isWait(item)) {
      yield item
      continue
    }
    if (clock.due) yield clock.pause()
    for (let from = 0; from < item.length; from += ROWS_PER_PORTION) {
      yield read(sliceRows(item, from, Math.min(from + ROWS_PER_PORTION, item.length)))
      if (clock.due) yield clock.pause()
    }
  }
}
