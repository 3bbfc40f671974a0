import { POSITIONS } from '../../model/terms.js'
import {
  ANY,
  type Cursor,
  type CursorShape,
  DEFAULT_GRAPH_ID,
  type Position,
} from '../../storage/snapshot.js'
import { AdjacencyCursor } from '../runtime/tables/adjacency.js'
import {
  type Batch,
  BATCH_ROWS,
  type Column,
  type Flow,
  type Operand,
  type Slot,
  UNBOUND,
  UNIT,
} from '../runtime/batch.js'
import type { Clock } from '../runtime/clock.js'
import type { Execution } from '../runtime/execution.js'
import { constantsOf, cursorColumn, type IdPattern } from '../runtime/id-pattern.js'
import { MatchBuffer } from '../runtime/tables/match-buffer.js'
import { Seeker } from '../runtime/seeker.js'
import { GroupedCursor } from './group/grouped-cursor.js'

/**
 * What an input row gives: a row for each match (`all`), the same or else itself (`optional`), or
 * itself if it has a match (`some`) or has none (`none`).
 */
export type ScanMode = 'all' | 'optional' | 'some' | 'none'

export interface MatcherOptions {
  /** The pattern's graph, or for the current graph the first that it stands for. */
  graph: Operand
  mode: ScanMode
  kept: readonly Slot[]
  duplicates: boolean
  expectedRows: number
  quota?: Quota
  /** Whether matches that agree in all that is kept may come as one row. */
  groups: boolean
  /** Takes the number of matches that such a row stands for. */
  weight?: Slot
}

/** Lets a scan give only the first few matches of each row. */
export interface Quota {
  matches: number
  /** Set when some match may have been left out. */
  reached: boolean
}

/** Seeks and runs between two checks of the clock. */
const STEPS_PER_FILL = 2 * BATCH_ROWS

/** A run that is grouped hardly fills the buffer, so each 8 of its rows count as a step. */
const GROUPED_ROWS_SHIFT = 3

/** Up to this many rows, a loop copies them sooner than a call into native code. */
const LONGEST_LOOPED_RUN = 64

function columnOf({ columns }: Batch, { slot }: Operand): Column | undefined {
  return slot === undefined ? undefined : columns[slot]
}

/** The inner loop of `Scan`, for input that binds one combination of the pattern's variables. */
export class Matcher {
  readonly #pattern: IdPattern
  readonly #clock: Clock
  readonly #seeker: Seeker
  readonly #grouped?: GroupedCursor
  readonly #firstOwnId: number
  readonly #kept: readonly Slot[]
  /** The open positions that later steps need, and their slots. */
  readonly #positions: Position[] = []
  readonly #added: Slot[] = []
  readonly #buffer: MatchBuffer
  readonly #givesMatched: boolean
  readonly #givesUnmatched: boolean
  /** Whether one match is as good as all of them. */
  readonly #stopsAtFirst: boolean
  readonly #quota?: Quota

  // Where `#fill` left off: the input row, and the rest of the cursor's current run.
  #batch = UNIT
  #row = -1
  #reading = false
  #matches = 0
  #at = 0
  #end = 0

  constructor(execution: Execution, pattern: IdPattern, input: Batch, options: MatcherOptions) {
    const { mode, kept, duplicates, graph } = options
    const isFixed = ({ slot }: Operand): boolean => slot === undefined || !!input.columns[slot]
    const binds = mode === 'all' || mode === 'optional'
    for (const position of POSITIONS) {
      const { slot } = position === 'graph' ? graph : pattern[position]
      if (slot === undefined || input.columns[slot] || !binds || !kept.includes(slot)) continue
      this.#positions.push(position)
      this.#added.push(slot)
    }
    const { subject, predicate, object } = pattern
    const shape: CursorShape = {
      subject: isFixed(subject),
      predicate: isFixed(predicate),
      object: isFixed(object),
      graph: graph.id === DEFAULT_GRAPH_ID ? 'default' : isFixed(graph) ? 'one' : 'named',
    }
    this.#seeker = new Seeker(execution, shape, constantsOf(pattern))
    if (options.groups) {
      this.#grouped = new GroupedCursor(execution.dataset, shape, this.#positions, duplicates)
      if (options.weight !== undefined) this.#added.push(options.weight)
    }
    this.#pattern = pattern
    this.#clock = execution.clock
    this.#firstOwnId = execution.terms.firstOwnId
    this.#kept = kept
    this.#quota = options.quota
    this.#buffer = new MatchBuffer(this.#added.length, options.expectedRows, true)
    this.#givesMatched = mode !== 'none'
    this.#givesUnmatched = mode === 'none' || mode === 'optional'
    this.#stopsAtFirst = !binds || (!duplicates && this.#added.length === 0)
  }

