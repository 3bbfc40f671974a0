import { type Batch, columnsOf, only, selectRows, type Slot } from '../runtime/batch.js'
import type { MemoryAccount } from '../../support/memory-account.js'
import { addAll, type Demand, type Scope, type Stage, Step } from '../runtime/step.js'
import { TupleSet } from '../runtime/tables/tuple-set.js'

/** The rows of `batch` whose cells at `slots` are new to `seen`. */
export function newRows(batch: Batch, slots: readonly Slot[], seen: TupleSet, kept = slots): Batch {
  const rows = seen.addAll(columnsOf(batch, slots), batch.length)
  return selectRows(batch, kept, rows, rows.length)
}

/** Keeps the first of equal rows, so an order before it holds after it. */
export class Distinct extends Step {
  readonly operator = 'distinct'
  readonly #slots: readonly Slot[]

  constructor(slots: readonly Slot[]) {
    super()
    this.#slots = slots
  }

  protected require(demand: Demand): void {
    addAll(demand.slots, this.#slots)
    demand.duplicates = false
  }

  open(_scope: Scope, memory: MemoryAccount): Stage {
    const seen = new TupleSet(this.#slots.length, memory)
    return { push: batch => only(newRows(batch, this.#slots, seen, this.kept)) }
  }
}

/** `Reduce` clears its table at this many cells, which bounds its memory. */
const MOST_CELLS = 1 << 20
/** It gives up if, after this many rows, fewer than one in ten was a repeat. */
const TRIAL_ROWS = 1 << 15

/**
 * Drops repeats early, where only the set of rows matters and a variable has just ceased to. In a
 * chain of joins under DISTINCT, that keeps each link from multiplying the repeats of the last.
 */
export class Reduce extends Step {
  readonly operator = 'reduce'
  readonly #joined: readonly Slot[]
  override idle = true
  /** Over all runs, since EXISTS and OPTIONAL run their steps anew for each batch. */
  readonly #trial = { rows: 0, repeats: 0 }

  /** @param joined The variables of the join before it. */
  constructor(joined: readonly Slot[]) {
    super()
    this.#joined = joined
  }

  protected require(demand: Demand): void {
    this.idle = demand.duplicates || this.#joined.every(slot => demand.slots.has(slot))
  }

  open(_scope: Scope, memory: MemoryAccount): Stage {
    const { kept } = this
    const seen = new TupleSet(kept.length, memory)
    const trial = this.#trial
    return {
      push(batch) {
        if (trial.rows > TRIAL_ROWS && trial.repeats * 10 < trial.rows) return only(batch)
        if (seen.blocks.size * kept.length > MOST_CELLS || !seen.blocks.hasAmpleRoom) seen.clear()
        const reduced = newRows(batch, kept, seen)
        trial.rows += batch.length
        trial.repeats += batch.length - reduced.length
        return only(reduced)
      },
    }
  }
}
