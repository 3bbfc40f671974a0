import { RdfError } from '../../../support/errors.js'
import { type Batch, BATCH_ROWS, type Slot } from '../../runtime/batch.js'

/** A batch as aggregators take it. */
export interface GroupedRows {
  readonly batch: Batch
  /** The number of each row's group. */
  readonly groups: Uint32Array
  /** How many solutions each row stands for. */
  readonly weights: Float64Array
}

/** A longer copy of an aggregator's array. */
export function lengthened(array: Float64Array, length: number): Float64Array {
  const longer = new Float64Array(length)
  longer.set(array)
  return longer
}

let ones: Float64Array | undefined

/** Multiplies the counts that scans have left in a row. An empty cell counts as 1. */
export class Weigher {
  readonly #slots: readonly Slot[]
  #total = 0

  constructor(slots: readonly Slot[]) {
    this.#slots = slots
  }

  weigh({ length, columns }: Batch): Float64Array {
    const factors = this.#slots.map(slot => columns[slot]).filter(column => column !== undefined)
    if (factors.length === 0 && length <= BATCH_ROWS) {
      return (ones ??= new Float64Array(BATCH_ROWS).fill(1))
    }
    const weights = new Float64Array(length).fill(1)
    for (const column of factors) {
      for (let row = 0; row < length; row++) weights[row] *= column[row] || 1
    }
    let total = this.#total
    for (let row = 0; row < length; row++) total += weights[row]
    if (total > Number.MAX_SAFE_INTEGER) {
      throw new RdfError(
        'MEMORY_LIMIT',
        'The query groups more solutions than JavaScript can count (2^53)',
      )
    }
    this.#total = total
    return weights
  }
}
