/** The steps that join on a filter's `=`. They pair a few rows too many, so the filter still runs. */
import type { Value } from '../../../model/xsd/index.js'
import { coarseHash, type EqualTerms, fineHash } from '../../expressions/equal-values.js'
import type { Evaluate } from '../../expressions/types.js'
import {
  type Batch,
  BATCH_ROWS,
  type Column,
  filterRows,
  type Flow,
  gatherColumns,
  idAt,
  type Slot,
  UNBOUND,
  withColumn,
} from '../../runtime/batch.js'
import { addAll, type Demand, type Scope, StreamingStep } from '../../runtime/step.js'
import { type Side, TableStep } from './hash-join.js'

/** One side of an equality. */
export interface Key {
  evaluate: Evaluate
  reads: Iterable<Slot>
  /** Set if it is a bare variable. */
  slot?: Slot
  /** Where its coarse and fine hashes go. The other side has the same. */
  hashes: readonly [Slot, Slot]
}

/** The hashes of a batch's rows, while they are worked out. */
class Hashes {
  readonly #coarse: Column
  readonly #fine: Column

  constructor(length: number) {
    this.#coarse = new Uint32Array(length)
    this.#fine = new Uint32Array(length)
  }

  set(row: number, value: Value | undefined): void {
    if (value === undefined) return
    this.#coarse[row] = coarseHash(value)
    this.#fine[row] = fineHash(value)
  }

  /** The rows that have a hash, with it. */
  addTo(batch: Batch, { hashes }: Key, kept: readonly Slot[]): Batch {
    const hashed = withColumn(withColumn(batch, hashes[0], this.#coarse), hashes[1], this.#fine)
    return filterRows(hashed, [...kept, ...hashes], row => this.#coarse[row] !== UNBOUND)
  }
}

/** Adds columns on which a hash join pairs equal values. A row whose key is an error is dropped. */
export class HashKey extends StreamingStep {
  readonly operator = 'hash key'
  readonly #key: Key

  constructor(key: Key) {
    super()
    this.#key = key
  }

  protected require(demand: Demand): void {
    for (const slot of this.#key.hashes) demand.slots.delete(slot)
    addAll(demand.slots, this.#key.reads)
  }

  protected *push(batch: Batch, scope: Scope): Flow {
    const { clock, longCalls } = scope.execution
    const { evaluate } = this.#key
    const hashes = new Hashes(batch.length)
    yield* longCalls.spread(batch.length, (from, to) => {
      let row = from
      for (; row < to && !clock.overdue; row++) hashes.set(row, evaluate(batch, row))
      return row
    })
    yield hashes.addTo(batch, this.#key, this.kept)
  }
}

/**
 * Binds variables to the terms that can equal each row's key, so that the next scan seeks them.
 * Its side gives all their values with hashes, and runs only if some row's terms cannot be listed.
 */
export class EqualValues extends TableStep {
  readonly operator = 'equal values'
  readonly #key: Key
  readonly #terms?: EqualTerms

  /** @param terms For a side of one variable. */
  constructor(side: Side, key: Key, terms?: EqualTerms) {
    super(side)
    this.#key = key
    this.#terms = terms
  }

  protected require(demand: Demand): void {
    this.store([...this.side.slots, ...this.side.shared], { ...demand, duplicates: false })
    for (const slot of this.side.slots) demand.slots.delete(slot)
    addAll(demand.slots, this.#key.reads)
  }

  protected *push(batch: Batch, scope: Scope): Flow {
    const { clock, longCalls } = scope.execution
    const key = this.#key
    const parents: number[] = []
    const ids: number[] = []
    let hashes: Hashes | undefined
    const visit = (row: number): void => {
      let listed =
        key.slot === undefined ? undefined : this.#terms?.ofId(idAt(batch, key.slot, row))
      if (listed === undefined) {
        const value = key.evaluate(batch, row)
        listed = value ? this.#terms?.ofValue(value) : []
        if (listed === undefined) return (hashes ??= new Hashes(batch.length)).set(row, value)
      }
      for (const id of listed) {
        parents.push(row)
        ids.push(id)
      }
    }
    yield* longCalls.spread(batch.length, (from, to) => {
      let row = from
      for (; row < to && !clock.overdue; row++) visit(row)
      return row
    })

    for (let from = 0; from < ids.length; from += BATCH_ROWS) {
      const rows = new Uint32Array(parents.slice(from, from + BATCH_ROWS))
      const columns = gatherColumns(batch, this.kept, rows, rows.length)
      columns[this.side.slots[0]] = new Uint32Array(ids.slice(from, from + BATCH_ROWS))
      yield { length: rows.length, columns }
    }
    if (hashes === undefined) return
    const rest = hashes.addTo(batch, key, this.kept)
    const table = yield* this.table(rest, scope)
    yield* table.join(rest, this.kept)
  }
}
