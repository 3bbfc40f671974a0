import type { TermId } from '../../storage/snapshot.js'
import {
  type Batch,
  type Flow,
  gatherColumns,
  idAt,
  presentSlots,
  type Slot,
} from '../runtime/batch.js'
import type { Pipeline } from '../runtime/pipeline.js'
import { type Demand, type Scope, StreamingStep } from '../runtime/step.js'

/**
 * `GRAPH ?g` as the specification has it (Query §18.6): the pattern is evaluated in one graph after
 * another. Most patterns need no loop, and take the graph from a column. `GraphNames` comes first.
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
    this.branches[0].prune(demand)
    demand.slots.add(this.#name)
  }

  protected *push(input: Batch, outer: Scope): Flow {
    for (const [graph, batch] of partitionBy(input, this.#name)) {
      const scope = { ...outer, graph, memory: outer.memory.part() }
      try {
        yield* this.branches[0].run(batch, scope)
      } finally {
        scope.memory.release()
      }
    }
  }
}

/** The rows of a batch by their id at `slot`. */
function* partitionBy(batch: Batch, slot: Slot): Generator<[TermId, Batch]> {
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