  *join(batch: Batch, graph: Operand): Flow {
    this.#batch = batch
    this.#row = -1
    this.#reading = false
    this.#at = this.#end = this.#buffer.length = 0
    this.#seeker.seeks += batch.length
    if (this.#seeker.wantsTable) yield* this.#seeker.build()
    const { cursor } = this.#seeker
    const table = cursor instanceof AdjacencyCursor ? cursor : undefined
    const { subject, object } = this.#pattern
    table?.prefetch(columnOf(batch, subject), columnOf(batch, object))
    while (this.#row < batch.length) {
      if (table) this.#fillFromTable(table)
      else this.#fill(graph)
      // Batches must end at the same rows with a table and without. UNION and OPTIONAL reorder
      // the rows of a batch, and one page of an answer may have a table that the last one lacked.
      if (this.#buffer.full || this.#row === batch.length) {
        yield this.#buffer.flush(batch, this.#kept, this.#added)
      } else if (this.#clock.due) {
        this.#buffer.unshare()
        yield this.#clock.pause()
      }
    }
  }

  get #cursor(): Cursor {
    return this.#grouped ?? this.#seeker.cursor
  }

  /** A table leaves one position open at most, so a match adds its other end, or else a weight. */
  #fillFromTable(table: AdjacencyCursor): void {
    const batch = this.#batch
    const subjects = columnOf(batch, this.#pattern.subject)
    const objects = columnOf(batch, this.#pattern.object)
    const buffer = this.#buffer
    const { parents, capacity } = buffer
    const values = buffer.values.at(0)
    const others = this.#positions.length > 0 ? table.objects : undefined
    const givesOne = this.#stopsAtFirst || (this.#grouped !== undefined && others === undefined)
    const most = givesOne ? 1 : (this.#quota?.matches ?? Infinity)
    const givesMatched = this.#givesMatched
    const givesUnmatched = this.#givesUnmatched
    let row = this.#row
    let at = this.#at
    let end = this.#end
    let length = 0

    while (length < capacity) {
      if (at < end) {
        if (values) values[length] = others ? others[at] : table.groupEnd - at
        parents[length++] = row
        at++
        continue
      }
      if (++row === batch.length) break
      table.seek(subjects ? subjects[row] : ANY, ANY, objects ? objects[row] : ANY)
      at = table.end
      end = table.groupEnd
      if (at === end && givesUnmatched) {
        if (values) values[length] = UNBOUND
        parents[length++] = row
      } else if (!givesMatched) {
        end = at
      } else if (end - at > most) {
        end = (at + most) | 0
        if (!givesOne) this.#quota!.reached = true
      }
    }
    buffer.length = length
    this.#row = row
    this.#at = at
    this.#end = end
  }

  #fill(graph: Operand): void {
    const { subject, predicate, object } = this.#pattern
    const { length } = this.#batch
    const subjects = columnOf(this.#batch, subject)
    const predicates = columnOf(this.#batch, predicate)
    const objects = columnOf(this.#batch, object)
    const graphs = columnOf(this.#batch, graph)
    const cursor = this.#cursor
    const buffer = this.#buffer
    const limit = this.#firstOwnId

    for (let steps = 0; steps < STEPS_PER_FILL && !buffer.full; steps++) {
      if (this.#at < this.#end) {
        this.#copyRun()
        continue
      }
      if (!this.#reading) {
        const row = ++this.#row
        if (row === length) return
        const s = subjects ? subjects[row] : (subject.id ?? ANY)
        const p = predicates ? predicates[row] : (predicate.id ?? ANY)
        const o = objects ? objects[row] : (object.id ?? ANY)
        const g = graphs ? graphs[row] : (graph.id ?? ANY)
        this.#matches = 0
        this.#reading = s < limit && p < limit && o < limit && g < limit
        if (this.#reading) cursor.seek(s, p, o, g)
      }
      if (this.#reading && cursor.next()) {
        steps += (this.#grouped?.rowsRead ?? 0) >> GROUPED_ROWS_SHIFT
        if (cursor.start < cursor.end) this.#takeRun()
      } else {
        this.#reading = false
        if (this.#matches === 0 && this.#givesUnmatched) this.#addUnmatched()
      }
    }
  }

  #takeRun(): void {
    const { start, end } = this.#cursor
    let count = end - start
    const quota = this.#quota
    if (this.#stopsAtFirst) {
      count = 1
      this.#reading = false
    } else if (quota !== undefined && this.#matches + count > quota.matches) {
      count = (quota.matches - this.#matches) | 0
      quota.reached = true
      this.#reading = false
    }
    this.#matches += count
    if (!this.#givesMatched) return
    this.#at = start
    this.#end = start + count
    this.#copyRun()
  }

  #copyRun(): void {
    const buffer = this.#buffer
    const { parents, values, length } = buffer
    const from = this.#at
    const row = this.#row
    const count = Math.min(this.#end - from, buffer.capacity - length)
    const isLong = count > LONGEST_LOOPED_RUN
    if (isLong) parents.fill(row, length, length + count)
    else for (let at = 0; at < count; at++) parents[length + at] = row
    for (let index = 0; index < values.length; index++) {
      const isWeight = index === this.#positions.length
      const source = isWeight
        ? this.#grouped!.counts
        : cursorColumn(this.#cursor, this.#positions[index])
      const target = values[index]
      if (isLong) target.set(source.subarray(from, from + count), length)
      else for (let at = 0; at < count; at++) target[length + at] = source[from + at]
    }
    buffer.length = length + count
    this.#at = from + count
  }

  #addUnmatched(): void {
    const buffer = this.#buffer
    for (const column of buffer.values) column[buffer.length] = UNBOUND
    buffer.parents[buffer.length++] = this.#row
  }
}
