import type * as RDF from '@rdfjs/types'
import type { Row } from '../../model/solutions.js'
import type { TermId } from '../../storage/snapshot.js'
import type { Wait } from '../../support/work.js'
import { type Batch, type Flow, isWait } from '../runtime/batch.js'
import type { Execution } from '../runtime/execution.js'
import { type TermTable, weightOf } from '../runtime/terms/term-table.js'

export interface Portion<Item> {
  readonly items: Item[]
  /** An estimate of the memory that they take. */
  readonly bytes: number
}

/** A result in portions, with the waits in between. */
export type Portions<Item> = Generator<Portion<Item> | Wait, void, void>

const BYTES_PER_PORTION = 128 * 1024
export const BYTES_PER_OBJECT = 48

/** Makes one item of a row, by way of `decoder.term`. */
type Read<Item> = (batch: Batch, row: number, decoder: Decoder) => Item

/** Turns ids into terms. Portions are cut by size, as one batch can repeat a huge literal. */
export class Decoder {
  readonly #terms: Pick<TermTable, 'term'>
  #bytes = 0

  constructor(terms: Pick<TermTable, 'term'>) {
    this.#terms = terms
  }

  term(id: TermId): RDF.Term {
    const term = this.#terms.term(id)
    this.#bytes += term.termType === 'Quad' ? weightOf(term) : BYTES_PER_OBJECT + term.value.length
    return term
  }

  *portions<Item>(batch: Batch, read: Read<Item>): Generator<Portion<Item>> {
    for (let row = 0; row < batch.length;) {
      const items = this.#portion(batch, row, read)
      row += items.length
      yield { items, bytes: this.#bytes }
    }
  }

  #portion<Item>(batch: Batch, from: number, read: Read<Item>): Item[] {
    const items: Item[] = []
    this.#bytes = 0
    for (let row = from; row < batch.length && this.#bytes < BYTES_PER_PORTION; row++) {
      items.push(read(batch, row, this))
      this.#bytes += BYTES_PER_OBJECT
    }
    return items
  }
}

/** For a batch with one column for each of the answer's variables. */
export function readRow({ columns }: Batch, row: number, decoder: Decoder): Row {
  return columns.map(column => (column?.[row] ? decoder.term(column[row]) : undefined))
}

export function* decode<Item>(
  flow: Flow,
  { clock, terms }: Execution,
  read: Read<Item>,
): Portions<Item> {
  const decoder = new Decoder(terms)
  for (const batch of flow) {
    if (isWait(batch)) {
      yield batch
      continue
    }
    if (clock.due) yield clock.pause()
    terms.prefetch(batch, batch.columns.keys())
    for (const portion of decoder.portions(batch, read)) {
      yield portion
      if (clock.due) yield clock.pause()
    }
  }
}
