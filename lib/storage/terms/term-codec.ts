import type * as RDF from '@rdfjs/types'
import type { StoredText } from '../../model/stored-rows.js'
import { BlankNode, DEFAULT_GRAPH, Literal, NamedNode, Quad } from '../../model/terms.js'
import { RDF_DIR_LANG_STRING, RDF_LANG_STRING, XSD_STRING } from '../../model/well-known.js'
import { ANY, type TermId } from '../snapshot.js'
import { hashBytes, type HashKey } from './term-hash.js'

// A term is a kind byte, then some 32-bit numbers, then text. docs/reference/disk-format.md has the table.
export const DEFAULT_GRAPH_KIND = 0
const IRI = 1
const BLANK_NODE = 2
const STRING = 3
const TYPED = 4
const TAGGED = 5
const TAGGED_LTR = 6
const TAGGED_RTL = 7
const TRIPLE = 8
const KIND_MASK = 0x0f
/** UTF-8 has no form for a lone surrogate. */
const UTF16_FLAG = 0x80

/** In bytes: with the kind, so many fit a double exactly. */
const LONGEST_TAG_IN_FORM = 6

const LONE_SURROGATE = /\p{Surrogate}/u
const SCRATCH_SIZE = 16 * 1024

/** Where the bytes of a term lie. */
export interface TermBytes {
  bytes: Buffer
  start: number
  end: number
}

/** Gives the id of a datatype or of a triple term's part. */
export type PartId = (part: RDF.Term) => TermId

/** Holds the bytes of the term that it encoded last. */
class TermEncoder implements TermBytes {
  readonly #scratch = new Int32Array(SCRATCH_SIZE / 4)
  #words = this.#scratch
  bytes = Buffer.from(this.#scratch.buffer)
  readonly start = 0
  end = 0

  /** False for a term that no store can hold, or that has a part without an id. */
  encode(term: RDF.Term, partId: PartId): boolean {
    switch (term.termType) {
      case 'NamedNode':
        return this.#write(IRI, term.value)
      case 'BlankNode':
        return this.#write(BLANK_NODE, term.value)
      case 'Literal':
        return this.#encodeLiteral(term, partId)
      case 'Quad':
        return this.#encodeTriple(term, partId)
      default:
        return false
    }
  }

  hash(key: HashKey): number {
    return hashBytes(this.#words, this.end, key)
  }

  equals(other: TermBytes): boolean {
    if (other.end - other.start !== this.end) return false
    const { bytes, start } = other
    const own = this.bytes
    for (let at = this.end - 1; at >= 0; at--) {
      if (own[at] !== bytes[start + at]) return false
    }
    return true
  }

  #encodeLiteral({ value, datatype, language, direction }: RDF.Literal, partId: PartId): boolean {
    if (language) {
      if (direction && direction !== 'ltr' && direction !== 'rtl') return false
      const kind = !direction ? TAGGED : direction === 'ltr' ? TAGGED_LTR : TAGGED_RTL
      const tag = language.toLowerCase()
      return typeof value === 'string' && this.#write(kind, tag + value, tag.length)
    }
    if (datatype?.termType !== 'NamedNode') return false
    if (datatype.value === XSD_STRING.value) return this.#write(STRING, value)
    const datatypeId = partId(datatype)
    return datatypeId !== ANY && this.#write(TYPED, value, datatypeId)
  }

  #encodeTriple({ subject, predicate, object, graph }: RDF.BaseQuad, partId: PartId): boolean {
    if (graph.termType !== 'DefaultGraph') return false
    const ids = [partId(subject), partId(predicate), partId(object)]
    if (ids.includes(ANY)) return false
    this.bytes[0] = TRIPLE
    this.end = ids.reduce((at, id) => this.bytes.writeUInt32LE(id, at), 1)
    return true
  }

