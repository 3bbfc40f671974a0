import { crc32 } from 'node:zlib'
import type { Page, PageDecoder } from '../paged/pages.js'
import type { State } from '../paged/state.js'

// The data file maps numbers to bytes. All numbers but these two are those of pages.
/** The latest commit. */
export const STATE_KEY = 0
/** The first page number that was never used, by a commit or by a write that did not get there. */
export const UNUSED_PAGE_KEY = 1
export const FIRST_PAGE = 2

/** docs/reference/disk-format.md describes each. Format 2 ends every value with a checksum. */
export type Format = 1 | 2
export const NEWEST_FORMAT = 2

const CHECKSUM_SIZE = 4
const HEADER_SIZE = 8
const LINK_SIZE = 8

export interface StoredState extends State {
  /** The pages of this and all earlier commits have lower numbers. */
  readonly pageLimit: number
}

/** Big-endian, so that keys sort as their numbers do. */
export function keyOf(number: number): Buffer {
  const key = Buffer.allocUnsafe(6)
  key.writeUIntBE(number, 0, 6)
  return key
}

export function encodeJson(key: number, value: unknown, format: Format): Uint8Array {
  const text = JSON.stringify(value)
  const bytes = valueOfSize(Buffer.byteLength(text), format)
  new TextEncoder().encodeInto(text, bytes)
  return withChecksum(key, bytes, format)
}

/** The number of links, the links, and the body. */
export function packPage(
  key: number,
  page: Page,
  links: readonly number[],
  format: Format,
): Uint8Array {
  const body = page.encode()
  const bodyStart = HEADER_SIZE + links.length * LINK_SIZE
  const bytes = valueOfSize(bodyStart + body.length, format)
  new Float64Array(bytes.buffer, 0, links.length + 1).set([links.length, ...links])
  bytes.set(body, bodyStart)
  return withChecksum(key, bytes, format)
}

/** A value without its checksum, or undefined if that is wrong. */
export function contentOf(key: number, bytes: Uint8Array, format: Format): Buffer | undefined {
  const value = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  if (format === 1) return value
  if (value.length <= CHECKSUM_SIZE) return undefined
  const content = value.subarray(0, -CHECKSUM_SIZE)
  return value.readUInt32LE(content.length) === checksumOf(key, content) ? content : undefined
}

/** `bytes` must start at a multiple of 8, and not be changed afterwards. */
export function unpackPage<Kind extends Page>(bytes: Uint8Array, decode: PageDecoder<Kind>): Kind {
  const { buffer, byteOffset, length } = bytes
  const numbers = new Float64Array(buffer, byteOffset, Math.floor(length / LINK_SIZE))
  const links: number[] = []
  for (let link = 1; link <= numbers[0]; link++) links.push(numbers[link])
  const bodyStart = HEADER_SIZE + links.length * LINK_SIZE
  return decode(Buffer.from(buffer, byteOffset + bodyStart, length - bodyStart), links)
}

function valueOfSize(size: number, format: Format): Uint8Array {
  return new Uint8Array(format === 1 ? size : size + CHECKSUM_SIZE)
}

function withChecksum(key: number, bytes: Uint8Array, format: Format): Uint8Array {
  if (format === 1) return bytes
  const content = bytes.subarray(0, -CHECKSUM_SIZE)
  Buffer.from(bytes.buffer).writeUInt32LE(checksumOf(key, content), content.length)
  return bytes
}

/** It starts from the key, so that a sound value under the wrong key fails too. */
function checksumOf(key: number, content: Uint8Array): number {
  return crc32(content, key >>> 0)
}
