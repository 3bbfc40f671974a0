/** The keys here are numbers that may tie where ORDER BY does not, but never contradict it. */
import type { TermId } from '../../../storage/snapshot.js'
import { isOrderedByText } from '../../../model/term-order.js'
import { compareText, unitRank } from '../../../model/xsd/text.js'
import { magnitudeOf, Shape } from '../../runtime/terms/magnitudes.js'
import type { TermTable } from '../../runtime/terms/term-table.js'

/** Any two keys have a finite difference. */
const GREATEST_KEY = Number.MAX_VALUE / 4

/** How many UTF-16 units fit a double exactly, if their ranks plus one are all below `radix`. */
export interface Packing {
  readonly units: number
  readonly radix: number
}

export const ASCII: Packing = { units: 7, radix: 2 ** 7 + 1 }
export const ANY_TEXT: Packing = { units: 3, radix: 2 ** 17 }

export interface Direction {
  readonly descending: boolean
  /** Whether the cells are plain numbers, and not the ids of terms. */
  readonly isNumbering?: boolean
}

export function compareCells(
  { descending, isNumbering }: Direction,
  left: number,
  right: number,
  terms: TermTable,
): number {
  const order = isNumbering ? left - right : terms.order(left, right)
  return descending ? -order : order
}

export type Comparer = (cell: number) => number

/** `compareCells` for many cells and one other, whose text is then looked up only once. */
export function comparerWith(direction: Direction, other: number, terms: TermTable): Comparer {
  const rank = direction.isNumbering ? NaN : terms.rank(other)
  if (!isOrderedByText(rank)) return cell => compareCells(direction, cell, other, terms)
  const text = terms.text(other)
  const sign = direction.descending ? -1 : 1
  return id =>
    sign * (terms.rank(id) - rank || compareText(terms.text(id), text) || terms.order(id, other))
}

/** For a number or a date. Other terms all get 0. */
export function magnitudeKey(terms: TermTable, id: TermId): number {
  const isCached = terms.shape(id) !== Shape.OTHER
  const magnitude = isCached ? terms.magnitude(id) : magnitudeOf(terms.value(id)!)
  return magnitude > -GREATEST_KEY ? Math.min(magnitude, GREATEST_KEY) : -GREATEST_KEY
}

/** For the units of a text from `start` on: 0 if it has none, and NaN if they do not fit. */
export function textKey(text: string, start: number, { units, radix }: Packing): number {
  let key = 0
  for (let at = start; at < start + units; at++) {
    const digit = at < text.length ? unitRank(text.charCodeAt(at)) + 1 : 0
    if (digit >= radix) return NaN
    key = key * radix + digit
  }
  return key
}

/** As much of `stem` as a text has from `start` on. */
export function sharedStart(stem: string, text: string, start: number): string {
  if (text.slice(start, start + stem.length) === stem) return stem
  let length = 0
  while (stem.charCodeAt(length) === text.charCodeAt(start + length)) length++
  return stem.slice(0, length)
}
