import type * as RDF from '@rdfjs/types'
import type { Row } from '../../model/solutions.js'
import {
  type Batch,
  BATCH_ROWS,
  type Column,
  type Flow,
  type Slot,
  UNBOUND,
} from '../runtime/batch.js'
import type { Execution } from '../runtime/execution.js'
import { type Demand, type Scope, StreamingStep } from '../runtime/step.js'

/** Rows of terms as batches. A column without a slot is left out. */
export function* encodeRows(
  rows: readonly Row[],
  slots: readonly (Slot | undefined)[],
  { terms, clock }: Execution,
): Flow {
  const idOf = (term: RDF.Term | undefined): number => (term ? terms.idOf(term) : UNBOUND)
  for (let start = 0; start < rows.length; start += BATCH_ROWS) {
    const length = Math.min(BATCH_ROWS, rows.length - start)
    const columns: Column[] = []
    for (const [at, slot] of slots.entries()) {
      if (slot === undefined) continue
      const column = (columns[slot] = new Uint32Array(length))
      for (let row = 0; row < length; row++) column[row] = idOf(rows[start + row][at])
      if (clock.due) yield clock.pause()
    }
    yield { length, columns }
  }
}

/** Starts a pipeline with the rows of a VALUES block. */
export class Values extends StreamingStep {
  readonly operator = 'values'
  readonly #rows: readonly Row[]
  readonly #slots: readonly (Slot | undefined)[]

  constructor(rows: readonly Row[], slots: readonly (Slot | undefined)[]) {
    super()
    this.#rows = rows
    this.#slots = slots
  }

  protected require(demand: Demand): void {
    demand.slots.clear()
  }

  protected push(_unit: Batch, scope: Scope): Flow {
    return encodeRows(this.#rows, this.#slots, scope.execution)
  }
}
