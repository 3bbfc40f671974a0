import type * as RDF from '@rdfjs/types'
import type { Row } from '../../model/solutions.js'
import type { StoredRows, StoredText } from '../../model/stored-rows.js'
import type { TermId } from '../../storage/snapshot.js'
import { type Batch, type Column, type Flow, isWait } from '../runtime/batch.js'
import type { Execution } from '../runtime/execution.js'
import { weightOf } from '../runtime/terms/term-table.js'
import { BYTES_PER_OBJECT, Decoder, type Portions, readRow } from './decoder.js'

/** A batch of an answer, left as ids. It can be read for as long as the query's snapshot is held. */
class IdRows implements StoredRows {
  readonly length: number
  readonly columns: readonly (Column | undefined)[]
  /** An estimate of what the rows would take as terms. */
  readonly bytes: number
  readonly #execution: Execution
  readonly #firstOwnId: TermId
  /** The ids of computed terms may have been lent, and mean others by the time that these are read. */
  readonly #ownTerms = new Map<TermId, RDF.Term>()

  constructor(batch: Batch, execution: Execution) {
    this.length = batch.length
    this.columns = batch.columns
    this.#execution = execution
    this.#firstOwnId = execution.terms.firstOwnId
    let bytes = batch.length * (batch.columns.length + 1) * BYTES_PER_OBJECT
    for (const column of batch.columns) if (column) bytes += this.#keepOwnTerms(column)
    this.bytes = bytes
  }

  term(id: TermId): RDF.Term {
    return id < this.#firstOwnId ? this.#execution.terms.term(id) : this.#ownTerms.get(id)!
  }

  text(id: TermId): StoredText | undefined {
    return id < this.#firstOwnId ? this.#execution.dataset.dictionary.text(id) : undefined
  }

  *decode(): Generator<Row[]> {
    this.#execution.terms.prefetch(this, this.columns.keys())
    for (const { items } of new Decoder(this).portions(this, readRow)) yield items
  }

  #keepOwnTerms(column: Column): number {
    const firstOwnId = this.#firstOwnId
    let bytes = 0
    for (let row = 0; row < column.length; row++) {
      const id = column[row]
      if (id < firstOwnId || this.#ownTerms.has(id)) continue
      const term = this.#execution.terms.term(id)
      this.#ownTerms.set(id, term)
      bytes += weightOf(term)
    }
    return bytes
  }
}

export function* asIdRows(flow: Flow, execution: Execution): Portions<StoredRows> {
  for (const batch of flow) {
    if (isWait(batch)) {
      yield batch
    } else {
      const rows = new IdRows(batch, execution)
      yield { items: [rows], bytes: rows.bytes }
    }
  }
}
