import { shapeOf } from '../../../storage/paged/snapshot.js'
import {
  ANY,
  type Cursor,
  type CursorShape,
  DEFAULT_GRAPH_ID,
  type Position,
  type TermId,
} from '../../../storage/snapshot.js'
import { addNew } from '../../../support/add-new.js'
import { type Column, rowsAgree } from '../../runtime/batch.js'
import type { QueryDataset } from '../../runtime/execution.js'
import { cursorColumn } from '../../runtime/id-pattern.js'

/** What it costs to find one predicate or graph and to seek with it, in rows grouped one by one. */
const ROWS_PER_PART = 64
/** Listing the parts cannot pause. */
const MOST_PARTS = 4096
/** After so many seeks with too few rows to split, it no longer counts their rows first. */
const MOST_SMALL_SEEKS = 16
/** So many sorted rows are passed over if they end in the group that they start in. */
const ROWS_PER_LEAP = 16
const NO_ROWS = new Uint32Array(0)

/** A position with few values, by which a seek can be split into one seek for each. */
type Splitter = 'predicate' | 'graph'

/**
 * Reads only some of a pattern's open positions, and gives neighbouring rows that agree in those as
 * one row with their count. Where an index is sorted by them, it jumps from one group to the next.
 * Elsewhere a group may come more than once, so GROUP BY or DISTINCT still has to follow.
 */
export class GroupedCursor implements Cursor {
  readonly order: readonly Position[] = []
  readonly start = 0
  end = 0
  subjects: Column = NO_ROWS
  predicates: Column = NO_ROWS
  objects: Column = NO_ROWS
  graphs: Column = NO_ROWS
  /** How many quads each row stands for. */
  counts: Column = NO_ROWS
  /** How many quads the last `next` has read. */
  rowsRead = 0
  /** The cursor that it groups. */
  readonly source: Cursor

  readonly #dataset: QueryDataset
  readonly #shape: CursorShape
  readonly #keys: readonly Position[]
  readonly #sourceColumns: Column[] = []
  readonly #isCounting: boolean
  readonly #isSorted: boolean
  #splitter?: Splitter
  #smallSeeks = 0
  #split?: Split
  /**
   * The last group so far, which the next run may continue. So the rows do not depend on where runs
   * end, and their number in a plan cannot tell where hidden quads lie.
   */
  readonly #lastKey: TermId[] = []
  #lastCount = 0
  #hasEnded = false

