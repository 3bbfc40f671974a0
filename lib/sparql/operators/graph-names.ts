import { shapeOf } from '../../storage/paged/snapshot.js'
import { ANY, type Cursor, DEFAULT_GRAPH_ID, type TermId } from '../../storage/snapshot.js'
import {
  type Batch,
  filterRows,
  type Flow,
  type Operand,
  operandAt,
  rowNumbers,
  type Slot,
  slotsOf,
  splitByBoundness,
} from '../runtime/batch.js'
import type { Execution } from '../runtime/execution.js'
import { TRIPLE_POSITIONS } from '../runtime/id-pattern.js'
import { addAll, type Demand, type Scope, StreamingStep } from '../runtime/step.js'
import { MatchBuffer } from '../runtime/tables/match-buffer.js'

/** A triple that gives away the graphs in which a pattern may match. `ANY` leaves a position open. */
export interface Clue {
  subject: Operand
  predicate: Operand
  object: Operand
}

/** Ways to find those graphs. In a graph with a solution, some clue of each list holds. */
export type Ways = readonly (readonly Clue[])[]

/** A graph, and the rows of a batch that go to it. */
type Pairing = readonly [graph: TermId, rows: Iterable<number>]

/** Bounds the memory that sorting rows by graph takes. */
const MOST_PAIRS = 1 << 14
/** What sending a row to one more graph costs, in triples read to find the graphs. */
const TRIPLES_PER_GRAPH = 4

/**
 * Binds a variable to each named graph in which a pattern may match, or checks that it names one.
 * The rows of one graph stay together, since later steps keep what they know of the last graph.
 */
export class GraphNames extends StreamingStep {
  readonly operator = 'graph names'
  readonly #name: Slot
  readonly #ways: Ways

  constructor(name: Slot, ways: Ways) {
    super()
    this.#name = name
    this.#ways = ways
  }

  protected require(demand: Demand): void {
    demand.slots.add(this.#name)
    for (const { subject, predicate, object } of this.#ways.flat()) {
      addAll(demand.slots, slotsOf([subject, predicate, object]))
    }
  }

  protected *push(input: Batch, { execution }: Scope): Flow {
    const { dataset, terms } = execution
    const isGraph = (id: TermId): boolean =>
      id !== DEFAULT_GRAPH_ID && id < terms.firstOwnId && dataset.hasGraph(id)
    for (const batch of splitByBoundness(input, [this.#name])) {
      const names = batch.columns[this.#name]
      if (names) {
        yield filterRows(batch, this.kept, row => isGraph(names[row]))
        continue
      }
      const clues = this.#bestWay(batch, execution)
      if (clues) yield* this.#withGraphsOf(clues, batch, execution)
      else yield* this.#withGraphs(batch, everyPairing(batch, dataset.graphs()))
    }
  }

  /** The way that leads to the fewest triples for the first row, if it beats trying each graph. */
  #bestWay(batch: Batch, execution: Execution): readonly Clue[] | undefined {
    const { dataset, terms } = execution
    let best: readonly Clue[] | undefined
    let fewest = Infinity
    for (const way of this.#ways) {
      let triples = 0
      for (const clue of way) {
        const [subject, predicate, object] = idsOf(clue, batch, 0)
        if (Math.max(subject, predicate, object) >= terms.firstOwnId) continue
        triples += dataset.count(subject, predicate, object, ANY)
      }
      if (triples < fewest) [best, fewest] = [way, triples]
    }
    return best && hasAtLeast(dataset.graphs(), fewest / TRIPLES_PER_GRAPH) ? best : undefined
  }

  /** Sends each row only to the graphs in which one of the clues holds. */
  *#withGraphsOf(clues: readonly Clue[], batch: Batch, execution: Execution): Flow {
    const { dataset, terms, clock } = execution
    const rowsByGraph = new Map<TermId, number[]>()
    let pairs = 0
    for (let row = 0; row < batch.length; row++) {
      for (const clue of clues) {
        const [subject, predicate, object] = idsOf(clue, batch, row)
        if (Math.max(subject, predicate, object) >= terms.firstOwnId) continue
        const cursor = dataset.cursor(shapeOf(subject, predicate, object, ANY))
        cursor.seek(subject, predicate, object, ANY)
        while (cursor.next()) {
          pairs += addToGraphs(row, cursor, rowsByGraph)
          if (clock.due) yield clock.pause()
        }
      }
      if (clock.due) yield clock.pause()
      if (pairs < MOST_PAIRS && row < batch.length - 1) continue
      yield* this.#withGraphs(batch, rowsByGraph)
      rowsByGraph.clear()
      pairs = 0
    }
  }

  *#withGraphs(batch: Batch, pairings: Iterable<Pairing>): Flow {
    const buffer = new MatchBuffer(1, batch.length)
    const flush = (): Batch => buffer.flush(batch, this.kept, [this.#name])
    for (const [graph, rows] of pairings) {
      for (const row of rows) {
        buffer.values[0][buffer.length] = graph
        buffer.parents[buffer.length++] = row
        if (buffer.full) yield flush()
      }
    }
    yield flush()
  }
}

function* everyPairing({ length }: Batch, graphs: Iterable<TermId>): Generator<Pairing> {
  const rows = rowNumbers(length)
  for (const graph of graphs) yield [graph, rows]
}

function idsOf(clue: Clue, batch: Batch, row: number): TermId[] {
  return TRIPLE_POSITIONS.map(position => operandAt(batch, clue[position], row))
}

/** Lists the row under each graph of the cursor's run, and gives the number that it was new to. */
function addToGraphs(row: number, cursor: Cursor, rowsByGraph: Map<TermId, number[]>): number {
  let added = 0
  for (let at = cursor.start; at < cursor.end; at++) {
    const rows = rowsByGraph.get(cursor.graphs[at])
    if (rows?.at(-1) === row) continue
    if (rows) rows.push(row)
    else rowsByGraph.set(cursor.graphs[at], [row])
    added++
  }
  return added
}

function hasAtLeast(graphs: Iterable<TermId>, count: number): boolean {
  const iterator = graphs[Symbol.iterator]()
  let seen = 0
  while (seen < count && !iterator.next().done) seen++
  return seen >= count
}
