/** The first and last code point. */
export type Range = readonly [first: number, last: number]

/** Ranges in order, that neither overlap nor touch. */
export type CharSet = readonly Range[]

export const LAST_CODE_POINT = 0x10ffff

export function charSetOf(chars: string): CharSet {
  return fromRanges(Array.from(chars, char => [char.codePointAt(0)!, char.codePointAt(0)!]))
}

export function fromRanges(ranges: readonly Range[]): CharSet {
  const merged: [number, number][] = []
  for (const [first, last] of ranges.toSorted((left, right) => left[0] - right[0])) {
    const previous = merged.at(-1)
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last)
    else merged.push([first, last])
  }
  return merged
}

export function complement(set: CharSet): CharSet {
  const gaps: Range[] = []
  let next = 0
  for (const [first, last] of set) {
    if (first > next) gaps.push([next, first - 1])
    next = last + 1
  }
  if (next <= LAST_CODE_POINT) gaps.push([next, LAST_CODE_POINT])
  return gaps
}

export function subtract(set: CharSet, removed: CharSet): CharSet {
  return complement(fromRanges(complement(set).concat(removed)))
}

export function areDisjoint(left: CharSet, right: CharSet): boolean {
  for (let inLeft = 0, inRight = 0; inLeft < left.length && inRight < right.length;) {
    if (left[inLeft][1] < right[inRight][0]) inLeft++
    else if (right[inRight][1] < left[inLeft][0]) inRight++
    else return false
  }
  return true
}
