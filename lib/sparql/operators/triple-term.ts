import type * as RDF from '@rdfjs/types'
import { Quad } from '../../model/terms.js'
import type { TermId } from '../../storage/snapshot.js'
import {
  type Batch,
  columnsOf,
  type Flow,
  type Operand,
  operandAt,
  selectRows,
  type Slot,
  slotsOf,
  UNBOUND,
} from '../runtime/batch.js'
import { TRIPLE_POSITIONS } from '../runtime/id-pattern.js'
import { addAll, type Demand, type Scope, StreamingStep } from '../runtime/step.js'
import type { TermTable } from '../runtime/terms/term-table.js'

/** A triple term with variables in it, such as `<<( ?s :p ?o )>>`. */
export interface TripleTermPattern {
  /** The hidden variable that stands for it in the triple pattern. */
  whole: Slot
  parts: readonly Operand[]
}

/** Takes a triple term apart if it is bound, or else puts it together from its parts, which are. */
export class TripleTerm extends StreamingStep {
  readonly operator = 'triple term'
  readonly #pattern: TripleTermPattern
  readonly #slots: readonly Slot[]

  constructor(pattern: TripleTermPattern) {
    super()
    this.#pattern = pattern
    this.#slots = [pattern.whole, ...slotsOf(pattern.parts)]
  }

  protected require(demand: Demand): void {
    addAll(demand.slots, this.#slots)
  }

  protected *push(input: Batch, scope: Scope): Flow {
    const { terms, clock } = scope.execution
    const columns = input.columns.slice()
    columnsOf(input, this.#slots).forEach(
      (column, at) => (columns[this.#slots[at]] = column.slice()),
    )
    const batch = { length: input.length, columns }
    const bind = ({ slot, id }: Operand, row: number, found: TermId): boolean => {
      const column = slot === undefined ? undefined : columns[slot]
      return (column ? (column[row] ||= found) : id) === found
    }

    const { whole, parts } = this.#pattern
    const wholeOperand = { slot: whole, id: undefined }
    const fits = (row: number): boolean => {
      const id = operandAt(batch, wholeOperand, row)
      if (id === UNBOUND) return bind(wholeOperand, row, compose(batch, parts, row, terms))
      const term = terms.term(id)
      if (term.termType !== 'Quad') return false
      return TRIPLE_POSITIONS.every((name, at) => bind(parts[at], row, terms.idOf(term[name])))
    }

    const rows = new Uint32Array(batch.length)
    let count = 0
    yield* clock.spread(batch.length, (from, to) => {
      for (let row = from; row < to; row++) if (fits(row)) rows[count++] = row
    })
    yield selectRows(batch, this.kept, rows, count)
  }
}

function compose(batch: Batch, parts: readonly Operand[], row: number, terms: TermTable): TermId {
  const [subject, predicate, object] = parts.map(part => terms.term(operandAt(batch, part, row)))
  return terms.idOf(
    new Quad(subject as RDF.Quad_Subject, predicate as RDF.NamedNode, object as RDF.Quad_Object),
  )
}
