import type { Work } from '../../../support/work.js'
import type { MemoryAccount } from '../../../support/memory-account.js'
import { type Batch, type Flow, projectColumns, type Slot, UNBOUND } from '../../runtime/batch.js'
import type { Pipeline } from '../../runtime/pipeline.js'
import {
  addAll,
  type Demand,
  outermostScope,
  type Scope,
  StreamingStep,
} from '../../runtime/step.js'
import { TupleSet } from '../../runtime/tables/tuple-set.js'
import { newRows } from '../distinct.js'
import { JoinTable } from './join-table.js'

/** A pattern that is evaluated apart from the rows that it is joined with. */
export interface Side {
  pipeline: Pipeline
  /** The variables that it may bind, and those of them that the other side may bind too. */
  slots: readonly Slot[]
  shared: readonly Slot[]
  /** The parameters of the enclosing EXISTS that it starts from. */
  parameters: readonly Slot[]
  /** Or else the shared variables that it starts from, so that it gives only the rows asked for. */
  seeds: readonly Slot[]
  /** Whether its rows are the same in every scope. */
  isFixed?: boolean
}

/** What a step has of its side so far. */
interface Built {
  readonly scope: Scope
  readonly memory: MemoryAccount
  readonly table: JoinTable
  /** The seeds whose rows are in the table. Nothing once it has all rows. */
  readonly seen?: TupleSet
}

/** Evaluates its side once a scope: all of it when the first row arrives, or else seed by seed. */
export abstract class TableStep extends StreamingStep {
  override readonly branches: readonly [Pipeline]
  protected readonly side: Side
  #stored: readonly Slot[] = []
  #built?: Built

  constructor(side: Side) {
    super()
    this.side = side
    this.branches = [side.pipeline]
  }

  protected store(slots: readonly Slot[], demand: Demand): void {
    this.#stored = slots
    this.side.pipeline.prune({ ...demand, slots: new Set(slots), stopsEarly: false })
  }

  /** A table with at least the rows that are compatible with one of `input`. */
  protected *table(input: Batch, inner: Scope): Work<JoinTable> {
    const { pipeline, parameters, seeds, isFixed } = this.side
    const scope = isFixed ? outermostScope(inner.execution) : inner
    let built = isFixed || this.#built?.scope === scope ? this.#built : undefined
    if (built && !built.seen) return built.table
    const isSeeded =
      seeds.length > 0 && seeds.every(slot => input.columns[slot]?.includes(UNBOUND) === false)
    if (!built || !isSeeded) {
      built?.memory.release()
      const memory = scope.memory.part()
      const table = new JoinTable(this.#stored, this.side.shared, scope.execution.clock, memory)
      const seen = isSeeded ? new TupleSet(seeds.length, memory) : undefined
      built = this.#built = { scope, memory, table, seen }
    }
    const start = built.seen
      ? projectColumns(newRows(input, seeds, built.seen), seeds)
      : projectColumns(scope.parameters, parameters)
    yield* built.table.fill(pipeline.run(start, built.scope))
    return built.table
  }
}

export class HashJoin extends TableStep {
  readonly operator = this.side.seeds.length > 0 ? 'seeded hash join' : 'hash join'

  protected require(demand: Demand): void {
    addAll(demand.slots, this.side.shared)
    const needed = this.side.slots.filter(slot => demand.slots.has(slot))
    this.store(needed, demand)
  }

  protected *push(input: Batch, scope: Scope): Flow {
    const table = yield* this.table(input, scope)
    yield* table.join(input, this.kept)
  }
}

export class Minus extends TableStep {
  readonly operator = this.side.seeds.length > 0 ? 'seeded minus' : 'minus'
  /** Rows that share no variable do not remove each other. One that `bindings` fixed counts. */
  readonly #witnesses: readonly Slot[] | 'always'

  constructor(side: Side, witnesses: readonly Slot[] | 'always') {
    super(side)
    this.#witnesses = witnesses
  }

  protected require(demand: Demand): void {
    addAll(demand.slots, this.side.shared)
    this.store(this.side.shared, { ...demand, duplicates: false })
  }

  protected *push(input: Batch, scope: Scope): Flow {
    const table = yield* this.table(input, scope)
    yield* table.subtract(input, this.kept, this.#witnesses)
  }
}
