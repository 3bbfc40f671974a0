/**
 * The index is of a store's literals, not of its quads. Ids only grow until a compaction, so an
 * index is never wrong: it can only lack the newest terms.
 */
import type { MemoryAccount } from '../../support/memory-account.js'
import { inSlices, type SyncWork } from '../../support/work.js'
import { follow, type Link, type Page, type PageEditor, type PageReader } from '../paged/pages.js'
import type { Roots } from '../paged/state.js'
import { RowEdit } from '../rows/row-edit.js'
import { RowLeaf } from '../rows/row-pages.js'
import { netChanges } from '../rows/row-sort.js'
import { rowPage } from '../rows/row-tree.js'
import { type RowChanges, RowLog } from '../rows/rows.js'
import { DEFAULT_GRAPH_ID, type Dictionary, type TermId } from '../snapshot.js'
import { inClass, lengthClassOf, visitKeys } from './keys.js'
import { isText } from './query.js'
import { formsOf, isUnspaced, Letters, piecesOf, wordsOf } from './words.js'

/** The version of the rules in words.ts and keys.ts. */
const RULES = 1
/** Another version of Unicode has other letters, so it gets an index of its own. */
export const TEXT_ROOT = `text-${RULES}-unicode-${process.versions.unicode}`

/** Just under where the arrays would double. */
const SEGMENT_ROWS = 500_000
/** What a row takes while it is sorted. */
const BYTES_PER_ROW = 64
const MOST_TERMS_PER_BATCH = 1 << 20
/** In a longer text, many words repeat. */
const FEW_WORDS = 32
const TERMS_PER_STEP = 128
const CHARACTERS_PER_STEP = 8192

/** Trees of rows, each for a range of ids. A row is a key, a literal, and the hash of its letters. */
export class Segments implements Page {
  readonly links: readonly Link[]
  /** The terms below this id are covered. */
  readonly end: TermId

  constructor(links: readonly Link[], end: TermId) {
    this.links = links
    this.end = end
  }

  encode(): Uint8Array {
    return new Uint8Array(Uint32Array.of(this.end).buffer)
  }
}

export const NO_SEGMENTS = new Segments([], DEFAULT_GRAPH_ID + 1)

/** The sorted rows for the terms from `start` up to `end`. */
export interface TextBatch {
  readonly start: TermId
  readonly end: TermId
  readonly rows: RowChanges
}

export function storedRoot(roots: Readonly<Roots>): Link | undefined {
  return (roots as Partial<Record<string, Link>>)[TEXT_ROOT]
}

export function storedSegments(roots: Readonly<Roots>, pages: PageReader): Segments {
  const link = storedRoot(roots) ?? NO_SEGMENTS
  return follow(link, pages, (body, links) => new Segments(links, body.readUInt32LE(0)))
}

/** Stops before `limit` once it has the rows for a segment. */
export function* readBatch(
  dictionary: Dictionary,
  start: TermId,
  limit: TermId,
  memory: MemoryAccount,
): SyncWork<TextBatch> {
  const hashes = new Uint32Array(Math.min(limit - start, MOST_TERMS_PER_BATCH))
  const log = new RowLog(3)
  let id = start
  let characters = 0
  const add = (head: number, tail: number): void => log.push(true, head, tail, id)
  for (; id < start + hashes.length && log.count < SEGMENT_ROWS; id++) {
    if (id % TERMS_PER_STEP === 0) yield
    if (dictionary.termType(id) !== 'Literal') continue
    const term = dictionary.decode(id)
    if (!isText(term)) continue
    const firstRow = log.count
    const letters = new Letters()
    for (const piece of piecesOf(term.value)) {
      const words = wordsOf(piece)
      const rowsBefore = log.count
      letters.add(words)
      for (const word of words.length > FEW_WORDS ? new Set(words) : words) addWord(word, add)
      memory.charge((log.count - rowsBefore) * BYTES_PER_ROW)
      if ((characters += piece.length) < CHARACTERS_PER_STEP) continue
      characters = 0
      yield
    }
    const [heads] = log.columns
    const lengthClass = lengthClassOf(letters.count)
    for (let row = firstRow; row < log.count; row++) heads[row] = inClass(lengthClass, heads[row])
    hashes[id - start] = letters.hash
  }
  const { count, columns } = yield* netChanges(log)
  const hashColumn = new Uint32Array(count)
  yield* inSlices(count, (from, to) => {
    for (let row = from; row < to; row++) hashColumn[row] = hashes[columns[2][row] - start]
  })
  return { start, end: id, rows: { count, columns: [...columns, hashColumn] } }
}

function addWord(word: string, add: (head: number, tail: number) => void): void {
  if (isUnspaced(word)) for (let at = 0; at < word.length; at++) visitKeys(word, at, add)
  else for (const form of formsOf(word)) visitKeys(form, undefined, add)
}

/** A full segment is never rewritten, so that building takes linear time and little memory. */
export function* withBatch(
  { links }: Segments,
  { end, rows }: TextBatch,
  pages: PageEditor,
): SyncWork<Segments> {
  if (rows.count === 0) return new Segments(links, end)
  const last = links.at(-1)
  const fits = last !== undefined && rowPage(last, pages).count + rows.count <= SEGMENT_ROWS
  let root = fits ? last : RowLeaf.empty(rows.columns.length)
  for (const edit = new RowEdit(rows, pages); !edit.done; yield) root = edit.step(root)
  return new Segments([...(fits ? links.slice(0, -1) : links), root], end)
}
