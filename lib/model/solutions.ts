import type * as RDF from '@rdfjs/types'
import {
  type Batches,
  batchesOf,
  type BatchSource,
  collect,
  isItems,
  type Items,
  mapBatches,
  onePass,
  slices,
  watchItems,
} from '../support/batches.js'
import { quoted, RdfError } from '../support/errors.js'
import {
  type Row,
  rowMaker,
  type Solution,
  type SolutionLike,
  solutionOf,
  variableName,
  variablesOf,
} from './solution-rows.js'
import { distinctRows, type OrderKey, sliceRows, sortRows } from './solution-steps.js'
import type { StoredRows } from './stored-rows.js'

export type { Row, Solution }

/**
 * The rows of a SELECT query's results: an async iterable of objects that hold terms by variable
 * name. A method that gives `Solutions` leaves these as they are, and does no work until its result
 * is read.
 *
 * @example
 * ```js
 * import { literal, Solutions } from 'rdfware'
 *
 * const people = new Solutions([
 *   { name: literal('Ann'), age: literal(42) },
 *   { name: literal('Bob'), age: literal(9) },
 * ])
 * for await (const { name } of people.orderBy('age').limit(1)) console.log(name?.value) // Bob
 * ```
 */
export class Solutions implements AsyncIterable<Solution> {
  #variables: readonly string[]
  #source: BatchSource<Row>
  #replayable: boolean
  #holdsSnapshot = false
  #inMemory?: readonly Row[]
  #stored?: BatchSource<StoredRows>

  /**
   * Takes objects of terms, Maps or RDF/JS bindings. An async source needs its `variables`.
   * Otherwise they default to those that the solutions bind.
   */
  constructor(solutions: Items<SolutionLike> = [], variables?: readonly (string | RDF.Variable)[]) {
    if (!isItems(solutions) || !(variables === undefined || Array.isArray(variables))) {
      throw new RdfError(
        'INVALID_ARGUMENT',
        'Solutions takes an iterable and an array of variables',
      )
    }
    watchItems(solutions)
    const items = variables === undefined ? inMemory(solutions) : solutions
    this.#variables = variables?.map(variableName) ?? variablesOf(items as SolutionLike[])
    this.#replayable = Array.isArray(items)
    const toRow = rowMaker(this.#variables)
    const source: BatchSource<Row> = signal =>
      mapBatches(batchesOf(items, signal), batch => batch.map(toRow))
    this.#source = this.#replayable ? source : onePass(source)
  }

  /** @internal */
  static fromRows(
    variables: readonly string[],
    source: BatchSource<Row>,
    options: { replayable?: boolean; holdsSnapshot?: boolean } = {},
  ): Solutions {
    const solutions = new Solutions()
    solutions.#variables = variables
    solutions.#replayable = options.replayable ?? false
    solutions.#holdsSnapshot = options.holdsSnapshot ?? false
    solutions.#source = options.replayable ? source : onePass(source)
    return solutions
  }

  /** @internal */
  static ofRows(variables: readonly string[], rows: readonly Row[]): Solutions {
    const source = (): Batches<Row> => (rows.length > 0 ? slices(rows) : [])
    const solutions = Solutions.fromRows(variables, source, { replayable: true })
    solutions.#inMemory = rows
    return solutions
  }

  /** @internal `rows` is for a reader that has its own way to get the same solutions as terms. */
  static fromStored(
    variables: readonly string[],
    stored: BatchSource<StoredRows>,
    rows: BatchSource<Row> = signal => decodeAll(stored(signal)),
  ): Solutions {
    const solutions = Solutions.fromRows(variables, rows, { replayable: true, holdsSnapshot: true })
    solutions.#stored = stored
    return solutions
  }

  /** The names of the columns, without `?`. */
  get variables(): readonly string[] {
    return this.#variables
  }

  /** @internal */
  get replayable(): boolean {
    return this.#replayable
  }

  /** @internal Whether a store keeps a snapshot while these are read. */
  get holdsSnapshot(): boolean {
    return this.#holdsSnapshot
  }

  /** @internal All the rows, if they are in memory. */
  get inMemory(): readonly Row[] | undefined {
    return this.#inMemory
  }

  /** @internal The rows as ids, if they come straight from a query. */
  get stored(): BatchSource<StoredRows> | undefined {
    return this.#stored
  }

  /**
   * The solutions in batches, each as an array in the order of `variables`. This is the fastest way
   * to read them.
   */
  rows(signal?: AbortSignal): Batches<Row> {
    return this.#source(signal)
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Solution, undefined> {
    for await (const rows of this.rows()) {
      for (const row of rows) yield solutionOf(this.#variables, row)
    }
  }

  /** Reads all the solutions into memory. */
  async toArray(): Promise<Solution[]> {
    return (await collect(this.rows())).map(row => solutionOf(this.#variables, row))
  }

  /** Reads the solutions, and gives their number. */
  async count(): Promise<number> {
    let count = 0
    for await (const rows of this.rows()) count += rows.length
    return count
  }

  /** Keeps the solutions for which `keep` returns a truthy value. */
  filter(keep: (solution: Solution) => unknown): Solutions {
    const keepRow = (row: Row): unknown => keep(solutionOf(this.#variables, row))
    return this.#through(rows => mapBatches(rows, batch => batch.filter(keepRow)))
  }

  /** Sorts as ORDER BY does, in memory. `'-age'` sorts by `age`, descending. */
  orderBy(...variables: string[]): Solutions {
    const keys = variables.map((name): OrderKey => {
      const descending = name.startsWith('-')
      return { position: this.#position(descending ? name.slice(1) : name), descending }
    })
    return this.#through(rows => sortRows(rows, keys))
  }

  /** Keeps only these variables, in this order. */
  select(...variables: string[]): Solutions {
    const positions = variables.map(name => this.#position(name))
    const project = (row: Row): Row => positions.map(at => row[at])
    return this.#through(
      rows => mapBatches(rows, batch => batch.map(project)),
      variables.map(variableName),
    )
  }

  /** Drops repeated solutions. */
  distinct(): Solutions {
    return this.#through(distinctRows)
  }

  /** Skips the first `count` solutions. */
  offset(count: number): Solutions {
    checkCount('offset', count)
    return this.#through(rows => sliceRows(rows, count, Infinity))
  }

  /** Keeps the first `count` solutions. */
  limit(count: number): Solutions {
    checkCount('limit', count)
    return this.#through(rows => sliceRows(rows, 0, count))
  }

  #through(step: (rows: Batches<Row>) => Batches<Row>, variables = this.#variables): Solutions {
    const source: BatchSource<Row> = signal => step(this.rows(signal))
    return Solutions.fromRows(variables, source, this)
  }

  #position(variable: string): number {
    const position = this.#variables.indexOf(variableName(variable))
    if (position >= 0) return position
    const known = this.#variables.join(', ')
    throw new RdfError(
      'INVALID_ARGUMENT',
      `${quoted(variable)} is not among the variables: ${known}`,
    )
  }
}

async function* decodeAll(batches: Batches<StoredRows>): AsyncGenerator<Row[]> {
  for await (const batch of batches) for (const rows of batch) yield* rows.decode()
}

function inMemory(solutions: Items<SolutionLike>): SolutionLike[] {
  if (Symbol.iterator in solutions) return [...solutions]
  throw new RdfError('INVALID_ARGUMENT', 'Solutions from a stream need their variables listed')
}

function checkCount(method: string, count: number): void {
  if ((Number.isInteger(count) && count >= 0) || count === Infinity) return
  throw new RdfError('INVALID_ARGUMENT', `${method} takes a whole number, not ${String(count)}`)
}
