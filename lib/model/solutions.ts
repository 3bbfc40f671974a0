import type * as RDF from '@rdfjs/types'
import { type Batches, type BatchSource, onePass } from './batches.js'

/** One answer: terms by variable name. An unbound variable is absent. */
export type Solution = Readonly<Record<string, RDF.Term | undefined>>

/** One answer by position, in the order of `variables`. */
export type Row = readonly (RDF.Term | undefined)[]

export class Solutions implements AsyncIterable<Solution> {
  readonly variables: readonly string[]
  readonly #source: BatchSource<Row>

  private constructor(source: BatchSource<Row>, variables: readonly string[]) {
    this.#source = source
    this.variables = variables
  }

  /** @internal */
  static fromRows(
    variables: readonly string[],
    source: BatchSource<Row>,
    options: { replayable?: boolean } = {},
  ): Solutions {
    return new Solutions(options.replayable ? source : onePass(source), variables)
  }

  /** The answers by position and in arrays: the fastest way to read them. */
  rows(signal?: AbortSignal): Batches<Row> {
    return this.#source(signal)
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Solution, undefined> {
    for await (const rows of this.rows()) {
      for (const row of rows) {
        const solution = Object.create(null) as Record<string, RDF.Term>
        row.forEach((term, at) => term && (solution[this.variables[at]] = term))
        yield solution
      }
    }
  }

  async toArray(): Promise<Solution[]> {
    const solutions: Solution[] = []
    for await (const solution of this) solutions.push(solution)
    return solutions
  }
}
