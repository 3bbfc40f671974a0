import type { Test } from '../expressions/types.js'
import { type Batch, type Flow, selectRows, type Slot } from '../runtime/batch.js'
import { addAll, type Demand, type Scope, StreamingStep } from '../runtime/step.js'

export class Filter extends StreamingStep {
  readonly operator = 'filter'
  /** Whether the test needs the terms that it reads, and not only their ids. */
  decodes = false
  readonly #test: Test
  readonly #reads: Iterable<Slot>

  constructor(test: Test, reads: Iterable<Slot>) {
    super()
    this.#test = test
    this.#reads = reads
  }

  protected require(demand: Demand): void {
    addAll(demand.slots, this.#reads)
  }

  protected *push(batch: Batch, scope: Scope): Flow {
    const { clock, longCalls, terms } = scope.execution
    const test = this.#test
    const rows = new Uint32Array(batch.length)
    let count = 0
    if (this.decodes) terms.prefetch(batch, this.#reads)
    yield* longCalls.spread(batch.length, (from, to) => {
      let row = from
      for (; row < to && !clock.overdue; row++) if (test(batch, row)) rows[count++] = row
      return row
    })
    yield selectRows(batch, this.kept, rows, count)
  }
}
