/** Caches for expressions that depend on one variable, by that variable's id. */
import type { MemoryAccount } from '../../support/memory-account.js'
import type { TermId } from '../../storage/snapshot.js'
import { idAt, type Slot } from '../runtime/batch.js'
import type { Execution } from '../runtime/execution.js'
import { NOT_FOUND } from '../runtime/tables/tuple-table.js'
import { magnitudeOf, numberOf, Shape, shapeOf } from '../runtime/terms/magnitudes.js'
import type { Evaluate, Identify } from './types.js'

const FEWEST_ENTRIES = 8
const MOST_ENTRIES = 1 << 15
const GROWTH = 16
const BYTES_PER_ENTRY = 13
/** A cache is only for speed, so it grows only while the query is far from its limit. */
const ROOM_FACTOR = 64

/** Each id has one place in a table that grows as it is used, so a short query pays nothing. */
class Memo {
  results = new Float64Array(FEWEST_ENTRIES)
  /** For results that are magnitudes. */
  shapes = new Uint8Array(FEWEST_ENTRIES)
  /** Ids plus one, since 0 marks an empty place and unbound is an id like any other. */
  #keys = new Uint32Array(FEWEST_ENTRIES)
  #added = 0
  readonly #memory: MemoryAccount

  constructor(memory: MemoryAccount) {
    this.#memory = memory
  }

  find(id: TermId): number {
    const place = id & (this.#keys.length - 1)
    return this.#keys[place] === id + 1 ? place : NOT_FOUND
  }

  add(id: TermId, result: number, shape = 0): void {
    if (this.#added++ === this.#keys.length) this.#grow()
    const place = id & (this.#keys.length - 1)
    this.#keys[place] = id + 1
    this.results[place] = result
    this.shapes[place] = shape
  }

  #grow(): void {
    const size = this.#keys.length * GROWTH
    if (size > MOST_ENTRIES || !this.#memory.hasRoom(size * BYTES_PER_ENTRY * ROOM_FACTOR)) return
    this.#memory.charge(size * BYTES_PER_ENTRY)
    this.#keys = new Uint32Array(size)
    this.results = new Float64Array(size)
    this.shapes = new Uint8Array(size)
  }
}

export function memoize(slot: Slot, compute: Identify, { memory }: Execution): Identify {
  const memo = new Memo(memory)
  return (batch, row) => {
    const id = idAt(batch, slot, row)
    const place = memo.find(id)
    if (place !== NOT_FOUND) return memo.results[place] >>> 0
    const result = compute(batch, row)
    memo.add(id, result)
    return result
  }
}

/** Keeps the results that a double holds exactly. Ids of the query's own may be lent, and are left out. */
export function memoizeNumbers(slot: Slot, evaluate: Evaluate, execution: Execution): Evaluate {
  const { firstOwnId } = execution.terms
  const memo = new Memo(execution.memory)
  return (batch, row) => {
    const id = idAt(batch, slot, row)
    const place = memo.find(id)
    if (place !== NOT_FOUND) return numberOf(memo.shapes[place], memo.results[place])
    const value = evaluate(batch, row)
    if (value === undefined || value.term !== undefined || id >= firstOwnId) return value
    const shape = shapeOf(value)
    if (shape >= Shape.FLOAT) memo.add(id, magnitudeOf(value), shape)
    return value
  }
}
