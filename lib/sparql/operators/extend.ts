import type { Identify } from '../expressions/types.js'
import { type Batch, type Flow, type Slot } from '../runtime/batch.js'
import { addAll, type Demand, type Scope, StreamingStep } from '../runtime/step.js'

export interface Binding {
  /** Unbound in the input. */
  slot: Slot
  identify: Identify
  reads: Iterable<Slot>
}

/** BIND. It works row by row, because BNODE gives one node for one label within a solution. */
export class Extend extends StreamingStep {
  readonly operator = 'extend'
  #bindings: readonly Binding[]

  constructor(bindings: readonly Binding[]) {
    super()
    this.#bindings = bindings
  }

  protected require(demand: Demand): void {
    const needed = this.#bindings.toReversed().filter(({ slot, reads }) => {
      if (!demand.slots.delete(slot)) return false
      addAll(demand.slots, reads)
      return true
    })
    this.#bindings = needed.reverse()
  }

  protected *push(input: Batch, scope: Scope): Flow {
    const bindings = this.#bindings
    const columns = input.columns.slice()
    const batch = { length: input.length, columns }
    const targets = bindings.map(({ slot }) => (columns[slot] = new Uint32Array(input.length)))
    yield* scope.execution.clock.spread(batch.length, (from, to) => {
      for (let row = from; row < to; row++) {
        for (let at = 0; at < bindings.length; at++) {
          targets[at][row] = bindings[at].identify(batch, row)
        }
      }
    })
    yield batch
  }
}
