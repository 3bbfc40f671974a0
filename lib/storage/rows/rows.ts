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

  clear(): void {
    this.count = 0
    this.deleted = undefined
  }

  #grow(): void {
    this.deleted &&= doubled(this.deleted)
    this.columns = this.columns.map(doubled)
  }
}

/** Whether a later change is to the same row. It looks at each, so it is for a few changes only. */
export function isOverruled({ count, columns }: RowChanges, change: number): boolean {
  for (let later = change + 1; later < count; later++) {
    if (columns.every(column => column[later] === column[change])) return true
  }
  return false
}

export function doubled(array: Uint32Array): Uint32Array {
  const longer = new Uint32Array(array.length * 2)
  longer.set(array)
  return longer
}
