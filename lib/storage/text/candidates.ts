/** Reads from the index the literals that may match, best first, so that a search can stop early. */
import type { Link, PageReader } from '../paged/pages.js'
import { firstRowFrom, RowLeaf } from '../rows/row-pages.js'
import { rowPage } from '../rows/row-tree.js'
import type { Row } from '../rows/rows.js'
import type { TermId, TextIndex } from '../snapshot.js'
import { classOfHead, inClass, type KeyRange, lengthClassOf, rangeOf } from './keys.js'
import { EXACT_SCORE, type QueryWord, type TextQuery } from './query.js'

const HASH_COUNT = 2 ** 32
/** How many rows the first and the largest slice of a stage should have. */
const FIRST_SLICE = 128
const LARGEST_SLICE = 16_384
const SLICE_GROWTH = 8
/** About how many rows can be read in the time of checking one literal. */
const ROWS_PER_CHECK = 500
/** More words than these hardly narrow the candidates. */
const MOST_RANGES = 8
/** A key holds this many characters of an unspaced script. */
const CHARACTERS_PER_KEY = 3
const LEAVES_PER_STEP = 16

/** Literals with one hash, which match with this score or not at all in this group. */
export interface Candidates {
  readonly score: number
  readonly ids: readonly TermId[]
}

/** The literals that would have one score. */
interface Stage {
  readonly score: number
  readonly lengthClass: number
  readonly ranges: readonly KeyRange[]
  /** Only for the exact matches. */
  readonly hash?: number
}

/** Rows of one segment, by their numbers. */
interface Span {
  readonly root: Link
  readonly from: number
  readonly to: number
}

/** Yields nothing where it may pause. */
export function* candidatesFor(
  query: TextQuery,
  { segments, pages }: TextIndex,
): Generator<Candidates | undefined, void, void> {
  const heads = segments.map(root => rowPage(root, pages).lastValue(0))
  for (const { score, lengthClass, ranges, hash } of stagesOf(query, Math.max(0, ...heads))) {
    yield
    const lists = segments
      .map(root => spansIn(root, lengthClass, ranges, pages))
      .filter(spans => spans.length > 0)
    if (lists.length === 0) continue
    const byRange = ranges.map((_, at) => lists.map(spans => spans[at]))
    byRange.sort((left, right) => rowsIn(left) - rowsIn(right))
    const slices = hash === undefined ? hashSlices(rowsIn(byRange[0])) : [[hash, hash + 1]]
    for (const [low, high] of slices) {
      let found: Map<TermId, number> | undefined
      for (const spans of byRange) {
        if (found && found.size * ROWS_PER_CHECK < rowsIn(spans)) break
        found = yield* literalsIn(spans, pages, low, high, found)
      }
      const sorted = [...found!].sort((left, right) => left[1] - right[1])
      for (let at = 0; at < sorted.length;) {
        const ids = [sorted[at][0]]
        while (sorted[++at]?.[1] === sorted[at - 1][1]) ids.push(sorted[at][0])
        yield { score, ids }
      }
    }
  }
}

function stagesOf(query: TextQuery, lastHead: number): Stage[] {
  const words = query.words.toSorted((left, right) => right.text.length - left.text.length)
  const [whole, begun] = [true, false].map(isWhole =>
    words.flatMap(word => rangesOf(word, isWhole)).slice(0, MOST_RANGES),
  )
  const { count, hash } = query.letters
  const stages: Stage[] = [
    { score: EXACT_SCORE, lengthClass: lengthClassOf(count), ranges: whole, hash },
  ]
  const shortest = lengthClassOf(words[0].text.length)
  const isUnfinished = words.some(({ match }) => match === 'unfinished')
  for (let lengthClass = shortest; lengthClass <= classOfHead(lastHead); lengthClass++) {
    stages.push({ score: query.scoreFor(lengthClass, true), lengthClass, ranges: whole })
    if (!isUnfinished) continue
    stages.push({ score: query.scoreFor(lengthClass, false), lengthClass, ranges: begun })
  }
  return stages.sort((left, right) => right.score - left.score)
}

function rangesOf({ text, match }: QueryWord, isWhole: boolean): KeyRange[] {
  if (match !== 'anywhere') {
    return [rangeOf(text, undefined, match === 'prefix' || (match === 'unfinished' && !isWhole))]
  }
  const last = Math.max(0, text.length - CHARACTERS_PER_KEY)
  return [...new Set([0, last >> 1, last])].map(start => rangeOf(text, start, true))
}

/** A span for each range, or none at all if one is empty. */
function spansIn(
  root: Link,
  lengthClass: number,
  ranges: readonly KeyRange[],
  pages: PageReader,
): Span[] {
  const spans: Span[] = []
  for (const { lowHead, lowTail, highHead, highTail } of ranges) {
    const from = rowsBefore(root, [inClass(lengthClass, lowHead), lowTail, 0, 0], pages)
    const to = rowsBefore(root, [inClass(lengthClass, highHead), highTail + 1, 0, 0], pages)
    if (from === to) return []
    spans.push({ root, from, to })
  }
  return spans
}

function rowsBefore(link: Link, key: Row, pages: PageReader): number {
  const page = rowPage(link, pages)
  if (page instanceof RowLeaf) return firstRowFrom(page.columns, key, 0, page.count)
  const child = page.childFor(key, key.length, false)
  return page.rowsBefore(child) + rowsBefore(page.links[child], key, pages)
}

function rowsIn(spans: readonly Span[]): number {
  return spans.reduce((sum, { from, to }) => sum + to - from, 0)
}

/** Hashes spread evenly, so a range of them picks a share of the rows, and only that is sorted. */
function* hashSlices(rowCount: number): Generator<[low: number, high: number]> {
  for (let low = 0, rows = FIRST_SLICE; low < HASH_COUNT;) {
    const high = low + Math.ceil((HASH_COUNT * rows) / rowCount)
    yield [low, high]
    low = high
    rows = Math.min(rows * SLICE_GROWTH, LARGEST_SLICE)
  }
}

/** The literals whose hashes are in a range, with those hashes. */
function* literalsIn(
  spans: readonly Span[],
  pages: PageReader,
  low: number,
  high: number,
  among?: ReadonlyMap<TermId, number>,
): Generator<undefined, Map<TermId, number>, void> {
  const found = new Map<TermId, number>()
  const read = ({ columns: [, , ids, hashes] }: RowLeaf, from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      const hash = hashes[row]
      if (hash >= low && hash < high && (among?.has(ids[row]) ?? true)) found.set(ids[row], hash)
    }
  }
  const pending = spans.slice()
  for (let span = pending.pop(), count = 1; span; span = pending.pop(), count++) {
    if (count % LEAVES_PER_STEP === 0) yield
    const page = rowPage(span.root, pages)
    if (page instanceof RowLeaf) {
      read(page, span.from, span.to)
      continue
    }
    for (const [child, root] of page.links.entries()) {
      const before = page.rowsBefore(child)
      const from = Math.max(span.from, before) - before
      const to = Math.min(span.to, page.ends[child]) - before
      if (from < to) pending.push({ root, from, to })
    }
  }
  return found
}
