import { type Batches, collect, mapBatches } from '../../model/batches.js'
import { type Row, Solutions } from '../../model/solutions.js'
import type { Chunks, Format } from '../format.js'
import type { WriteOptions } from '../write-options.js'
import { checkCarried, type Content, REPLAYABLE_LOOK_AHEAD } from './content.js'
import type { Rewindable } from './rewindable.js'

export class BooleanContent implements Content {
  readonly kind = 'results'
  readonly hasNamedGraphs = false
  readonly #answer: boolean

  constructor(answer: boolean) {
    this.#answer = answer
  }

  async write(format: Format, options: WriteOptions): Promise<Chunks> {
    return format.writeResults!(this.#answer, options)
  }

  commit(): void {}

  async load(): Promise<boolean> {
    return this.#answer
  }

  async close(): Promise<void> {}
}

/** Solutions that are all in memory, as those of most queries are. */
export class SolutionsAtHand implements Content {
  readonly kind = 'results'
  readonly hasNamedGraphs = false
  readonly #solutions: Solutions

  constructor(solutions: Solutions) {
    this.#solutions = solutions
  }

  async write(format: Format, options: WriteOptions): Promise<Chunks> {
    if (format.cannotCarryTerm) checkRows(format, this.#solutions.atHand!)
    return format.writeResults!(this.#solutions, options)
  }

  commit(): void {}

  async load(): Promise<Solutions> {
    return this.#solutions
  }

  async close(): Promise<void> {}
}

export class SolutionContent implements Content {
  readonly kind = 'results'
  readonly hasNamedGraphs = false
  readonly #variables: readonly string[]
  readonly #source: Rewindable<Row>
  readonly #replayable: boolean

  constructor(variables: readonly string[], source: Rewindable<Row>, replayable: boolean) {
    this.#variables = variables
    this.#source = source
    this.#replayable = replayable
  }

  async write(format: Format, options: WriteOptions): Promise<Chunks> {
    let rows: Batches<Row> = this.#source.batches()
    if (format.cannotCarryTerm) {
      if (this.#replayable)
        await this.#source.lookAhead(REPLAYABLE_LOOK_AHEAD, batch => batch.length)
      checkRows(format, this.#source.head)
      rows = mapBatches(rows, batch => checkRows(format, batch))
    }
    return format.writeResults!(
      Solutions.fromRows(this.#variables, () => rows),
      options,
    )
  }

  commit(): void {
    this.#source.forget()
  }

  async load(): Promise<Solutions> {
    return Solutions.ofRows(this.#variables, await collect(this.#source.batches()))
  }

  close(): Promise<void> {
    return this.#source.close()
  }
}

function checkRows(format: Format, rows: readonly Row[]): readonly Row[] {
  for (const row of rows) checkCarried(format, row, term => term && format.cannotCarryTerm?.(term))
  return rows
}
