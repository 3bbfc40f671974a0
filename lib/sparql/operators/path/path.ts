import { ANY, DEFAULT_GRAPH_ID, type TermId } from '../../../storage/snapshot.js'
import type { Work } from '../../../support/work.js'
import type { Path } from '../../algebra/algebra.js'
import {
  type Batch,
  BATCH_ROWS,
  type Flow,
  type Operand,
  operandAt,
  selectRows,
  type Slot,
  slotsOf,
  splitByBoundness,
} from '../../runtime/batch.js'
import { type Execution, isGraphNode } from '../../runtime/execution.js'
import { type GraphOperand, graphIn } from '../../runtime/id-pattern.js'
import { MatchBuffer } from '../../runtime/tables/match-buffer.js'
import type { MemoryAccount } from '../../../support/memory-account.js'
import { addAll, type Demand, type Scope, type Stage, Step } from '../../runtime/step.js'
import { IdTable } from '../../runtime/tables/tuple-table.js'
import { pathAutomaton, type State } from './automaton.js'
import { PathCheck } from './check.js'
import { PathSearch } from './search.js'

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

  constructor(plan: PathPlan) {
    super()
    this.#plan = plan
  }

  protected require(demand: Demand): void {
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
      return { from, to, states: this.#automaton(forward, execution), graph, parameters, kept }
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

function isBound({ slot }: Operand, batch: Batch): boolean {
  return slot === undefined || batch.columns[slot] !== undefined
}

interface Route {
  from: Operand
  to: Operand
  states: readonly State[]
  graph: Operand
  parameters: ReadonlySet<Slot>
  kept: readonly Slot[]
}

/** Between two variables, a path of length zero holds only for the graph's nodes (§18.4). */
function needsNode({ from, to, parameters }: Route, batch: Batch): boolean {
  const isGiven = (end: Operand): boolean =>
    end.slot === undefined || (parameters.has(end.slot) && isBound(end, batch))
  return !isGiven(from) && !isGiven(to)
}

function isNode(id: TermId, graph: TermId, { dataset, terms }: Execution): boolean {
  return id < terms.firstOwnId && isGraphNode(dataset, id, graph)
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

/** Joins rows with a path whose far end is open. */
class Walk {
  readonly #route: Route
  readonly #execution: Execution
  readonly #search: PathSearch
  readonly #buffer = new MatchBuffer(2)
  readonly #origins: IdTable
  /** The graph that `#origins` are of. */
  #graph = ANY

  constructor(route: Route, execution: Execution, memory: MemoryAccount) {
    this.#route = route
    this.#execution = execution
    this.#origins = new IdTable(memory)
    this.#search = new PathSearch(route.states, execution, memory)
  }

  *join(batch: Batch): Flow {
    const { from, to, kept } = this.#route
    const search = this.#search
    const buffer = this.#buffer
    const origins = isBound(from, batch) ? undefined : this.#origins
    const added = slotsOf([from, to])
    const flush = (): Batch => buffer.flush(batch, kept, added)
    const onlyNodes = origins === undefined && needsNode(this.#route, batch)
    const isLoop = to.slot === from.slot

    for (let row = 0; row < batch.length; row++) {
      const graph = operandAt(batch, this.#route.graph, row)
      if (origins && graph !== this.#graph) yield* this.#findOrigins(graph)
      for (let index = 0; index < (origins?.size ?? 1); index++) {
        const origin = origins ? origins.idAt(index) : operandAt(batch, from, row)
        search.start(origin, graph)
        for (let next = 0; ; search.advance()) {
          const found = isLoop && search.reached.hasId(origin)
          const end = isLoop ? Number(found) : search.reached.size
          for (; next < end; next++) {
            const node = found ? origin : search.reached.idAt(next)
            if (node === origin && onlyNodes && !isNode(node, graph, this.#execution)) continue
            this.#add(row, origin, node)
            if (buffer.full) yield flush()
          }
          if (search.work > BATCH_ROWS) {
            search.work = 0
            yield flush()
            yield* search.speedUp()
          }
          if (found || search.done) break
        }
      }
    }
    yield flush()
  }

  #add(row: number, origin: TermId, node: TermId): void {
    const buffer = this.#buffer
    buffer.values[0][buffer.length] = this.#route.from.slot === undefined ? node : origin
    buffer.values[1][buffer.length] = node
    buffer.parents[buffer.length++] = row
  }

  /** The nodes that the path can start from. */
  *#findOrigins(graph: TermId): Work {
    const { dataset, terms, clock } = this.#execution
    const { states } = this.#route
    const origins = this.#origins
    origins.clear()
    this.#graph = graph
    const firstHops = states[0].accepting
      ? [true, false].map(forward => ({ forward, predicate: ANY }))
      : states[0].transitions
    for (const hop of firstHops) {
      const predicate = typeof hop.predicate === 'number' ? hop.predicate : ANY
      if (predicate >= terms.firstOwnId) continue
      const cursor = dataset.cursor({
        subject: false,
        predicate: predicate !== ANY,
        object: false,
        graph: graph === DEFAULT_GRAPH_ID ? 'default' : 'one',
      })
      cursor.seek(ANY, predicate, ANY, graph)
      while (cursor.next()) {
        const nodes = hop.forward ? cursor.subjects : cursor.objects
        for (let row = cursor.start; row < cursor.end; row++) origins.addId(nodes[row])
        if (clock.due) yield clock.pause()
      }
    }
  }
}
