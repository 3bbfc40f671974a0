import type { TermId } from '../../../storage/snapshot.js'
import { BATCH_ROWS, type Column, rowsAgree } from '../batch.js'
import type { MemoryAccount } from '../../../support/memory-account.js'

export const NOT_FOUND = -1

/** V8 allocates typed arrays of up to 64 bytes on the heap, which is several times faster. */
const FIRST_BUCKETS = 16
/** Past this size the table is split, so that no single rehash holds the event loop for long. */
const SHARD_BUCKETS = 1 << 19
const SHARD_BITS = 6
const AMPLE_BYTES_PER_TUPLE = 256
/** Single ids need no hash once at least one in this many, up to the highest, is in the table. */
const IDS_PER_ENTRY = 16
/** Fewer ascending tuples than this are hashed after all once they have to be searched. */
const WORTH_HALVING = 4096
const NO_BUCKETS = new Uint32Array(0)

/** One round of multiplicative hashing. The shift brings the well-mixed high bits down. */
export function mix(hash: number, id: TermId): number {
  const product = Math.imul(hash ^ id, 0x9e3779b1)
  return product ^ (product >>> 15)
}

/**
 * A set of id tuples that numbers them from 0 in order of arrival. It is the core of DISTINCT,
 * grouping and hash joins: open addressing over typed arrays, with no object or string per tuple.
 */
export class TupleTable {
  size = 0
  readonly #width: number
  readonly #memory: MemoryAccount
  /** The tuples, one after another. */
  #cells: Uint32Array
  /** Each bucket holds a tuple's number plus one, or 0. The top bits of a hash pick the shard. */
  #shards: Uint32Array[]
  #shardSizes = [0]
  #shardMask = 0
  /** For tuples of one id, a bucket for each id below its length. The shards take the higher ones. */
  #bucketsById: Uint32Array = NO_BUCKETS
  #highestId = 0
  /** So many of the first tuples came in ascending order, as from an index, and have no buckets. */
  #ascending = 0

  constructor(width: number, memory: MemoryAccount) {
    this.#width = width
    this.#memory = memory
    this.#cells = memory.allocate((FIRST_BUCKETS / 2) * width)
    this.#shards = [memory.allocate(FIRST_BUCKETS)]
  }

  /** A table that only saves time is cleared once this is false, so that it fails no query. */
  get hasAmpleRoom(): boolean {
    return this.#memory.hasRoom((this.size + BATCH_ROWS) * AMPLE_BYTES_PER_TUPLE)
  }

  /** The number of the tuple in `row` of `columns`. It is `size - 1` if the tuple is new. */
  add(columns: readonly Column[], row: number): number {
    return this.#locate(columns, row, true)
  }

  /** The number of each row's tuple. Rows from an index often repeat the one before. */
  addAll(columns: readonly Column[], count: number): Uint32Array {
    const numbers = new Uint32Array(count)
    for (let row = 0; row < count; row++) {
      const repeats = row > 0 && rowsAgree(columns, row - 1, row)
      numbers[row] = repeats ? numbers[row - 1] : this.#locate(columns, row, true)
    }
    return numbers
  }

  find(columns: readonly Column[], row: number): number {
    return this.#locate(columns, row, false)
  }

  /** Adds a tuple, and tells whether it is new. */
  addNew(columns: readonly Column[], row: number): boolean {
    const before = this.size
    return this.#locate(columns, row, true) === before
  }

  cell(tuple: number, position: number): TermId {
    return this.#cells[tuple * this.#width + position]
  }

  /** One position of the tuples numbered `from` up to `to`. */
  column(position: number, from = 0, to = this.size): Column {
    const column = new Uint32Array(to - from)
    for (let tuple = from; tuple < to; tuple++) column[tuple - from] = this.cell(tuple, position)
    return column
  }

  /** Costs no more than the tuples did to add, so one table can serve many small searches. */
  clear(): void {
    const byId = this.#bucketsById
    for (let tuple = 0; tuple < this.size && byId.length > 0; tuple++) {
      if (this.#cells[tuple] < byId.length) byId[this.#cells[tuple]] = 0
    }
    this.#clearShards()
    this.size = this.#ascending = 0
  }

  #clearShards(): void {
    const [first] = this.#shards
    if (this.#shardMask === 0 && first.length <= Math.max(256, this.size * 16)) {
      first.fill(0)
    } else {
      for (const shard of this.#shards) this.#memory.free(shard)
      this.#shards = [this.#memory.allocate(FIRST_BUCKETS)]
      this.#shardMask = 0
      this.#shardSizes = [0]
    }
    this.#shardSizes[0] = 0
  }

  #locate(columns: readonly Column[], row: number, adding: boolean): number {
    const width = this.#width
    if (width === 1) {
      const id = columns[0][row]
      const byId = this.#bucketsById
      if (id < byId.length) {
        if (adding && byId[id] === 0) {
          this.#append(columns, row)
          byId[id] = this.size
        }
        return byId[id] - 1
      }
      if (adding && id > this.#highestId) this.#highestId = id
    } else if (this.#ascending > 0 || this.size === 0) {
      const tuple = this.#locateByOrder(columns, row, adding)
      if (tuple !== NOT_FOUND) return tuple
    }
    return this.#locateByHash(columns, row, adding)
  }

  #locateByOrder(columns: readonly Column[], row: number, adding: boolean): number {
    const count = this.#ascending
    const order = count === 0 ? 1 : this.#compare(columns, row, count - 1)
    if (order === 0) return count - 1
    if (order > 0) {
      if (!adding || count < this.size) return NOT_FOUND
      this.#append(columns, row)
      return this.#ascending++
    }
    if (count < WORTH_HALVING) {
      this.#ascending = 0
      for (let tuple = 0; tuple < count; tuple++) this.#reinsert(tuple)
      return NOT_FOUND
    }
    let low = 0
    for (let high = count - 1; low < high;) {
      const middle = (low + high) >>> 1
      if (this.#compare(columns, row, middle) > 0) low = middle + 1
      else high = middle
    }
    return this.#compare(columns, row, low) === 0 ? low : NOT_FOUND
  }

  #compare(columns: readonly Column[], row: number, tuple: number): number {
    let order = 0
    for (let position = 0; position < this.#width && order === 0; position++) {
      order = columns[position][row] - this.cell(tuple, position)
    }
    return order
  }

