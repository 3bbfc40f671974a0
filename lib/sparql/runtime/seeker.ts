import { shapeOf } from '../../storage/paged/snapshot.js'
import { ANY, type Cursor, type CursorShape } from '../../storage/snapshot.js'
import type { Work } from '../../support/work.js'
import { type Adjacency, AdjacencyCursor, buildAdjacency, sortGroups } from './tables/adjacency.js'
import type { TableEntry } from './tables/adjacency-cache.js'
import type { Execution } from './execution.js'
import type { Constants } from './id-pattern.js'

/** What one seek in the store costs, in triples copied to a table and in ids that a table spans. */
const TRIPLES_PER_SEEK = 16
const IDS_PER_SEEK = 96
/** Fewer seeks than this cost less than finding their table. */
const FEWEST_SEEKS = 8
const SEEKS_WORTH_A_COUNT = 128
/** Tables are only for speed, so they are made only while the query is far from its limit. */
const ROOM_FACTOR = 4

/**
 * A cursor for many seeks, which turns an index join into a hash join while it runs. Once the seeks
 * have cost as much as reading all of the pattern would, it reads that into a table. It so never
 * costs much over twice the better choice, however wrong the planner's estimates were. The seeks of
 * earlier queries on the same data count too, if the table is small enough to be kept for later ones.
 */
export class Seeker {
  cursor: Cursor
  /** Callers count their seeks here, and run `build` when `wantsTable` says so. */
  seeks = 0

  readonly #execution: Execution
  readonly #constants: Constants
  readonly #bySubject: boolean
  readonly #checksObject: boolean
  /** Whether the table's groups have to be sorted, as they do not come so from merged graphs. */
  #sorts = false
  #name = ''
  #nextCheck: number
  #reportedSeeks = 0
  #entry?: TableEntry

  constructor(execution: Execution, shape: CursorShape, constants: Constants) {
    this.cursor = execution.dataset.cursor(shape)
    this.#execution = execution
    this.#constants = constants
    this.#bySubject = shape.subject && constants.subject === ANY
    const { subject, predicate, object, graph } = constants
    this.#checksObject = this.#bySubject && shape.object && object === ANY
    const hasKey = this.#bySubject || (shape.object && object === ANY)
    const isStored = Math.max(subject, predicate, object) < execution.terms.firstOwnId
    const canHelp = hasKey && isStored && predicate !== ANY && graph !== ANY
    this.#nextCheck = canHelp && execution.options.optimize !== false ? FEWEST_SEEKS : Infinity
  }

  get wantsTable(): boolean {
    if (this.seeks < this.#nextCheck) return false
    const { dataset, terms, tables, sharedTables } = this.#execution
    const { subject, predicate, object, graph } = this.#constants
    if (this.#name === '') {
      this.#sorts = this.#checksObject && this.#wholePattern().order.length === 0
      const pattern = `${subject} ${predicate} ${object} ${graph}`
      this.#name = `${pattern} ${dataset.arrangement} ${this.#bySubject} ${this.#sorts}`
    }
    const entry = (this.#entry ??= sharedTables.entry(this.#name))
    entry.seeks += this.seeks - this.#reportedSeeks
    this.#reportedSeeks = this.seeks
    if (entry.table !== undefined || tables.has(this.#name)) return true
    if (entry.seeks < SEEKS_WORTH_A_COUNT) return false

    entry.count ??= dataset.count(subject, predicate, object, graph)
    const seeks = sharedTables.takes(this.#bytesFor(entry.count)) ? entry.seeks : this.seeks
    const missing = entry.count / TRIPLES_PER_SEEK + terms.firstOwnId / IDS_PER_SEEK - seeks
    this.#nextCheck = this.seeks + Math.min(missing, SEEKS_WORTH_A_COUNT)
    return missing <= 0
  }

  /** Replaces `cursor`. A seek that is under way must be read on from the old one. */
  *build(): Work {
    this.#nextCheck = Infinity
    const { tables } = this.#execution
    const table = this.#entry!.table ?? tables.get(this.#name) ?? (yield* this.#read())
    if (table) this.cursor = new AdjacencyCursor(table, this.#bySubject, this.#checksObject)
  }

  #wholePattern(): Cursor {
    const { subject, predicate, object, graph } = this.#constants
    return this.#execution.dataset.cursor(shapeOf(subject, predicate, object, graph))
  }

  *#read(): Work<Adjacency | undefined> {
    const { clock, memory, tables, sharedTables } = this.#execution
    const { subject, predicate, object, graph } = this.#constants
    const count = this.#entry!.count!
    if (!memory.hasRoom(this.#bytesFor(count) * ROOM_FACTOR)) return undefined
    const source = this.#wholePattern()
    source.seek(subject, predicate, object, graph)
    const layout = { bySubject: this.#bySubject, hasOthers: subject === ANY && object === ANY }
    const table = yield* buildAdjacency(source, count, layout, clock, memory)
    if (this.#sorts) yield* sortGroups(table, clock)
    tables.set(this.#name, table)
    sharedTables.add(this.#name, table)
    return table
  }

  /** The most that building a table of so many triples takes. */
  #bytesFor(count: number): number {
    return (3 * count + this.#execution.terms.firstOwnId) * Uint32Array.BYTES_PER_ELEMENT
  }
}
