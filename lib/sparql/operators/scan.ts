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
  readonly operator: string
  readonly pattern: IdPattern
  quota?: Quota
  readonly #mode: ScanMode
  readonly #slots: readonly Slot[]
  /** The slots that no earlier step can have bound. */
  readonly #fresh: readonly Slot[]
  /** One for each combination of slots that the input binds. */
  readonly #matchers: Matcher[] = []
  #duplicates = true
  #stopsEarly = false

  constructor(pattern: IdPattern, possible: ReadonlySet<Slot>, mode: ScanMode = 'all') {
    super()
    this.operator = OPERATORS[mode]
    this.pattern = pattern
    this.#mode = mode
    this.#slots = slotsOfPattern(pattern)
    this.#fresh = this.#slots.filter(slot => !possible.has(slot))
  }

  get joinsAll(): boolean {
    return this.#mode === 'all'
  }

  protected require(demand: Demand): void {
    this.#duplicates = demand.duplicates
    this.#stopsEarly = demand.stopsEarly ?? false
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
        expectedRows: this.#stopsEarly ? batch.length : Math.max(batch.length, this.estimatedRows),
        quota: this.quota,
      })
      yield* this.#matchers[bound].join(batch, graph)
    }
  }
}
