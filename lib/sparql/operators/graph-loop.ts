import { shapeOf } from '../../storage/paged-snapshot.js'
import { ANY, DEFAULT_GRAPH_ID, type TermId } from '../../storage/snapshot.js'
import {
  type Batch,
  filterRows,
  type Flow,
  gatherColumns,
  idAt,
  isWait,
  type Operand,
  operandAt,
  presentSlots,
  type Slot,
  UNBOUND,
  withColumn,
} from '../runtime/batch.js'
import type { Pipeline } from '../runtime/pipeline.js'
import { type Demand, type Scope, StreamingStep } from '../runtime/step.js'

/** A pattern that is `subject predicate+ object`, which holds only in graphs that have a hop of it. */
export interface Hop {
  subject: Operand
  predicate: TermId
  object: Operand
}

/** Bounds the memory that sorting rows by graph takes. */
const MOST_PAIRS = 1 << 14

/** The rows of a batch by their id at `slot`, unbound included. */
export function* partitionBy(batch: Batch, slot: Slot): Generator<[TermId, Batch]> {
  const rowsById = new Map<TermId, number[]>()
  for (let row = 0; row < batch.length; row++) {
    const id = idAt(batch, slot, row)
    const rows = rowsById.get(id)
    if (rows) rows.push(row)
    else rowsById.set(id, [row])
  }
  yield* partsOf(batch, rowsById)
}

function* partsOf(batch: Batch, rowsById: Map<TermId, number[]>): Generator<[TermId, Batch]> {
  const slots = presentSlots(batch)
  for (const [id, rows] of rowsById) {
    const columns = gatherColumns(batch, slots, Uint32Array.from(rows), rows.length)
    yield [id, { length: rows.length, columns }]
  }
}

/**
 * `GRAPH ?g` as the specification has it (Query §18.6): the pattern is evaluated in one graph after
 * another, and only then is the variable bound. Plain triples need no loop; a scan binds it.
 */
export class GraphLoop extends StreamingStep {
  readonly operator = 'each graph'
  override readonly branches: readonly [Pipeline]
  readonly #name: Slot
  readonly #hop?: Hop

  constructor(pattern: Pipeline, name: Slot, hop?: Hop) {
    super()
    this.branches = [pattern]
    this.#name = name
    this.#hop = hop
  }

  protected require(demand: Demand): void {
    demand.slots.add(this.#name)
    this.branches[0].prune(demand)
    demand.slots.add(this.#name)
  }

  protected *push(input: Batch, scope: Scope): Flow {
    const { dataset, terms, clock } = scope.execution
    for (const [name, batch] of partitionBy(input, this.#name)) {
      if (name === UNBOUND && this.#hop) {
        yield* this.#inGraphsWith(this.#hop, batch, scope)
      } else if (name === UNBOUND) {
        for (const graph of dataset.graphs()) yield* this.#inGraph(graph, batch, scope)
      } else if (name !== DEFAULT_GRAPH_ID && name < terms.firstOwnId && dataset.hasGraph(name)) {
        yield* this.#inGraph(name, batch, scope)
      } else if (clock.due) {
        yield clock.pause()
      }
    }
  }

  /** Sends each row only to the graphs where its path can start, or else end. */
  *#inGraphsWith(hop: Hop, batch: Batch, scope: Scope): Flow {
    const { dataset, terms, clock } = scope.execution
    const { predicate } = hop
    const rowsByGraph = new Map<TermId, number[]>()
    let pairs = 0
    for (let row = 0; row < batch.length; row++) {
      const subject = operandAt(batch, hop.subject, row)
      const object = subject === UNBOUND ? operandAt(batch, hop.object, row) : ANY
      const isStored = Math.max(subject, predicate, object) < terms.firstOwnId
      const cursor = dataset.cursor(shapeOf(subject, predicate, object, ANY))
      if (isStored) cursor.seek(subject, predicate, object, ANY)
      while (isStored && cursor.next()) {
        for (let at = cursor.start; at < cursor.end; at++) {
          const rows = rowsByGraph.get(cursor.graphs[at])
          if (rows?.at(-1) === row) continue
          if (rows) rows.push(row)
          else rowsByGraph.set(cursor.graphs[at], [row])
          pairs++
        }
        if (clock.due) yield clock.pause()
      }
      if (pairs < MOST_PAIRS && row < batch.length - 1) continue
      for (const [graph, part] of partsOf(batch, rowsByGraph)) {
        yield* this.#inGraph(graph, part, scope)
      }
      rowsByGraph.clear()
      pairs = 0
    }
  }

  *#inGraph(graph: TermId, batch: Batch, outer: Scope): Flow {
    const name = this.#name
    const scope = { ...outer, graph, memory: outer.memory.part() }
    try {
      for (const item of this.branches[0].run(batch, scope)) {
        if (isWait(item)) {
          yield item
          continue
        }
        const fitting = filterRows(item, this.kept, row => {
          const bound = idAt(item, name, row)
          return bound === UNBOUND || bound === graph
        })
        yield withColumn(fitting, name, new Uint32Array(fitting.length).fill(graph))
      }
    } finally {
      scope.memory.release()
    }
  }
}