  #locateByHash(columns: readonly Column[], row: number, adding: boolean): number {
    const width = this.#width
    const cells = this.#cells
    let hash = 0
    for (let position = 0; position < width; position++) hash = mix(hash, columns[position][row])
    const shard = (hash >>> (32 - SHARD_BITS)) & this.#shardMask
    const buckets = this.#shards[shard]
    const mask = buckets.length - 1
    for (let bucket = hash & mask; ; bucket = (bucket + 1) & mask) {
      const tuple = buckets[bucket] - 1
      if (tuple === NOT_FOUND) {
        if (!adding) return NOT_FOUND
        this.#append(columns, row)
        buckets[bucket] = this.size
        if (++this.#shardSizes[shard] * 2 > mask && !this.#spreadById()) this.#grow(shard)
        return this.size - 1
      }
      const start = tuple * width
      let position = 0
      while (position < width && cells[start + position] === columns[position][row]) position++
      if (position === width) return tuple
    }
  }

  #append(columns: readonly Column[], row: number): void {
    const width = this.#width
    const start = this.size * width
    if (start + width > this.#cells.length) this.#cells = this.#memory.grow(this.#cells, start * 2)
    const cells = this.#cells
    for (let position = 0; position < width; position++) {
      cells[start + position] = columns[position][row]
    }
    this.size++
  }

  /** Moves all ids from the shards to buckets of their own, if they are dense enough for that. */
  #spreadById(): boolean {
    if (this.#width !== 1 || this.#highestId >= this.size * IDS_PER_ENTRY) return false
    const length = Math.ceil(this.#highestId * 1.5) + 1
    const byId = (this.#bucketsById = this.#memory.grow(this.#bucketsById, length))
    for (let tuple = 0; tuple < this.size; tuple++) byId[this.#cells[tuple]] = tuple + 1
    this.#clearShards()
    return true
  }

  #grow(shard: number): void {
    const old = this.#shards[shard]
    const holdsAll = this.#shardSizes[shard] === this.size
    if (this.#shardMask === 0 && old.length >= SHARD_BUCKETS) {
      const count = 1 << SHARD_BITS
      const length = (old.length / count) * 2
      this.#shards = Array.from({ length: count }, () => this.#memory.allocate(length))
      this.#shardSizes = this.#shards.map(() => 0)
      this.#shardMask = count - 1
    } else {
      this.#shards[shard] = this.#memory.allocate(old.length * (old.length < 1 << 16 ? 4 : 2))
      this.#shardSizes[shard] = 0
    }
    this.#memory.free(old)
    // Taken in their own order, the tuples are read with no cache miss.
    if (holdsAll) for (let tuple = 0; tuple < this.size; tuple++) this.#reinsert(tuple)
    else for (let at = 0; at < old.length; at++) if (old[at] !== 0) this.#reinsert(old[at] - 1)
  }

  #reinsert(tuple: number): void {
    let hash = 0
    for (let position = 0; position < this.#width; position++) {
      hash = mix(hash, this.cell(tuple, position))
    }
    const shard = (hash >>> (32 - SHARD_BITS)) & this.#shardMask
    const buckets = this.#shards[shard]
    const mask = buckets.length - 1
    let bucket = hash & mask
    while (buckets[bucket] !== 0) bucket = (bucket + 1) & mask
    buckets[bucket] = tuple + 1
    if (++this.#shardSizes[shard] * 2 > mask) this.#grow(shard)
  }
}

/** A set of single ids, numbered in order of arrival. */
export class IdTable extends TupleTable {
  readonly #key = [new Uint32Array(1)]

  constructor(memory: MemoryAccount) {
    super(1, memory)
  }

  addId(id: TermId): boolean {
    this.#key[0][0] = id
    return this.addNew(this.#key, 0)
  }

  hasId(id: TermId): boolean {
    this.#key[0][0] = id
    return this.find(this.#key, 0) !== NOT_FOUND
  }

  idAt(index: number): TermId {
    return this.cell(index, 0)
  }
}
