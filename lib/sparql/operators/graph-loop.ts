import { DEFAULT_GRAPH_ID, type TermId } from '../../storage/snapshot.js'
import {
  type Batch,
  filterRows,
  type Flow,
  gatherColumns,
  idAt,
  isWait,
  presentSlots,
  type Slot,
  UNBOUND,
  withColumn,
} from '../runtime/batch.js'
import type { Pipeline } from '../runtime/pipeline.js'
import { type Demand, type Scope, StreamingStep } from '../runtime/step.js'

/** The rows of a batch by their id at `slot`, unbound included. */
export function* partitionBy(batch: Batch, slot: Slot): Generator<[TermId, Batch]> {
  const rowsById = new Map<TermId, number[]>()
  for (let row = 0; row < batch.length; row++) {
    const id = idAt(batch, slot, row)
    const rows = rowsById.get(id)
    if (rows) rows.push(row)
    else rowsById.set(id, [row])
  }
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

  constructor(pattern: Pipeline, name: Slot) {
    super()
    this.branches = [pattern]
    this.#name = name
  }

  protected require(demand: Demand): void {
    demand.slots.add(this.#name)
    this.branches[0].prune(demand)
    demand.slots.add(this.#name)
  }

  protected *push(input: Batch, scope: Scope): Flow {
    const { dataset, terms, clock } = scope.execution
    for (const [name, batch] of partitionBy(input, this.#name)) {
      if (name === UNBOUND) {
        for (const graph of dataset.graphs()) yield* this.#inGraph(graph, batch, scope)
      } else if (name !== DEFAULT_GRAPH_ID && name < terms.firstOwnId && dataset.hasGraph(name)) {
        yield* this.#inGraph(name, batch, scope)
      } else if (clock.due) {
        yield clock.pause()
      }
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
