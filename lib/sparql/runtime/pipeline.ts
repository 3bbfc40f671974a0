import { type Batch, type Flow, isWait, only } from './batch.js'
import type { Demand, Scope, Step } from './step.js'

function* nothing(): Flow {}

/** Steps in a row, each fed by the one before it. */
export class Pipeline {
  steps: readonly Step[]

  constructor(steps: readonly Step[]) {
    this.steps = steps
  }

  /** Tells each step, from the last to the first, what is needed of it. */
  prune(demand: Demand): void {
    for (let at = this.steps.length - 1; at >= 0; at--) this.steps[at].prune(demand)
    this.steps = this.steps.filter(step => !step.idle)
  }

  /**
   * Sends `input` through the steps, depth first, so that one batch per step is in flight. The
   * stack of generators is explicit, because a pattern can have thousands of triples.
   *
   * @param narrow Drops rows that have become of no interest since they were made.
   */
  *run(input: Batch, scope: Scope, narrow?: (batch: Batch) => Batch): Flow {
    const { steps } = this
    const { clock } = scope.execution
    const memory = scope.memory.part()
    const stages = steps.map(step => step.open(scope, memory))
    // flows[n] feeds stage n. Those below `base` have ended for good.
    const flows = [only(input)]
    let base = 0
    let level = 0
    try {
      for (;;) {
        if (clock.due) yield clock.pause()
        const { done, value } = flows[level].next()
        if (!done) {
          if (isWait(value)) {
            yield value
            continue
          }
          if (level > 0) steps[level - 1].actualRows += value.length
          const batch = narrow ? narrow(value) : value
          if (batch.length === 0) continue
          if (level === stages.length) {
            yield batch
          } else {
            const flow = stages[level].push(batch) ?? nothing()
            flows[++level] = flow
          }
        } else if (level > base && !stages[level - 1].satisfied) {
          level--
        } else if (level === stages.length) {
          return
        } else {
          while (base < level) flows[base++].return()
          flows[level + 1] = stages[level].finish?.() ?? nothing()
          base = ++level
        }
      }
    } finally {
      while (level >= base) flows[level--].return()
      memory.release()
    }
  }
}
