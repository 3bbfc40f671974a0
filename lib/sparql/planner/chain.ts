import type { Expression } from '../algebra/algebra.js'
import type { Slot } from '../runtime/batch.js'
import type { GraphOperand } from '../runtime/id-pattern.js'
import { Pipeline } from '../runtime/pipeline.js'
import { addAll, type Detail, NO_SLOTS, type Step } from '../runtime/step.js'
import { intersection, type Signature } from './variables.js'

/** Something that a condition implies: its key equals one of the values. */
export interface Equality {
  readonly key: Expression
  /** Constants, or else one expression that shares no variable with the key. */
  readonly values: readonly Expression[]
  /** Whether they must be the same term. */
  readonly isExact: boolean
  readonly keySlots: readonly Slot[]
  readonly valueSlots: readonly Slot[]
}

/** A condition of a FILTER that has not been given its place yet. */
export interface Condition {
  readonly expression: Expression
  readonly graph: GraphOperand
  /** It can run as soon as these are bound. Without them, it runs last. */
  readonly awaits?: readonly Slot[]
  /** Those of them that only one part of the pattern can bind. If it does not, nothing will. */
  readonly boundOnce?: ReadonlySet<Slot>
  /** The variables of its pattern. Any others that it reads have come from outside. */
  readonly inScope?: ReadonlySet<Slot>
  readonly equalities?: readonly Equality[]
  /** The share of a sample that passed it. */
  selectivity?: number
}

/** How the pattern of an EXISTS or a LATERAL depends on the outer solution. */
export interface Correlation {
  /** These are visible everywhere in the pattern, as if they were constants. */
  readonly parameters: ReadonlySet<Slot>
  /** Those that the outer solution always binds. */
  readonly certain: ReadonlySet<Slot>
  /** Those of the others that a part of the pattern binds, whose cells so need not be outer values. */
  readonly rebound: Set<Slot>
  /** Set when a part that is evaluated apart turns out to need them. */
  rowByRow: boolean
}

function correlationOf(parameters: ReadonlySet<Slot>, certain: ReadonlySet<Slot>): Correlation {
  return { parameters, certain, rebound: new Set(), rowByRow: false }
}

/** A pipeline under construction, with what is known about the rows at its end. */
export class Chain {
  readonly steps: Step[] = []
  certain = new Set<Slot>()
  possible = new Set<Slot>()
  /** An estimate, as is the number of distinct values that each slot draws from. */
  rows = 1
  domains = new Map<Slot, number>()
  pending: Condition[] = []
  readonly correlation: Correlation
  /** Whether it is fed by another chain, batch after batch, rather than started once. */
  readonly #isBranch: boolean
  #isSeeded = false

  private constructor(correlation: Correlation, isBranch: boolean) {
    this.correlation = correlation
    this.#isBranch = isBranch
  }

  /** A chain that starts from one row, which binds at most `parameters`. */
  static root(parameters: ReadonlySet<Slot> = NO_SLOTS): Chain {
    const chain = new Chain(correlationOf(parameters, NO_SLOTS), false)
    addAll(chain.possible, parameters)
    for (const slot of parameters) chain.domains.set(slot, 1)
    return chain
  }

  /** Whether its end is still the one solution that binds nothing. */
  get isUnit(): boolean {
    return !this.#isBranch && this.steps.length === 0 && this.possible.size === 0
  }

  /** Whether its end is still the distinct values that it starts from. */
  get isSeed(): boolean {
    return this.#isSeeded && this.steps.length === 0
  }

  /** A root that starts from values of this one's rows. */
  seeded(seeds: readonly Slot[], rows: number): Chain {
    const chain = new Chain(correlationOf(NO_SLOTS, NO_SLOTS), true)
    chain.#copy(this, slot => seeds.includes(slot))
    chain.rows = rows
    chain.#isSeeded = true
    // If one is unbound in a row, the chain starts with none.
    if (chain.certain.size < seeds.length) chain.certain.clear()
    return chain
  }

  /** Whether a variable has the value that it will have at the end of a condition's pattern. */
  hasSettled(slot: Slot, { boundOnce, inScope }: Condition): boolean {
    if (this.certain.has(slot) || !inScope?.has(slot)) return true
    return this.possible.has(slot) && !!boundOnce?.has(slot)
  }

  /** A chain that takes this one's rows. */
  branch(): Chain {
    const chain = new Chain(this.correlation, true)
    chain.#copy(this, () => true)
    return chain
  }

  /** A chain for EXISTS or LATERAL, which takes only the given columns of this one's rows. */
  correlated(parameters: ReadonlySet<Slot>): Chain {
    const chain = new Chain(
      correlationOf(parameters, intersection([parameters, this.certain])),
      true,
    )
    chain.#copy(this, slot => parameters.has(slot))
    return chain
  }

  add(step: Step, rows = this.rows, detail?: Detail): void {
    step.estimatedRows = this.rows = rows
    step.detail = detail
    this.steps.push(step)
  }

  bind({ certain, possible }: Signature): void {
    addAll(this.certain, certain)
    addAll(this.possible, possible)
  }

  /** For conditions whose copies have run in a part that all rows pass. */
  dropPending(copies: readonly Condition[]): void {
    if (copies.length === 0) return
    const done = new Set(copies.map(({ expression }) => expression))
    this.pending = this.pending.filter(({ expression }) => !done.has(expression))
  }

  /** Notes the slots that a part of the pattern has just bound. */
  noteRebound(slots: readonly Slot[]): void {
    const { parameters, certain, rebound } = this.correlation
    for (const slot of slots) if (parameters.has(slot) && !certain.has(slot)) rebound.add(slot)
  }

  /** After a step that hides all other variables. */
  rebind({ certain, possible }: Signature): void {
    this.certain = new Set(certain)
    this.possible = new Set(possible)
    for (const slot of this.domains.keys()) if (!certain.has(slot)) this.domains.delete(slot)
  }

  /** Takes over the steps of another root, while this is still the unit. */
  adopt(other: Chain): void {
    for (const step of other.steps) this.steps.push(step)
    this.#copy(other, () => true)
  }

  pipeline(): Pipeline {
    return new Pipeline(this.steps)
  }

  #copy(other: Chain, includes: (slot: Slot) => boolean): void {
    this.rows = other.rows
    for (const slot of other.certain) if (includes(slot)) this.certain.add(slot)
    for (const slot of other.possible) if (includes(slot)) this.possible.add(slot)
    for (const [slot, size] of other.domains) if (includes(slot)) this.domains.set(slot, size)
  }
}
