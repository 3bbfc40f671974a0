import { Literal, NamedNode } from '../../model/terms.js'
import { XSD_NS } from '../../model/well-known.js'
import { ANY, DEFAULT_GRAPH_ID, type TermId } from '../../storage/snapshot.js'
import type { IdHit } from '../../storage/text/search.js'
import type { MemoryAccount } from '../../support/memory-account.js'
import {
  type Batch,
  BATCH_ROWS,
  type Flow,
  gatherColumns,
  isWait,
  type Operand,
  operandAt,
  slotsOf,
  UNBOUND,
} from '../runtime/batch.js'
import type { Execution } from '../runtime/execution.js'
import { graphIn, type GraphOperand } from '../runtime/id-pattern.js'
import { addAll, type Demand, type Scope, type Stage, Step } from '../runtime/step.js'
import { type TextArguments, textArguments } from './arguments.js'
import { BYTES_PER_HIT, type Hits, hitsOf } from './hits.js'

const XSD_FLOAT = new NamedNode(`${XSD_NS}float`)
/** What Jena gives as the graph of a hit that is in no named one. */
const DEFAULT_GRAPH_NAME = new NamedNode('urn:x-arq:DefaultGraphNode')
/** Batches start small, since a LIMIT often wants only the first few hits. */
const FIRST_BATCH_ROWS = 16

export interface TextPattern {
  /** As many as were written of subject, score, literal, graph and property. */
  readonly outputs: readonly Operand[]
  readonly inputs: readonly Operand[]
  readonly graph: GraphOperand
}

/** Joins rows with the hits of `text:query`. */
export class TextSearch extends Step {
  readonly operator = 'text search'
  readonly #pattern: TextPattern

  constructor(pattern: TextPattern, execution: Execution) {
    super()
    this.#pattern = pattern
    // Wrong constants are an error even if no row comes this far.
    const ids = pattern.inputs.map(({ id = UNBOUND }) => id)
    if (!ids.includes(UNBOUND)) argumentsOf(ids, execution)
  }

  protected require(demand: Demand): void {
    const { outputs, inputs, graph } = this.#pattern
    addAll(demand.slots, slotsOf([...outputs, ...inputs, ...(graph === 'current' ? [] : [graph])]))
  }

  open(scope: Scope, memory: MemoryAccount): Stage {
    const searcher = new Searcher(this.#pattern, scope, memory.part())
    return { push: batch => this.#push(batch, scope, searcher) }
  }

  *#push(input: Batch, scope: Scope, searcher: Searcher): Flow {
    const { clock } = scope.execution
    const targets = [graphIn(scope, this.#pattern.graph), ...this.#pattern.outputs]
    const slots = slotsOf(targets)
    let rows: number[] = []
    let values: TermId[][] = []
    const flush = (): Batch => {
      const columns = gatherColumns(input, this.kept, Uint32Array.from(rows), rows.length)
      for (const slot of slots) columns[slot] = Uint32Array.from(values, cells => cells[slot])
      const batch = { length: rows.length, columns }
      ;[rows, values] = [[], []]
      return batch
    }

    let batchRows = FIRST_BATCH_ROWS
    for (let row = 0; row < input.length; row++) {
      for (const hit of searcher.hitsFor(input, row)) {
        if (clock.due) yield clock.pause()
        if (isWait(hit)) {
          if (hit) yield hit
          continue
        }
        const cells: TermId[] = []
        const fits = targets.every((target, at) => {
          const id = at === 0 ? hit.graph : searcher.output(hit, at - 1)
          const known = operandAt(input, target, row) || id
          return (target.slot === undefined ? known : (cells[target.slot] ??= known)) === id
        })
        if (!fits) continue
        rows.push(row)
        if (values.push(cells) < batchRows) continue
        batchRows = Math.min(batchRows * 4, BATCH_ROWS)
        yield flush()
      }
      if (clock.due) yield clock.pause()
    }
    yield flush()
  }
}

function argumentsOf(ids: readonly TermId[], { terms, options }: Execution): TextArguments {
  return textArguments(
    ids.map(id => terms.term(id)),
    options.onWarning,
  )
}

/** Runs the searches of one step, and keeps what the next row may need again. */
class Searcher {
  readonly #pattern: TextPattern
  readonly #scope: Scope
  readonly #memory: MemoryAccount
  #call?: { key: string; args: TextArguments; bestByGraph: Map<TermId, IdHit[]> }
  #score = { value: NaN, id: UNBOUND }

  constructor(pattern: TextPattern, scope: Scope, memory: MemoryAccount) {
    this.#pattern = pattern
    this.#scope = scope
    this.#memory = memory
  }

  /** May give hits that disagree with the row. */
  *hitsFor(batch: Batch, row: number): Hits {
    const { execution } = this.#scope
    const { inputs, outputs } = this.#pattern
    const ids = inputs.map(input => operandAt(batch, input, row))
    if (ids.includes(UNBOUND)) return
    const key = ids.join()
    if (this.#call?.key !== key) {
      this.#memory.release()
      this.#call = { key, args: argumentsOf(ids, execution), bestByGraph: new Map() }
    }
    const { args, bestByGraph } = this.#call
    const graph = operandAt(batch, graphIn(this.#scope, this.#pattern.graph), row)
    if (args.limit === Infinity) {
      return yield* hitsOf(args, operandAt(batch, outputs[0], row), graph, execution)
    }
    // A limit counts in each graph, and before the join, so that the join order cannot matter.
    for (const each of graph === ANY ? execution.dataset.graphs() : [graph]) {
      const best = bestByGraph.get(each) ?? []
      if (!bestByGraph.has(each)) {
        for (const hit of hitsOf(args, outputs[0].id ?? ANY, each, execution)) {
          if (isWait(hit)) yield hit
          else if (best.length < args.limit) best.push(hit)
          if (best.length === args.limit) break
        }
        this.#memory.charge((best.length + 1) * BYTES_PER_HIT)
        bestByGraph.set(each, best)
      }
      yield* best
      yield
    }
  }

  output(hit: IdHit, position: number): TermId {
    if (position === 1) return this.#scoreId(hit.score)
    if (position === 3) return this.#graphId(hit)
    return position === 0 ? hit.subject : position === 2 ? hit.object : hit.predicate
  }

  #scoreId(value: number): TermId {
    if (value !== this.#score.value) {
      const id = this.#scope.execution.terms.idOf(new Literal(String(value), XSD_FLOAT))
      this.#score = { value, id }
    }
    return this.#score.id
  }

  #graphId({ subject, predicate, object, graph }: IdHit): TermId {
    const { dataset, terms } = this.#scope.execution
    if (graph !== DEFAULT_GRAPH_ID) return graph
    const source = dataset.sourceOf?.(subject, predicate, object) ?? graph
    return source === DEFAULT_GRAPH_ID ? terms.idOf(DEFAULT_GRAPH_NAME) : source
  }
}
