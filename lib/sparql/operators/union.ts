import type { Batch, Flow, Slot } from '../runtime/batch.js'
import type { Pipeline } from '../runtime/pipeline.js'
import { addAll, type Demand, type Scope, StreamingStep } from '../runtime/step.js'

/** Sends each batch through every alternative. */
export class Union extends StreamingStep {
  readonly operator = 'union'
  override readonly branches: readonly Pipeline[]

  constructor(alternatives: readonly Pipeline[]) {
    super()
    this.branches = alternatives
  }

  protected require(demand: Demand): void {
    const slots = new Set<Slot>()
    let duplicates = demand.duplicates
    for (const branch of this.branches) {
      const branchDemand = { ...demand, slots: new Set(demand.slots) }
      branch.prune(branchDemand)
      addAll(slots, branchDemand.slots)
      duplicates ||= branchDemand.duplicates
    }
    demand.slots = slots
    demand.duplicates = duplicates
  }

  protected *push(batch: Batch, scope: Scope): Flow {
    for (const branch of this.branches) yield* branch.run(batch, scope)
  }
}
