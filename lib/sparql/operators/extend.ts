import type { Identifier, Identify } from '../expressions/types.js'
import { type Batch, type Flow, type Slot } from '../runtime/batch.js'
import { type Demand, type Scope, StreamingStep } from '../runtime/step.js'

export interface Binding {
  /** Unbound in the input. */
  slot: Slot
  identifier: Identifier
  reads: Iterable<Slot>
  /** Whether it only gives a variable another name, as SELECT does with an aggregate. */
  copies: boolean
}

/** BIND. It works row by row, because BNODE gives one node for one label within a solution. */
export class Extend extends StreamingStep {
  readonly operator = 'extend'
  readonly #bindings: readonly Binding[]
  readonly #needed: { slot: Slot; identify: Identify }[] = []

  constructor(bindings: readonly Binding[]) {
    super()
    this.#bindings = bindings
  }

  protected require(demand: Demand, uncomparedLater: ReadonlySet<Slot>): void {
    const uncompared = (demand.uncompared = new Set(uncomparedLater))
    for (const { slot, identifier, reads, copies } of this.#bindings.toReversed()) {
      if (!demand.slots.delete(slot)) continue
      const compared = !uncompared.delete(slot)
      this.#needed.push({ slot, identify: identifier(compared) })
      for (const read of reads) {
        if (compared || !copies) uncompared.delete(read)
        else if (!demand.slots.has(read)) uncompared.add(read)
        demand.slots.add(read)
      }
    }
    this.#needed.reverse()
  }

  protected *push(input: Batch, scope: Scope): Flow {
    const { terms, clock, longCalls } = scope.execution
    const { loans } = terms
    const bindings = this.#needed
    const columns = input.columns.slice()
    const batch = { length: input.length, columns }
    const targets = bindings.map(({ slot }) => (columns[slot] = new Uint32Array(input.length)))
    yield* longCalls.spread(batch.length, (from, to) => {
      let row = from
      for (; row < to && !clock.overdue; row++) {
        for (let at = 0; at < bindings.length; at++) {
          targets[at][row] = bindings[at].identify(batch, row)
        }
      }
      return row
    })
    yield batch
    terms.reclaim(loans)
  }
}