  /** @param isCounting If not, `counts` may be too low. */
  constructor(
    dataset: QueryDataset,
    shape: CursorShape,
    keys: readonly Position[],
    isCounting: boolean,
  ) {
    const sources = keys.map(sortedBy => dataset.cursor({ ...shape, sortedBy }))
    const sorted = sources.find(({ order }) => keys.every((_, at) => keys.includes(order[at])))
    this.source = sorted ?? sources[0] ?? dataset.cursor(shape)
    this.#dataset = dataset
    this.#shape = shape
    this.#keys = keys
    this.#isCounting = isCounting
    this.#isSorted = sorted !== undefined || keys.length === 0
    if (this.#isSorted || shape.subject) return
    this.#splitter = (['graph', 'predicate'] as const).find(each => keys.includes(each))
  }

  seek(subject: TermId, predicate: TermId, object: TermId, graph: TermId): void {
    this.end = this.#lastCount = 0
    this.#hasEnded = false
    this.#split = this.#splitter && this.#splitBy(this.#splitter, predicate, object, graph)
    if (this.#split === undefined) this.source.seek(subject, predicate, object, graph)
  }

  next(): boolean {
    this.end = this.rowsRead = 0
    const split = this.#split
    if (split !== undefined) return this.#nextOfParts(split)
    const { source } = this
    if (this.#hasEnded || !source.next()) {
      this.#hasEnded = true
      this.#prependLast()
      return this.end > 0
    }
    this.rowsRead = source.end - source.start
    if (this.rowsRead === 0) return true
    this.#groupRun(source)
    if (this.#isSorted) this.counts[this.end - 1] += source.skip?.(this.#keys.length) ?? 0
    this.#prependLast()
    if (this.#isCounting || this.#keys.length > 0) this.#holdLast()
    return true
  }

  #holdLast(): void {
    const keys = this.#keys
    const last = --this.end
    for (let at = 0; at < keys.length; at++) this.#lastKey[at] = cursorColumn(this, keys[at])[last]
    this.#lastCount = this.counts[last]
  }

  #prependLast(): void {
    if (this.#lastCount === 0) return
    const keys = this.#keys
    let isNew = this.end === 0
    for (let at = 0; at < keys.length; at++) {
      isNew ||= cursorColumn(this, keys[at])[0] !== this.#lastKey[at]
    }
    if (isNew) {
      for (let at = 0; at < keys.length; at++) {
        cursorColumn(this, keys[at]).copyWithin(1, 0, this.end)[0] = this.#lastKey[at]
      }
      this.counts.copyWithin(1, 0, this.end++)[0] = 0
    }
    this.counts[0] += this.#lastCount
    this.#lastCount = 0
  }

  #groupRun(source: Cursor): void {
    const { start, end } = source
    if (this.#keys.length === 0) {
      this.#reserve(1)
      this.counts[this.end++] = end - start
      return
    }
    this.#reserve(end - start)
    const keys = this.#keys
    const columns = this.#sourceColumns
    for (let at = 0; at < keys.length; at++) columns[at] = cursorColumn(source, keys[at])
    // The counts first hold where each group starts.
    const { counts } = this
    const groups = findGroups(columns, start, end, this.#isSorted, counts)
    for (let at = 0; at < keys.length; at++) {
      const column = columns[at]
      const target = cursorColumn(this, keys[at])
      for (let group = 0; group < groups; group++) target[group] = column[counts[group]]
    }
    for (let group = 0; group < groups; group++) {
      counts[group] = (group + 1 < groups ? counts[group + 1] : end) - counts[group]
    }
    this.end = groups
  }

  /** Nothing if there are so many parts that reading the rows costs less. */
  #splitBy(
    position: Splitter,
    predicate: TermId,
    object: TermId,
    graph: TermId,
  ): Split | undefined {
    const dataset = this.#dataset
    const most = Math.min(dataset.count(ANY, predicate, object, graph) / ROWS_PER_PART, MOST_PARTS)
    if (most < 1) {
      if (++this.#smallSeeks === MOST_SMALL_SEEKS) this.#splitter = undefined
      return undefined
    }
    const ids = position === 'graph' ? dataset.graphs() : predicatesOf(dataset, graph)
    if (ids === undefined) return undefined
    const parts: TermId[] = []
    for (const id of ids) if (parts.push(id) > most) return undefined

    const fixed = position === 'graph' ? { graph: 'one' as const } : { predicate: true }
    const keys = this.#keys.filter(key => key !== position)
    const cursor = new GroupedCursor(dataset, { ...this.#shape, ...fixed }, keys, this.#isCounting)
    const seek = (id: TermId): void => {
      if (position === 'graph') cursor.seek(ANY, predicate, object, id)
      else cursor.seek(ANY, id, object, graph)
    }
    return { position, parts, cursor, seek, current: -1 }
  }

  #nextOfParts(split: Split): boolean {
    const { position, parts, cursor } = split
    const isKnown = !this.#isCounting && this.#keys.length === 1 && cursor.end > 0
    if (split.current < 0 || isKnown || !cursor.next()) {
      if (split.current + 1 === parts.length) return false
      split.seek(parts[++split.current])
      return true
    }
    this.#reserve(cursor.end)
    this.end = cursor.end
    this.rowsRead = cursor.rowsRead
    this.counts.set(cursor.counts.subarray(0, cursor.end))
    for (const key of this.#keys) {
      const column = cursorColumn(this, key)
      if (key === position) column.fill(parts[split.current], 0, cursor.end)
      else column.set(cursorColumn(cursor, key).subarray(0, cursor.end))
    }
    return true
  }

  #reserve(rows: number): void {
    if (rows < this.counts.length) return
    const columnFor = (position: Position): Column =>
      this.#keys.includes(position) ? new Uint32Array(rows * 2 + 1) : NO_ROWS
    this.subjects = columnFor('subject')
    this.predicates = columnFor('predicate')
    this.objects = columnFor('object')
    this.graphs = columnFor('graph')
    this.counts = new Uint32Array(rows * 2 + 1)
  }
}

/** A seek that goes on as one seek for each predicate or graph. */
interface Split {
  readonly position: Splitter
  readonly parts: readonly TermId[]
  readonly cursor: GroupedCursor
  seek(part: TermId): void
  /** The index of the part that is being read. */
  current: number
}

/** Those of the whole store, among which are a view's. Nothing if that takes reading every triple. */
function predicatesOf(dataset: QueryDataset, graph: TermId): Iterable<TermId> | undefined {
  const { store = dataset } = dataset
  const graphs = store !== dataset && graph === DEFAULT_GRAPH_ID ? [graph, ANY] : [graph]
  const cursors = graphs.map(each => {
    const cursor = new GroupedCursor(store, shapeOf(ANY, ANY, ANY, each), ['predicate'], false)
    cursor.seek(ANY, ANY, ANY, each)
    return cursor
  })
  return cursors.every(({ source }) => source.skip !== undefined)
    ? distinctPredicates(cursors)
    : undefined
}

function* distinctPredicates(cursors: readonly GroupedCursor[]): Generator<TermId> {
  const seen = new Set<TermId>()
  for (const cursor of cursors) {
    while (cursor.next()) {
      for (const id of cursor.predicates.subarray(0, cursor.end)) if (addNew(seen, id)) yield id
    }
  }
}

/** Puts the first row of each group in `starts`, and gives their number. */
function findGroups(
  columns: readonly Column[],
  start: number,
  end: number,
  isSorted: boolean,
  starts: Uint32Array,
): number {
  starts[0] = start
  if (isSorted && rowsAgree(columns, start, end - 1)) return 1
  const first = columns[0]
  const last = columns[columns.length - 1]
  let count = 1
  for (let from = start + 1; from < end; from += ROWS_PER_LEAP) {
    const to = Math.min(from + ROWS_PER_LEAP, end)
    if (isSorted && rowsAgree(columns, from - 1, to - 1)) continue
    // Small groups defeat branch prediction, so every row is written, and kept only if it differs.
    for (let row = from; row < to; row++) {
      starts[count] = row
      let difference = (first[row] ^ first[row - 1]) | (last[row] ^ last[row - 1])
      if (columns.length === 3) difference |= columns[1][row] ^ columns[1][row - 1]
      count += (difference | -difference) >>> 31
    }
  }
  return count
}
