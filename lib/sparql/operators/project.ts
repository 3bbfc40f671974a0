import { type Batch, type Flow, projectColumns, type Slot } from '../runtime/batch.js'
import { type Demand, StreamingStep } from '../runtime/step.js'

/** Hides the other variables, whose slots can then serve variables of the same name outside. */
export class Project extends StreamingStep {
  readonly operator = 'project'
  readonly #slots: readonly Slot[]

  constructor(slots: readonly Slot[]) {
    super()
    this.#slots = slots
  }

  protected require(demand: Demand, uncompared: ReadonlySet<Slot>): void {
    demand.uncompared = uncompared
    this.kept = this.#slots.filter(slot => demand.slots.has(slot))
    demand.slots = new Set(this.kept)
  }

  protected *push(batch: Batch): Flow {
    yield projectColumns(batch, this.kept)
  }
}
