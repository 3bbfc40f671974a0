import type * as RDF from '@rdfjs/types'
import { legalLabel } from '../../model/escapes.js'
import type { StoredRows, StoredText } from '../../model/stored-rows.js'
import type { Batches } from '../../support/batches.js'
import { Output } from '../writing/bytes/output.js'
import { byteOf, type Piece, pieceOf } from '../writing/bytes/piece.js'
import { isWritableIri } from '../writing/terms/iris.js'
import { isPlainText } from '../writing/terms/strings.js'
import type { TermSyntax } from '../writing/terms/term-syntax.js'

/** What stands around the text of all terms of one form, and which texts can go there as they are. */
interface Wrapping {
  readonly before: Piece
  readonly after: Piece
  readonly rule: TextRule
}

interface TextRule {
  /** 1 for each byte that needs no care. */
  readonly plainBytes: Uint8Array
  startsWell(text: StoredText): boolean
}

const VALUE_KEY = '"value":"'
const FIRST_ROW = pieceOf('\n{')
const LATER_ROW = pieceOf(',\n{')
const [COMMA, COLON, ROW_END, LETTER_A, LETTER_X, LETTER_Z] = [...',:}axz'].map(byteOf)
const LOWER_CASE_BIT = 0x20
/** U+FFFE and U+FFFF, which are escaped, start with this byte. */
const LAST_BLOCK_BYTE = 0xef

let rules: Record<string, TextRule> | undefined

/** Each is stricter than the check that it stands in for, to which any other text is left. */
function ruleFor({ termType }: RDF.Term): TextRule {
  rules ??= {
    Literal: { plainBytes: bytesWhere(isPlainText), startsWell: () => true },
    NamedNode: {
      plainBytes: bytesWhere(each => isWritableIri(`a:${each}`)),
      startsWell: hasScheme,
    },
    BlankNode: {
      plainBytes: bytesWhere(each => legalLabel(`a${each}`) === `a${each}`),
      startsWell: ({ bytes, start, end }) =>
        start < end && isLetter(bytes[start]) && bytes[start] !== LETTER_X,
    },
  }
  return rules[termType]
}

function bytesWhere(isPlain: (character: string) => boolean): Uint8Array {
  return new Uint8Array(256).map((_, byte) =>
    Number(byte !== LAST_BLOCK_BYTE && isPlain(String.fromCharCode(byte))),
  )
}

function isLetter(byte: number): boolean {
  const lower = byte | LOWER_CASE_BIT
  return lower >= LETTER_A && lower <= LETTER_Z
}

function hasScheme({ bytes, start, end }: StoredText): boolean {
  let at = start
  while (at < end && isLetter(bytes[at])) at++
  return at > start && at < end && bytes[at] === COLON
}

/** Copies the text of each term from the store to the document, where it needs no escaping. */
class RowOutput extends Output {
  readonly #syntax: TermSyntax
  readonly #keys: readonly Piece[]
  readonly #wrappings = new Map<number, Wrapping>()
  #opening = FIRST_ROW

  constructor(variables: readonly string[], syntax: TermSyntax) {
    super()
    this.#syntax = syntax
    this.#keys = variables.map(name => pieceOf(`${JSON.stringify(name)}:`))
  }

  /** Writes rows until the chunk is full, and gives the number of the next. */
  rows(rows: StoredRows, from: number): number {
    const { columns, length } = rows
    let row = from
    for (; row < length && !this.isFull; row++) {
      this.piece(this.#opening)
      this.#opening = LATER_ROW
      const start = this.length
      for (let at = 0; at < columns.length; at++) {
        const id = columns[at]?.[row]
        if (!id) continue
        if (this.length > start) this.byte(COMMA)
        this.piece(this.#keys[at])
        if (!this.#copies(rows, id)) this.text(this.#syntax.object(rows.term(id)))
      }
      this.byte(ROW_END)
    }
    return row
  }

  #copies(rows: StoredRows, id: number): boolean {
    const text = rows.text(id)
    if (text === undefined) return false
    const wrapping = this.#wrappings.get(text.form)
    if (wrapping === undefined) return this.#learn(text.form, rows.term(id))
    const { before, after, rule } = wrapping
    if (!rule.startsWell(text)) return false
    const start = this.length
    this.piece(before)
    if (!this.plainBytes(text, rule.plainBytes)) {
      this.length = start
      return false
    }
    this.piece(after)
    return true
  }

  /** Writes the first term of a form, whose spelling has been through all checks and shows the rest. */
  #learn(form: number, term: RDF.Term): true {
    const spelled = this.#syntax.object(term)
    const start = spelled.indexOf(VALUE_KEY) + VALUE_KEY.length
    const end = spelled.indexOf('"', start)
    if (spelled[end - 1] !== '\\') {
      const [before, after] = [spelled.slice(0, start), spelled.slice(end)].map(pieceOf)
      this.#wrappings.set(form, { before, after, rule: ruleFor(term) })
    }
    this.text(spelled)
    return true
  }
}

export async function* writeStoredRows(
  batches: Batches<StoredRows>,
  variables: readonly string[],
  syntax: TermSyntax,
  { start, end }: { start: string; end: string },
): AsyncGenerator<Buffer> {
  const output = new RowOutput(variables, syntax)
  output.text(start)
  for await (const batch of batches) {
    for (const rows of batch) {
      for (let row = 0; row < rows.length;) {
        row = output.rows(rows, row)
        if (output.isFull) yield output.take()
      }
    }
  }
  output.text(end)
  yield output.take()
}
