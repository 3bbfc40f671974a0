import { only, sliceRows, type Slot } from '../runtime/batch.js'
import { type Demand, type Stage, Step } from '../runtime/step.js'

export class Slice extends Step {
  readonly operator = 'slice'
  readonly #offset: number
  readonly #end: number

  constructor(offset: number, limit: number) {
    super()
    this.#offset = offset
    this.#end = offset + limit
  }

  protected require(demand: Demand, uncompared: ReadonlySet<Slot>): void {
    demand.uncompared = uncompared
    demand.duplicates = true
    demand.stopsEarly = true
  }

  open(): Stage {
    const offset = this.#offset
    const end = this.#end
    let seen = 0
    const stage: Stage = {
      satisfied: false,
      push(batch) {
        const from = Math.max(offset - seen, 0)
        const to = Math.min(end - seen, batch.length)
        seen += batch.length
        stage.satisfied = seen >= end
        return from < to ? only(sliceRows(batch, from, to)) : undefined
      },
    }
    return stage
  }
}
