import type * as RDF from '@rdfjs/types'
import { DEFAULT_GRAPH } from '../../model/terms.js'
import { shapeNumberOf, shapeOf } from '../../storage/paged/snapshot.js'
import type { Cursor, TermId } from '../../storage/snapshot.js'
import { boundTerm } from '../bindings.js'
import { type Batch, type Operand, type Slot, UNBOUND } from '../runtime/batch.js'
import {
  type Execution,
  type QueryDataset,
  type Session,
  startExecution,
} from '../runtime/execution.js'
import { weightOf } from '../runtime/terms/term-table.js'

/** In rows. Past this much work, batches repay the planning. */
const BUDGET = 2000
/** More for the steps after the matching, so that rows which have been found are not thrown away. */
const RESERVE = 500
/** A larger result has to stream. */
const MOST_BYTES = 512 * 1024
/** In ms. A look-up cannot pause, and functions of long texts can be slow. */
const LONGEST_TIME = 8
/** So many take too little time to be worth reading the clock. */
const FEW_EMPTY_RUNS = 64

/** One solution: ids by slot, with gaps where unbound. It never changes once it is in a list. */
export type Ids = (TermId | undefined)[]

/**
 * One try at answering without a plan. After `giveUp`, every step finds no rows at no cost, so only
 * the last has to ask whether the result counts.
 */
export class Attempt {
  readonly dataset: QueryDataset
  readonly #session: Session
  readonly #baseIRI?: string
  readonly #slots = new Map<string, Slot>()
  readonly #cursors: (Cursor | undefined)[] = []
  #execution?: Execution
  #budget = BUDGET + RESERVE
  #bytes = 0
  #emptyRuns = 0
  #deadline?: number

  constructor(dataset: QueryDataset, session: Session, baseIRI: string | undefined) {
    this.dataset = dataset
    this.#session = session
    this.#baseIRI = baseIRI
  }

  get hasGivenUp(): boolean {
    return this.#budget < 0
  }

  /** Made on first use, since a query of triples alone can do without. */
  get execution(): Execution {
    return (this.#execution ??= startExecution(this.#session, this.dataset, this.#baseIRI))
  }

  giveUp(): never[] {
    this.#budget = -1
    return []
  }

  /** Pays for some work, or else gives up. */
  spend(rows: number): boolean {
    return (this.#budget -= rows) >= 0
  }

  canAfford(rows: number): boolean {
    return rows <= this.#budget - RESERVE
  }

  /** Gives up once the work on values, which rows do not measure, has taken too long. */
  isLate(): boolean {
    const now = performance.now()
    if (now > (this.#deadline ??= now + LONGEST_TIME)) this.giveUp()
    return this.hasGivenUp
  }

  /** A cursor at the pattern, which is good until the next seek. */
  seek(subject: TermId, predicate: TermId, object: TermId, graph: TermId): Cursor {
    const cursor = (this.#cursors[shapeNumberOf(subject, predicate, object, graph)] ??=
      this.dataset.cursor(shapeOf(subject, predicate, object, graph)))
    cursor.seek(subject, predicate, object, graph)
    return cursor
  }

  /** Moves to the next run with rows. Any number may have none, where quads are hidden or repeated. */
  next(cursor: Cursor): boolean {
    while (cursor.next()) {
      if (cursor.start < cursor.end) return true
      if (++this.#emptyRuns > FEW_EMPTY_RUNS && this.isLate()) break
    }
    return false
  }

  /** Gives the result, unless it has given up. */
  end<Result>(result: Result): Result | undefined {
    this.#execution?.memory.release()
    return this.hasGivenUp ? undefined : result
  }

  /** A variable's slot, or the constant that a term stands for. */
  resolve(term: RDF.Term): Slot | RDF.Term {
    if (term.termType !== 'Variable') return term
    const { value: name } = term
    return boundTerm(this.#session.options, name) ?? this.#slots.get(name) ?? this.#addSlot(name)
  }

  /** The slot of a variable that is to get a value. What `bindings` has fixed is for the planner. */
  targetOf(variable: RDF.Variable): Slot {
    const slot = this.resolve(variable)
    if (typeof slot === 'number') return slot
    this.giveUp()
    return this.temporary()
  }

  operand(term: RDF.Term): Operand {
    const resolved = this.resolve(term)
    if (typeof resolved === 'number') return { slot: resolved, id: undefined }
    return { slot: undefined, id: this.execution.terms.idOf(resolved) }
  }

  temporary(): Slot {
    return this.#addSlot(this.#unusedName)
  }

  /** A name that neither the parser nor a query's text can give. */
  hiddenName(): string {
    const name = this.#unusedName
    this.#addSlot(name)
    return name
  }

  /** A term for the result. */
  decode(id: TermId): RDF.Term {
    if (this.hasGivenUp) return DEFAULT_GRAPH
    const term = (this.#execution?.terms ?? this.dataset.dictionary).term(id)
    if ((this.#bytes += weightOf(term)) > MOST_BYTES) this.giveUp()
    return term
  }

  get #unusedName(): string {
    return `?/${this.#slots.size}`
  }

  #addSlot(name: string): Slot {
    const slot = this.#slots.size
    this.#slots.set(name, slot)
    return slot
  }
}

export function withId(row: Ids, slot: Slot, id: TermId): Ids {
  const copy = row.slice()
  copy[slot] = id === UNBOUND ? undefined : id
  return copy
}

/** Some slots of the rows, as compiled expressions and templates read them. */
export function batchOf(rows: readonly Ids[], slots: Iterable<Slot>): Batch {
  const columns: Uint32Array[] = []
  for (const slot of slots) {
    const column = (columns[slot] = new Uint32Array(rows.length))
    for (let row = 0; row < rows.length; row++) column[row] = rows[row][slot] ?? UNBOUND
  }
  return { length: rows.length, columns }
}
