import { ANY, type TermId } from '../../storage/snapshot.js'
import type { Wait } from '../../support/work.js'

/** A variable's number within one plan. */
export type Slot = number

/** No term. It equals `ANY`, so an unbound cell leaves its position in a pattern open. */
export const UNBOUND: TermId = ANY

/** Rows that travel between steps at one time. Small enough to stay in the processor's cache. */
export const BATCH_ROWS = 2048

export type Column = Uint32Array

/**
 * Some solutions, column by column. Each column has exactly `length` cells; a slot without one is
 * unbound in every row. Batches share columns, so a column never changes once it is handed on.
 */
export interface Batch {
  readonly length: number
  readonly columns: readonly (Column | undefined)[]
}

/**
 * Evaluation is synchronous generators throughout, so a row costs no promise. A generator that has
 * to wait yields the promise instead, and its callers pass that up to the one place that awaits.
 */
export type Flow = Generator<Batch | Wait, void, void>

/** One solution that binds nothing. */
export const UNIT: Batch = { length: 1, columns: [] }

/** A position in a pattern: a variable, or else a constant. Both have one shape, for V8's sake. */
export type Operand =
  | { readonly slot: Slot; readonly id: undefined }
  | { readonly slot: undefined; readonly id: TermId }

export function* only(batch: Batch): Flow {
  yield batch
}

export function isWait(item: unknown): item is Wait {
  return item === undefined || item instanceof Promise
}

export function idAt(batch: Batch, slot: Slot, row: number): TermId {
  const column = batch.columns[slot]
  return column === undefined ? UNBOUND : column[row]
}

export function operandAt(batch: Batch, operand: Operand, row: number): TermId {
  return operand.slot === undefined ? operand.id : idAt(batch, operand.slot, row)
}

export function slotsOf(operands: readonly Operand[]): Slot[] {
  const slots: Slot[] = []
  for (const { slot } of operands) if (slot !== undefined) slots.push(slot)
  return slots
}

/** The columns of `slots` in that order, with unbound cells for those that the batch lacks. */
export function columnsOf(batch: Batch, slots: readonly Slot[]): Column[] {
  // Once optimised, `map` gives another kind of array, which undoes the compiled loops that read it.
  const columns: Column[] = []
  for (const slot of slots) columns.push(batch.columns[slot] ?? new Uint32Array(batch.length))
  return columns
}

export function rowsAgree(columns: readonly Column[], left: number, right: number): boolean {
  for (let at = 0; at < columns.length; at++) {
    if (columns[at][left] !== columns[at][right]) return false
  }
  return true
}

/** The cells of `column` at the first `count` of `rows`. */
export function gather(column: Column, rows: Uint32Array, count: number): Column {
  const gathered = new Uint32Array(count)
  for (let at = 0; at < count; at++) gathered[at] = column[rows[at]]
  return gathered
}

/** The columns of `slots`, cut down to the first `count` of `rows`. */
export function gatherColumns(
  batch: Batch,
  slots: readonly Slot[],
  rows: Uint32Array,
  count: number,
): (Column | undefined)[] {
  const columns: (Column | undefined)[] = []
  for (const slot of slots) {
    const column = batch.columns[slot]
    if (column !== undefined) columns[slot] = gather(column, rows, count)
  }
  return columns
}

/** The first `count` of `rows`, which ascend, with at least the columns of `slots`. */
export function selectRows(
  batch: Batch,
  slots: readonly Slot[],
  rows: Uint32Array,
  count: number,
): Batch {
  if (count === batch.length) return batch
  return { length: count, columns: gatherColumns(batch, slots, rows, count) }
}

export function filterRows(
  batch: Batch,
  slots: readonly Slot[],
  keeps: (row: number) => boolean,
): Batch {
  const rows = new Uint32Array(batch.length)
  let count = 0
  for (let row = 0; row < batch.length; row++) if (keeps(row)) rows[count++] = row
  return selectRows(batch, slots, rows, count)
}

export function sliceRows(batch: Batch, from: number, to: number): Batch {
  if (from === 0 && to === batch.length) return batch
  return { length: to - from, columns: batch.columns.map(column => column?.subarray(from, to)) }
}

export function withColumn(batch: Batch, slot: Slot, column: Column | undefined): Batch {
  const columns = batch.columns.slice()
  columns[slot] = column
  return { length: batch.length, columns }
}

export function shareColumns(batch: Batch, slots: readonly Slot[]): (Column | undefined)[] {
  const columns: (Column | undefined)[] = []
  for (const slot of slots) columns[slot] = batch.columns[slot]
  return columns
}

export function projectColumns(batch: Batch, slots: readonly Slot[]): Batch {
  return { length: batch.length, columns: shareColumns(batch, slots) }
}

export function rowNumbers(count: number): Column {
  const numbers = new Uint32Array(count)
  for (let row = 0; row < count; row++) numbers[row] = row
  return numbers
}

/** The slots that have a column. */
export function presentSlots(batch: Batch): Slot[] {
  const slots: Slot[] = []
  batch.columns.forEach((column, slot) => column && slots.push(slot))
  return slots
}

/**
 * Splits a batch so that in each part, each of `slots` is bound in every row or has no column.
 * A join can then choose its index once for a part, not once for a row.
 */
export function splitByBoundness(batch: Batch, slots: readonly Slot[]): Batch[] {
  let parts = [batch]
  for (const slot of slots) {
    if (!batch.columns[slot]?.includes(UNBOUND)) continue
    parts = parts
      .flatMap(part => {
        const column = part.columns[slot]
        if (column === undefined) return [part]
        const present = presentSlots(part)
        const unbound = filterRows(part, present, row => column[row] === UNBOUND)
        const bound = filterRows(part, present, row => column[row] !== UNBOUND)
        return [bound, withColumn(unbound, slot, undefined)]
      })
      .filter(part => part.length > 0)
  }
  return parts
}
