import {
  follow,
  type Link,
  NO_LINKS,
  type Page,
  type PageEditor,
  type PageReader,
} from '../paged/pages.js'
import type { TermId } from '../snapshot.js'
import { copyTerm, DEFAULT_GRAPH_KIND, type TermBytes } from './term-codec.js'

// Terms lie in blocks by id, under three levels of directories that each take some of the id's bits.
const BLOCK_BITS = 6
const DIRECTORY_SHIFTS = [22, 14, BLOCK_BITS]
const LAST_LEVEL = DIRECTORY_SHIFTS.length - 1
export const TERMS_PER_BLOCK = 1 << BLOCK_BITS

/** A longer term has a page of its own, so that adding a neighbour does not copy it. */
const MAX_SHORT_TERM = 1024
/** In a block, this byte and the index of a link stand for a long term. */
const LONG_TERM = 0x40

/** Links without a body (a directory), or a body without links (a long term). */
class PlainPage implements Page {
  readonly body: Buffer
  readonly links: readonly Link[]

  constructor(body: Buffer, links: readonly Link[]) {
    this.body = body
    this.links = links
  }

  encode(): Uint8Array {
    return this.body
  }
}

/** The offsets at which the terms start and the last one ends, then the terms. */
class TermBlock extends PlainPage {
  readonly offsets: Uint32Array

  constructor(body: Buffer, links: readonly Link[]) {
    super(body, links)
    this.offsets = new Uint32Array(body.buffer, body.byteOffset, body.readUInt32LE(0) / 4)
  }
}

const NO_BODY = Buffer.alloc(0)
const EMPTY_BLOCK = new TermBlock(Buffer.from(Uint32Array.of(4).buffer), NO_LINKS)
const EMPTY_DIRECTORY = new PlainPage(NO_BODY, NO_LINKS)

const decodePlainPage = (body: Buffer, links: number[]): PlainPage => new PlainPage(body, links)
const decodeBlock = (body: Buffer, links: number[]): TermBlock => new TermBlock(body, links)

/** The terms of an empty store: stand-ins for `ANY` and the default graph. */
export function initialTerms(pages: PageEditor): Link {
  const standIn = { bytes: Buffer.of(DEFAULT_GRAPH_KIND), start: 0, end: 1 }
  return appendTerms(EMPTY_DIRECTORY, 0, [standIn, standIn], pages)
}

/** Finds the bytes of terms by id, and holds those that it found last. */
export class TermLocator implements TermBytes {
  bytes: Buffer = NO_BODY
  start = 0
  end = 0

  readonly #root: Link
  readonly #pages: PageReader
  /** Those of the last level that it has been to, as an answer's terms lie all over the tree. */
  readonly #directories: (Page | undefined)[] = []
  #block?: TermBlock
  #blockNumber = -1

  constructor(root: Link, pages: PageReader) {
    this.#root = root
    this.#pages = pages
  }

  locate(id: TermId): TermBytes {
    if (this.#block === undefined || id >>> BLOCK_BITS !== this.#blockNumber) {
      const directory = (this.#directories[id >>> DIRECTORY_SHIFTS[LAST_LEVEL - 1]] ??= directoryOf(
        this.#root,
        id,
        this.#pages,
      ))
      this.#block = blockIn(directory, id, this.#pages)
      this.#blockNumber = id >>> BLOCK_BITS
    }
    const { body, offsets, links } = this.#block
    const slot = id & (TERMS_PER_BLOCK - 1)
    const start = offsets[slot]
    const isLong = body[start] === LONG_TERM
    this.bytes = isLong ? follow(links[body[start + 1]], this.#pages, decodePlainPage).body : body
    this.start = isLong ? 0 : start
    this.end = isLong ? this.bytes.length : offsets[slot + 1]
    return this
  }
}

/** Adds terms from the id `firstId` on, all within one block, and gives the new root. */
export function appendTerms(
  root: Link,
  firstId: TermId,
  terms: readonly TermBytes[],
  pages: PageEditor,
): Link {
  const begun =
    firstId % TERMS_PER_BLOCK === 0
      ? EMPTY_BLOCK
      : blockIn(directoryOf(root, firstId, pages), firstId, pages)
  return withBlock(root, 0, firstId, extendedBlock(begun, terms), pages)
}

function slotOf(id: TermId, level: number): number {
  const bits = id >>> DIRECTORY_SHIFTS[level]
  return level === 0 ? bits : bits & 0xff
}

function directoryOf(root: Link, id: TermId, pages: PageReader): Page {
  let directory = follow(root, pages, decodePlainPage)
  for (let level = 0; level < LAST_LEVEL; level++) {
    directory = follow(directory.links[slotOf(id, level)], pages, decodePlainPage)
  }
  return directory
}

function blockIn(directory: Page, id: TermId, pages: PageReader): TermBlock {
  return follow(directory.links[slotOf(id, LAST_LEVEL)], pages, decodeBlock)
}

function withBlock(
  link: Link,
  level: number,
  id: TermId,
  block: TermBlock,
  pages: PageEditor,
): Link {
  pages.discard(link)
  if (level === DIRECTORY_SHIFTS.length) return block
  const links = follow(link, pages, decodePlainPage).links.slice()
  const slot = slotOf(id, level)
  links[slot] = withBlock(links[slot] ?? EMPTY_DIRECTORY, level + 1, id, block, pages)
  return new PlainPage(NO_BODY, links)
}

function extendedBlock(begun: TermBlock, terms: readonly TermBytes[]): TermBlock {
  const links = begun.links.slice()
  const entries = terms.map(term => {
    if (term.end - term.start <= MAX_SHORT_TERM) return term
    const body = Buffer.allocUnsafeSlow(term.end - term.start)
    copyTerm(term, body, 0)
    links.push(new PlainPage(body, NO_LINKS))
    return { bytes: Buffer.of(LONG_TERM, links.length - 1), start: 0, end: 2 }
  })
  return new TermBlock(blockBody(begun, entries), links.length > 0 ? links : NO_LINKS)
}

function blockBody(begun: TermBlock, entries: readonly TermBytes[]): Buffer {
  const shift = entries.length * 4
  let place = begun.body.length + shift
  const size = entries.reduce((sum, { start, end }) => sum + end - start, place)
  const offsetCount = begun.offsets.length + entries.length
  // Only a full block lasts. The others can share Node's pool, which is much quicker.
  const body =
    offsetCount > TERMS_PER_BLOCK ? Buffer.allocUnsafeSlow(size) : Buffer.allocUnsafe(size)
  const offsets = new Uint32Array(body.buffer, body.byteOffset, offsetCount)
  const kept = begun.offsets
  // The old offsets come along with the terms, and are then overwritten.
  body.set(begun.body, shift)
  for (let slot = 0; slot < kept.length; slot++) offsets[slot] = kept[slot] + shift
  entries.forEach((entry, at) => {
    place = copyTerm(entry, body, place)
    offsets[kept.length + at] = place
  })
  return body
}
