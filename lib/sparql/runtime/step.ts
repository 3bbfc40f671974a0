import type * as RDF from '@rdfjs/types'
import { DEFAULT_GRAPH_ID, type TermId } from '../../storage/snapshot.js'
import type { Expression, PathPattern } from '../algebra/algebra.js'
import { type Batch, type Flow, type Slot, UNIT } from './batch.js'
import type { Execution } from './execution.js'
import type { MemoryAccount } from '../../support/memory-account.js'

/** What stays fixed while a pattern is evaluated. EXISTS, LATERAL and GRAPH open scopes of their own. */
export interface Scope {
  readonly execution: Execution
  /** Inside EXISTS or LATERAL, the one outer solution that is substituted into the pattern. */
  readonly parameters: Batch
  /** The graph that `GRAPH ?g` has come to. */
  readonly graph: TermId
  /** For what steps keep from one run of their pipeline to the next, such as hash tables. */
  readonly memory: MemoryAccount
}

export function outermostScope(execution: Execution): Scope {
  return { execution, parameters: UNIT, graph: DEFAULT_GRAPH_ID, memory: execution.memory }
}

/** What later steps need of the rows at some point of a pipeline. */
export interface Demand {
  slots: Set<Slot>
  /** False where only the set of rows matters, as under DISTINCT or ASK. */
  duplicates: boolean
  /** Whether the first few rows may be all that is read, as under LIMIT, ASK or EXISTS. */
  stopsEarly?: boolean
  /** Slots that are only written out or ranked by `Top`, so that lent ids will do for them. */
  uncompared: ReadonlySet<Slot>
  /** Takes the cost of the plan itself, which can grow with the square of its variables. */
  readonly memory: MemoryAccount
}

/** A step during one run of its pipeline. Empty batches may be yielded, so that the clock gets checked. */
export interface Stage {
  push(batch: Batch): Flow | void
  /** Called once the input has ended. */
  finish?(): Flow
  /** True once it wants no more input. */
  satisfied?: boolean
}

export type Detail = string | readonly (RDF.Term | Expression | PathPattern)[]

export const NO_SLOTS: ReadonlySet<Slot> = new Set()

const BYTES_PER_STEP = 1024
/** Its place in a list, and a column in the batch that is in flight. */
const BYTES_PER_SLOT = 32

/** One operator of a plan. It takes the rows of the step before it. */
export abstract class Step {
  /** The name that `explain` shows. */
  abstract readonly operator: string
  /** What it works on, for `explain`: the algebra that it came from. */
  declare detail?: Detail
  declare estimatedRows: number
  declare actualRows: number
  /** Set by `prune` when the step turns out to have nothing to do. */
  declare idle: boolean
  /** Whether equal rows may give different results, as with RAND. Repeats must then reach it. */
  declare volatile: boolean
  /** The pipelines that this step runs itself. */
  declare readonly branches: readonly { readonly steps: readonly Step[] }[]
  /** The slots that later steps read. Other columns may be dropped. */
  declare protected kept: readonly Slot[]

  /** V8 is slow to define the fields of a class that has many subclasses, but quick to assign them. */
  constructor() {
    this.detail = undefined
    this.estimatedRows = this.actualRows = 0
    this.idle = this.volatile = false
    this.branches = []
    this.kept = []
  }

  /** Turns the demand on this step's output into the demand on its input. */
  prune(demand: Demand): void {
    demand.memory.charge(BYTES_PER_STEP + demand.slots.size * BYTES_PER_SLOT)
    this.kept = [...demand.slots]
    const { uncompared } = demand
    demand.uncompared = NO_SLOTS
    this.require(demand, uncompared)
    demand.duplicates ||= this.volatile
  }

  /** `demand.uncompared` starts empty. A step that compares no ids hands `uncompared` on. */
  protected abstract require(demand: Demand, uncompared: ReadonlySet<Slot>): void

  /** `memory` is released when the run ends. */
  abstract open(scope: Scope, memory: MemoryAccount): Stage
}

/** A step whose output for one batch does not depend on other batches. */
export abstract class StreamingStep extends Step {
  open(scope: Scope): Stage {
    return { push: batch => this.push(batch, scope) }
  }

  protected abstract push(batch: Batch, scope: Scope): Flow
}

export function addAll<Item>(set: Set<Item>, items: Iterable<Item>): Set<Item> {
  for (const item of items) set.add(item)
  return set
}
