import { type Batch, type Flow, type Slot, splitByBoundness } from '../runtime/batch.js'
import { graphIn, type IdPattern, slotsOfPattern } from '../runtime/id-pattern.js'
import { addAll, type Demand, type Scope, StreamingStep } from '../runtime/step.js'
import { Matcher, type Quota, type ScanMode } from './matcher.js'

const OPERATORS: Record<ScanMode, string> = {
  all: 'scan',
  optional: 'optional scan',
  some: 'semi scan',
  none: 'anti scan',
}

/**
 * An index join: for each input row, it seeks the quads that fit the pattern with that row's ids.
 * No variable that may be open comes twice in the pattern.
 */
export class Scan extends StreamingStep {
  readonly pattern: IdPattern
  quota?: Quota
  /** Where it may put the number of matches that a row stands for, in place of repeating the row. */
  weight?: Slot
  readonly #mode: ScanMode
  readonly #slots: readonly Slot[]
  /** The slots that no earlier step can have bound. */
  readonly #fresh: readonly Slot[]
  /** One for each combination of slots that the input binds. */
  readonly #matchers: Matcher[] = []
  #duplicates = true
  #stopsEarly = false
  #groups = false

  constructor(pattern: IdPattern, possible: ReadonlySet<Slot>, mode: ScanMode = 'all') {
    super()
    this.pattern = pattern
    this.#mode = mode
    this.#slots = slotsOfPattern(pattern)
    this.#fresh = this.#slots.filter(slot => !possible.has(slot))
  }

  get operator(): string {
    if (!this.#groups) return OPERATORS[this.#mode]
    return OPERATORS[this.#mode].replace('scan', this.#duplicates ? 'count scan' : 'distinct scan')
  }

  /** Whether it shares a variable with the steps before it. */
  get isConnected(): boolean {
    return this.#fresh.length < this.#slots.length
  }

  get joinsAll(): boolean {
    return this.#mode === 'all'
  }

  protected require(demand: Demand): void {
    this.#duplicates = demand.duplicates
    this.#stopsEarly = demand.stopsEarly ?? false
    const isWeighed = this.weight !== undefined && demand.slots.delete(this.weight)
    const unread = this.#fresh.filter(slot => !demand.slots.has(slot)).length
    // If repeats do not count and nothing is read, the matcher stops at the first match anyway.
    const mayGroup = demand.duplicates ? isWeighed : unread < this.#fresh.length && !this.quota
    this.#groups = mayGroup && unread > 0 && (this.#mode === 'all' || this.#mode === 'optional')
    addAll(demand.slots, this.#slots)
    for (const slot of this.#fresh) demand.slots.delete(slot)
  }

  protected *push(input: Batch, scope: Scope): Flow {
    const graph = graphIn(scope, this.pattern.graph)
    for (const batch of splitByBoundness(input, this.#slots)) {
      const bound = this.#slots.reduce((bits, slot) => bits * 2 + (batch.columns[slot] ? 1 : 0), 0)
      this.#matchers[bound] ??= new Matcher(scope.execution, this.pattern, batch, {
        graph,
        mode: this.#mode,
        kept: this.kept,
        duplicates: this.#duplicates,
        expectedRows: this.#stopsEarly ? batch.length : Infinity,
        quota: this.quota,
        groups: this.#groups,
        weight: this.#duplicates ? this.weight : undefined,
      })
      yield* this.#matchers[bound].join(batch, graph)
    }
  }
}
