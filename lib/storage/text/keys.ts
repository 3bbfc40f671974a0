/**
 * A row of the index starts with two numbers, which hold the length class of a literal and the
 * start of one of its words. So the shortest literals with a word, or with a prefix, lie together.
 * Different words may share a key, since a search checks each literal that it finds.
 */
import { mixed } from './words.js'

/** The first key of a word has three of its bytes in the head and four in the tail. */
const HEAD_BYTES = 3
const TAIL_BYTES = 4
/** Each further key has four more bytes, and a hash of all before them as its head. */
const MOST_BYTES = HEAD_BYTES + 6 * TAIL_BYTES
/** No word starts with a byte this low. */
const HASH_MASK = 0x1fffff
const CLASS_SHIFT = 24
/** Up to here, each length has a class of its own. Beyond, there are four for each doubling. */
const EXACT_LENGTHS = 64

/** Both ends are included. The heads lack their length class. */
export interface KeyRange {
  readonly lowHead: number
  readonly lowTail: number
  readonly highHead: number
  readonly highTail: number
}

export function lengthClassOf(length: number): number {
  if (length < EXACT_LENGTHS) return length
  const doublings = Math.clz32(EXACT_LENGTHS) - Math.clz32(length)
  return EXACT_LENGTHS + 4 * doublings + ((length >>> (doublings + 4)) & 3)
}

/** The shortest length in a class. */
export function lengthOfClass(lengthClass: number): number {
  const steps = lengthClass - EXACT_LENGTHS
  return steps < 0 ? lengthClass : (4 + (steps & 3)) * 2 ** ((steps >> 2) + 4)
}

export function inClass(lengthClass: number, head: number): number {
  return ((lengthClass << CLASS_SHIFT) | head) >>> 0
}

export function classOfHead(head: number): number {
  return head >>> CLASS_SHIFT
}

const bytes = new Uint8Array(MOST_BYTES + 2)

/** Visits the keys of a word, or only the first key of its end from `start` on. */
export function visitKeys(
  word: string,
  start: number | undefined,
  visit: (head: number, tail: number) => void,
): void {
  const length = encode(word, start)
  let end = HEAD_BYTES + TAIL_BYTES
  do {
    visit(headBefore(end), tailBefore(end) + (length > end ? 1 : 0))
    end += TAIL_BYTES
  } while (end - TAIL_BYTES < length && end <= MOST_BYTES && start === undefined)
}

/** Where the literals with this word, or with a word that starts so, have a key. */
export function rangeOf(word: string, start: number | undefined, isPrefix: boolean): KeyRange {
  const length = encode(word, start)
  let end = HEAD_BYTES + TAIL_BYTES
  while (end < length && end < MOST_BYTES && start === undefined) end += TAIL_BYTES
  const lowHead = headBefore(end)
  const lowTail = tailBefore(end) + (length > end ? 1 : 0)
  if (!isPrefix) return { lowHead, lowTail, highHead: lowHead, highTail: lowTail }
  bytes.fill(0xff, length)
  return { lowHead, lowTail, highHead: headBefore(end), highTail: tailBefore(end) + 1 }
}

/** A byte for each letter of an alphabet, and two for any other. Gives how many it wrote. */
function encode(word: string, start = 0): number {
  let length = 0
  for (let at = start; at < word.length && length <= MOST_BYTES; at++) {
    const code = word.charCodeAt(at)
    if (code >= 0x3000) bytes[length++] = (code >>> 8) | 0x80
    bytes[length++] = code < 0x80 || code >= 0x3000 ? code : code | 0x80
  }
  for (let at = length; at < MOST_BYTES; at++) bytes[at] = 0
  return length
}

function headBefore(end: number): number {
  if (end === HEAD_BYTES + TAIL_BYTES) return (bytes[0] << 16) | (bytes[1] << 8) | bytes[2]
  let hash = 0
  for (let at = 0; at < end - TAIL_BYTES; at++) hash = mixed(hash, bytes[at])
  return hash & HASH_MASK
}

/** Seven bits of each byte. The lowest bit is left to say that the word goes on. */
function tailBefore(end: number): number {
  let tail = 0
  for (let at = end - TAIL_BYTES; at < end; at++) tail = (tail << 7) | (bytes[at] & 0x7f)
  return tail << 1
}