  #write(kind: number, text: string, number?: number): boolean {
    if (typeof text !== 'string') return false
    this.#makeRoomFor(text)
    const { bytes } = this
    const textStart = number === undefined ? 1 : bytes.writeUInt32LE(number, 1)
    const length = bytes.write(text, textStart)
    const fitsUtf8 = length === text.length || !LONE_SURROGATE.test(text)
    bytes[0] = fitsUtf8 ? kind : kind | UTF16_FLAG
    this.end = textStart + (fitsUtf8 ? length : bytes.write(text, textStart, 'utf16le'))
    return true
  }

  /** A long term gets a buffer of its own, which the next term lets go of. */
  #makeRoomFor(text: string): void {
    const size = text.length * 3 + 12
    const words = size <= SCRATCH_SIZE ? this.#scratch : new Int32Array(Math.ceil(size / 4))
    if (words === this.#words) return
    this.#words = words
    this.bytes = Buffer.from(words.buffer)
  }
}

export type EncodedTerm = Omit<TermEncoder, 'encode'>

/** Shared, so its bytes must be used before anything else is encoded. */
export const termEncoder = new TermEncoder()

export function decodeTerm(
  { bytes, start, end }: TermBytes,
  parts: { term(id: TermId): RDF.Term },
): RDF.Term {
  const kind = bytes[start] & KIND_MASK
  const encoding = bytes[start] & UTF16_FLAG ? 'utf16le' : undefined
  switch (kind) {
    case DEFAULT_GRAPH_KIND:
      return DEFAULT_GRAPH
    case IRI:
      return new NamedNode(bytes.toString(encoding, start + 1, end))
    case BLANK_NODE:
      return new BlankNode(bytes.toString(encoding, start + 1, end))
    case STRING:
      return new Literal(bytes.toString(encoding, start + 1, end), XSD_STRING)
    case TYPED: {
      const datatype = parts.term(bytes.readUInt32LE(start + 1)) as RDF.NamedNode
      return new Literal(bytes.toString(encoding, start + 5, end), datatype)
    }
    case TRIPLE:
      return new Quad(
        parts.term(bytes.readUInt32LE(start + 1)) as RDF.Quad_Subject,
        parts.term(bytes.readUInt32LE(start + 5)) as RDF.Quad_Predicate,
        parts.term(bytes.readUInt32LE(start + 9)) as RDF.Quad_Object,
      )
    default:
      return taggedLiteral(
        kind,
        bytes.toString(encoding, start + 5, end),
        bytes.readUInt32LE(start + 1),
      )
  }
}

function taggedLiteral(kind: number, text: string, tagLength: number): Literal {
  const direction = kind === TAGGED ? '' : kind === TAGGED_LTR ? 'ltr' : 'rtl'
  const datatype = direction ? RDF_DIR_LANG_STRING : RDF_LANG_STRING
  return new Literal(text.slice(tagLength), datatype, text.slice(0, tagLength), direction)
}

/** Points `text` at a term's text. Its form is made of the kind, and the datatype's id or the tag. */
export function textOf(
  { bytes, start, end }: TermBytes,
  text: TermBytes & { form: number },
): StoredText | undefined {
  const kind = bytes[start]
  if (kind < IRI || kind > TAGGED) return undefined
  let at = start + 1
  let form = 1
  if (kind >= TYPED) {
    const number = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)
    at += 4
    if (kind === TYPED) form = number
    else if (number > LONGEST_TAG_IN_FORM) return undefined
    else for (const tagEnd = at + number; at < tagEnd; at++) form = form * 256 + bytes[at]
  }
  text.bytes = bytes
  text.start = at
  text.end = end
  text.form = form * (KIND_MASK + 1) + kind
  return text
}

export function termTypeOf({ bytes, start }: TermBytes): RDF.Term['termType'] {
  switch (bytes[start] & KIND_MASK) {
    case DEFAULT_GRAPH_KIND:
      return 'DefaultGraph'
    case IRI:
      return 'NamedNode'
    case BLANK_NODE:
      return 'BlankNode'
    case TRIPLE:
      return 'Quad'
    default:
      return 'Literal'
  }
}

/** Copies a term, and gives the place after it. A short loop beats a call into Node. */
export function copyTerm({ bytes, start, end }: TermBytes, target: Buffer, place: number): number {
  const length = end - start
  if (length > 96) bytes.copy(target, place, start, end)
  else for (let at = 0; at < length; at++) target[place + at] = bytes[start + at]
  return place + length
}
