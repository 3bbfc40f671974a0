export type Row = readonly number[]

/** Changes to a set of rows of numbers, stored by column. The arrays may be longer than `count`. */
export interface RowChanges {
  readonly count: number
  readonly columns: readonly Uint32Array[]
  /** 1 where the row is deleted, 0 where it is added. Absent if all are added. */
  readonly deleted?: Uint32Array
}

/** Changes in the order they were made. */
export class RowLog implements RowChanges {
  count = 0
  columns: Uint32Array[]
  deleted?: Uint32Array

  constructor(width: 3 | 4) {
    this.columns = []
    while (this.columns.length < width) this.columns.push(new Uint32Array(8))
  }

  push(isAdded: boolean, first: number, second: number, third: number, fourth = 0): void {
    if (this.count === this.columns[0].length) this.#grow()
    const { columns } = this
    const row = this.count++
    if (!isAdded) (this.deleted ??= new Uint32Array(columns[0].length))[row] = 1
    columns[0][row] = first
    columns[1][row] = second
    columns[2][row] = third
    if (columns.length === 4) columns[3][row] = fourth
  }

  #grow(): void {
    this.deleted &&= doubled(this.deleted)
    this.columns = this.columns.map(doubled)
  }
}

/**
 * Among `count` sorted rows that lie `stride` values apart in one array, the first that is at or
 * (with `past`) after the first `length` values of a key.
 */
export function firstFlatRow(
  values: readonly number[],
  stride: number,
  count: number,
  key: Row,
  length: number,
  past: boolean,
): number {
  let low = 0
  let high = count
  while (low < high) {
    const middle = (low + high) >>> 1
    let order = 0
    for (let column = 0; column < length && order === 0; column++) {
      order = values[middle * stride + column] - key[column]
    }
    if (order < 0 || (past && order === 0)) low = middle + 1
    else high = middle
  }
  return low
}

export function doubled(array: Uint32Array): Uint32Array {
  const longer = new Uint32Array(array.length * 2)
  longer.set(array)
  return longer
}
