/** The six comparisons, which ids and magnitudes mostly settle with no term decoded. */
import { equalValues, type Value } from '../../model/xsd/index.js'
import type { TermId } from '../../storage/snapshot.js'
import type { FunctionContext } from '../functions/call.js'
import { orderOf } from '../functions/operators.js'
import type { FunctionName } from '../functions/signatures.js'
import { type Batch, type Operand, type Slot, UNBOUND } from '../runtime/batch.js'
import { compareMagnitudes, magnitudeOf, Shape, shapeOf } from '../runtime/terms/magnitudes.js'
import type { TermTable } from '../runtime/terms/term-table.js'
import type { Evaluate, Test } from './types.js'

/** Which outcomes each operator accepts: less, equal, greater. */
const OUTCOMES = new Map<FunctionName, readonly [boolean, boolean, boolean]>([
  ['<', [true, false, false]],
  ['<=', [true, true, false]],
  ['>', [false, false, true]],
  ['>=', [false, true, true]],
  ['=', [false, true, false]],
  ['!=', [true, false, true]],
])

/** A term, or else an expression of one variable. */
export type Comparand = Operand & { readonly evaluate?: Evaluate }

/** Two more shapes: of no value, and of an IRI or blank node, which equals only itself. */
const ERROR = -1
const RESOURCE = -2

export function isComparison(name: FunctionName): boolean {
  return OUTCOMES.has(name)
}

export function comparisonTest(
  name: FunctionName,
  comparands: readonly Comparand[],
  terms: TermTable,
  context: FunctionContext,
): Test {
  const [less, equal, greater] = OUTCOMES.get(name)!
  const isEquality = less === greater
  const [left, right] = comparands.map(comparand => new Side(comparand, terms, isEquality))
  return (batch, row) => {
    right.moveTo(batch, row)
    if (right.shape === RESOURCE && left.isTerm) {
      const id = left.idAt(batch, row)
      return id === UNBOUND ? undefined : (id === right.id) === equal
    }
    left.moveTo(batch, row)
    if (left.shape === ERROR || right.shape === ERROR) return undefined
    if (left.shape === RESOURCE || right.shape === RESOURCE) {
      return (left.isTerm && right.isTerm && left.id === right.id) === equal
    }
    let order: number | undefined = compareMagnitudes(
      left.shape,
      left.magnitude,
      right.shape,
      right.magnitude,
    )
    if (Number.isNaN(order)) {
      if (isEquality) {
        const areEqual = left.isSameAs(right) || equalValues(left.value, right.value)
        return areEqual === undefined ? undefined : areEqual === equal
      }
      order = orderOf(left.value, right.value, context)
      if (order === undefined) return undefined
    }
    return order < 0 ? less : order > 0 ? greater : order === 0 && equal
  }
}

/** One side at the current row. A join repeats its outer values, so it mostly stays as it is. */
class Side {
  id: TermId = -1
  shape: number = ERROR
  magnitude = 0.0
  readonly isTerm: boolean
  readonly #slot: Slot
  readonly #constant: TermId
  readonly #evaluate?: Evaluate
  readonly #terms: TermTable
  readonly #findsResources: boolean
  #value?: Value

  constructor(
    { slot = -1, id = UNBOUND, evaluate }: Comparand,
    terms: TermTable,
    findsResources: boolean,
  ) {
    this.isTerm = evaluate === undefined
    this.#slot = slot
    this.#constant = id
    this.#evaluate = evaluate
    this.#terms = terms
    this.#findsResources = findsResources
  }

  get value(): Value {
    return this.#value ?? this.#terms.value(this.id)!
  }

  idAt(batch: Batch, row: number): TermId {
    const column = this.#slot < 0 ? undefined : batch.columns[this.#slot]
    return column === undefined ? this.#constant : column[row]
  }

  moveTo(batch: Batch, row: number): void {
    const id = this.idAt(batch, row)
    if (id === this.id) return
    if (this.#evaluate) this.#compute(this.#evaluate(batch, row))
    else this.#read(id)
    this.id = id
  }

  /** Only NaN differs from itself, also inside a triple term. */
  isSameAs(other: Side): boolean {
    const isOne = this.isTerm && other.isTerm && this.id === other.id
    return isOne && this.shape < Shape.FLOAT && this.#terms.termType(this.id) !== 'Quad'
  }

  #compute(value: Value | undefined): void {
    this.#value = value
    this.shape = value ? shapeOf(value) : ERROR
    if (value) this.magnitude = magnitudeOf(value)
  }

  #read(id: TermId): void {
    const terms = this.#terms
    if (id === UNBOUND) this.shape = ERROR
    else if (this.#findsResources && isResource(id, terms)) this.shape = RESOURCE
    else if ((this.shape = terms.shape(id)) !== Shape.OTHER) this.magnitude = terms.magnitude(id)
  }
}

export function isResource(id: TermId, terms: TermTable): boolean {
  const termType = terms.termType(id)
  return termType === 'NamedNode' || termType === 'BlankNode'
}
