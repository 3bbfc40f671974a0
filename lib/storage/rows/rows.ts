/** Changes to a set of rows of numbers, stored by column. The arrays may be longer than `count`. */
export interface RowChanges {
  readonly count: number
  readonly columns: readonly Uint32Array[]
  /** 1 where the row is added, 0 where it is deleted. */
  readonly added: Uint8Array
}

/** Changes in the order they were made. */
export class RowLog implements RowChanges {
  count = 0
  columns: Uint32Array[]
  added = new Uint8Array(16)

  constructor(width: 3 | 4) {
    this.columns = Array.from({ length: width }, () => new Uint32Array(this.added.length))
  }

  push(isAdded: boolean, first: number, second: number, third: number, fourth = 0): void {
    if (this.count === this.added.length) this.#grow()
    const { columns } = this
    const row = this.count++
    this.added[row] = isAdded ? 1 : 0
    columns[0][row] = first
    columns[1][row] = second
    columns[2][row] = third
    if (columns.length === 4) columns[3][row] = fourth
  }

  #grow(): void {
    const added = new Uint8Array(this.count * 2)
    added.set(this.added)
    this.added = added
    this.columns = this.columns.map(doubled)
  }
}

export function doubled(array: Uint32Array): Uint32Array {
  const longer = new Uint32Array(array.length * 2)
  longer.set(array)
  return longer
}
