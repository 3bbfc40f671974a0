import { type Batches, collect, mapBatches } from '../../support/batches.js'
import { type Row, Solutions } from '../../model/solutions.js'
import type { Chunks, Format } from '../format.js'
import type { WriteOptions } from '../writing/write-options.js'
import { checkCarried, type Content, REPLAYABLE_LOOK_AHEAD } from './content.js'
import type { Rewindable } from './rewindable.js'

/** A boolean, or solutions whose rows are all in memory. */
export class InMemoryResults implements Content {
  readonly kind = 'results'
  readonly hasNamedGraphs = false
  readonly #results: Solutions | boolean

  constructor(results: Solutions | boolean) {
    this.#results = results
  }

  async write(format: Format, options: WriteOptions): Promise<Chunks> {
    const results = this.#results
    if (format.cannotCarryTerm && typeof results !== 'boolean') checkRows(format, results.inMemory!)
    return format.writeResults!(results, options)
  }

  commit(): void {}

  async load(): Promise<Solutions | boolean> {
    return this.#results
  }

  async close(): Promise<void> {}
}

export class SolutionContent implements Content {
  readonly kind = 'results'
  readonly hasNamedGraphs = false
  readonly holdsSnapshot: boolean
  readonly #variables: readonly string[]
  readonly #source: Rewindable<Row>
  readonly #replayable: boolean
  readonly #stored: Solutions['stored']

  constructor(
    variables: readonly string[],
    source: Rewindable<Row>,
    { replayable = false, holdsSnapshot = false, stored }: Partial<Solutions> = {},
  ) {
    this.#variables = variables
    this.#source = source
    this.#replayable = replayable
    this.#stored = stored
    this.holdsSnapshot = holdsSnapshot
  }

  async write(format: Format, options: WriteOptions): Promise<Chunks> {
    let rows: Batches<Row> = this.#source.batches()
    if (format.cannotCarryTerm) {
      if (this.#replayable)
        await this.#source.lookAhead(REPLAYABLE_LOOK_AHEAD, batch => batch.length)
      checkRows(format, this.#source.head)
      rows = mapBatches(rows, batch => checkRows(format, batch))
    }
    // Once a format has been tried on the rows, reading the ids would run the query again.
    const solutions =
      this.#stored && !this.#source.hasStarted
        ? Solutions.fromStored(this.#variables, this.#stored, () => rows)
        : Solutions.fromRows(this.#variables, () => rows)
    return format.writeResults!(solutions, options)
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
