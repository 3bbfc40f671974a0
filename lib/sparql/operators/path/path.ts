import type { Work } from '../../../support/work.js'
import type { Path } from '../../algebra/algebra.js'
import {
  type Batch,
  type Operand,
  operandAt,
  selectRows,
  type Slot,
  slotsOf,
  splitByBoundness,
} from '../../runtime/batch.js'
import type { Execution } from '../../runtime/execution.js'
import { type GraphOperand, graphIn } from '../../runtime/id-pattern.js'
import type { MemoryAccount } from '../../../support/memory-account.js'
import { addAll, type Demand, type Scope, type Stage, Step } from '../../runtime/step.js'
import { pathAutomaton, type State } from './automaton.js'
import { PathCheck } from './check.js'
import { isBound, isNode, needsNode, type Route } from './route.js'
import { PathSearch } from './search.js'
import { Walk } from './walk.js'

export interface PathPlan {
  subject: Operand
  /** `*`, `+` or `?`. Other paths have become joins and unions. */
  path: Path
  object: Operand
  /** A variable here is bound already, by `GraphNames`. */
  graph: GraphOperand
  /** The variables that EXISTS substitutes. Once bound, they count as constants. */
  parameters: ReadonlySet<Slot>
}

export class PathStep extends Step {
  readonly operator = 'path'
  readonly #plan: PathPlan
  readonly #automata = new Map<boolean, State[]>()
  #duplicates = true

  constructor(plan: PathPlan) {
    super()
    this.#plan = plan
  }

  protected require(demand: Demand): void {
    this.#duplicates = demand.duplicates
    const { subject, object, graph } = this.#plan
    addAll(
      demand.slots,
      slotsOf(graph === 'current' ? [subject, object] : [subject, object, graph]),
    )
  }

  open(scope: Scope, memory: MemoryAccount): Stage {
    const { execution } = scope
    const { subject, object, parameters } = this.#plan
    const { kept } = this
    const graph = graphIn(scope, this.#plan.graph)
    const routeOf = (forward: boolean): Route => {
      const [from, to] = forward ? [subject, object] : [object, subject]
      const states = this.#automaton(forward, execution)
      return { from, to, states, graph, parameters, kept, duplicates: this.#duplicates }
    }
    const search = (forward: boolean): PathSearch =>
      new PathSearch(this.#automaton(forward, execution), execution, memory)
    const walks = new Map<boolean, Walk>()
    let check: PathCheck | undefined
    return {
      *push(input) {
        for (const batch of splitByBoundness(input, slotsOf([subject, object]))) {
          const forward = !isBound(object, batch)
          if (!forward && isBound(subject, batch)) {
            check ??= new PathCheck(search(true), search(false), execution.clock)
            yield yield* joinedRows(batch, routeOf(true), check, execution)
            continue
          }
          const walk = walks.get(forward) ?? new Walk(routeOf(forward), execution, memory)
          walks.set(forward, walk)
          yield* walk.join(batch)
        }
      },
    }
  }

  #automaton(forward: boolean, { terms }: Execution): State[] {
    const states = this.#automata.get(forward) ?? pathAutomaton(this.#plan.path, forward, terms)
    this.#automata.set(forward, states)
    return states
  }
}

/** Of rows that bind both ends, those that the path joins. */
function* joinedRows(
  batch: Batch,
  route: Route,
  check: PathCheck,
  execution: Execution,
): Work<Batch> {
  const onlyNodes = needsNode(route, batch)
  const rows = new Uint32Array(batch.length)
  let count = 0
  for (let row = 0; row < batch.length; row++) {
    const subject = operandAt(batch, route.from, row)
    const object = operandAt(batch, route.to, row)
    const graph = operandAt(batch, route.graph, row)
    if (subject === object && onlyNodes && !isNode(subject, graph, execution)) continue
    let joined: boolean | undefined
    while ((joined = check.joins(subject, object, graph)) === undefined) yield* check.takeBreak()
    if (joined) rows[count++] = row
  }
  return selectRows(batch, route.kept, rows, count)
}
