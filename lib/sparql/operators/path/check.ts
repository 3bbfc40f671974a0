import type { TermId } from '../../../storage/snapshot.js'
import type { Work } from '../../../support/work.js'
import { BATCH_ROWS } from '../../runtime/batch.js'
import type { Clock } from '../../runtime/clock.js'
import type { PathSearch } from './search.js'

/**
 * Tells whether a path joins two given nodes. Either end may be the cheap one: a class has few
 * ancestors, but one search down from a constant serves every row. So a search runs from each end,
 * and the one that has worked less so far goes on. That costs at most about twice the better choice.
 */
export class PathCheck {
  readonly #forward: PathSearch
  readonly #backward: PathSearch
  readonly #clock: Clock
  #nextBreak = BATCH_ROWS

  constructor(forward: PathSearch, backward: PathSearch, clock: Clock) {
    this.#forward = forward
    this.#backward = backward
    this.#clock = clock
  }

  /** Gives nothing when it is time for `takeBreak`. Asked again, it goes on where it was. */
  joins(subject: TermId, object: TermId, graph: TermId): boolean | undefined {
    const forward = this.#forward
    const backward = this.#backward
    for (;;) {
      const answer =
        forward.leadsTo(subject, object, graph) ?? backward.leadsTo(object, subject, graph)
      if (answer !== undefined) return answer
      if (forward.work + backward.work > this.#nextBreak) return undefined
      const search = forward.work <= backward.work ? forward : backward
      search.start(search === forward ? subject : object, graph)
      search.advance()
    }
  }

  *takeBreak(): Work {
    this.#nextBreak = this.#forward.work + this.#backward.work + BATCH_ROWS
    yield* this.#forward.speedUp()
    yield* this.#backward.speedUp()
    if (this.#clock.due) yield this.#clock.pause()
  }
}
