import { ANY, type Position } from '../../../storage/snapshot.js'
import type { Work } from '../../../support/work.js'
import type { Expression, Filter, Pattern } from '../../algebra/algebra.js'
import { isEmptyPattern } from '../../algebra/build.js'
import { pathAutomaton } from '../../operators/path/automaton.js'
import { PathSearch } from '../../operators/path/search.js'
import { type Operand, type Slot, slotsOf } from '../../runtime/batch.js'
import type { Execution } from '../../runtime/execution.js'
import {
  type GraphOperand,
  type IdPattern,
  OPEN,
  TRIPLE_POSITIONS,
} from '../../runtime/id-pattern.js'
import { keyVariable } from '../../algebra/scope.js'
import { walk } from '../../algebra/traverse.js'
import type { ClosureOperand, JoinOperand, PatternOperand, TripleOperand } from './join-operands.js'
import { type Estimate, NO_FILTERS } from './join-costs.js'
import { orderJoin } from './join-order.js'
import { seedsOf } from './seeds.js'
import { Statistics } from './statistics.js'
import type { Variables } from '../variables.js'

/** Guesses, for what neither a count nor a sample tells. */
export const GUESS = {
  /** The share of rows that pass a filter. */
  selectivity: 0.3,
  /** The same for a test such as `!=`, and for NOT EXISTS. */
  unequal: 0.9,
  unmatched: 0.5,
  groupsPerRow: 0.1,
  /** The pairs in a closure, for each triple that it follows. */
  pairsPerHop: 4,
  serviceRows: 1000,
} as const

export function guessSelectivity(condition: Expression): number {
  if (condition.type === 'notexists') return GUESS.unmatched
  const excludesFew = condition.type === 'call' && ['!=', 'notin', '!'].includes(condition.name)
  return excludesFew ? GUESS.unequal : GUESS.selectivity
}

const ONE_ROW: Estimate = { size: 1, domains: new Map() }

/** What the estimator needs of the planner. */
interface EstimatorContext {
  readonly execution: Execution
  readonly variables: Variables
  operandsOf(pattern: Pattern, graph: GraphOperand): Work<readonly JoinOperand[]>
  estimateFilter(pattern: Filter, graph: GraphOperand): Work<Estimate>
  descend<Result>(work: Work<Result>): Work<Result>
}

/** Says how many rows an operand has, without planning it. */
export class Estimator {
  readonly statistics: Statistics
  readonly #planner: EstimatorContext
  readonly #known = new Map<JoinOperand, Estimate>()

  constructor(planner: EstimatorContext) {
    this.statistics = new Statistics(planner.execution)
    this.#planner = planner
  }

  *of(operand: JoinOperand): Work<Estimate> {
    if (operand.type === 'triple') return this.ofTriple(operand)
    const estimate = this.#known.get(operand) ?? (yield* this.#operand(operand))
    this.#known.set(operand, estimate)
    return estimate
  }

  *ofAll(operands: readonly JoinOperand[]): Work<Estimate[]> {
    const { clock } = this.#planner.execution
    const estimates: Estimate[] = []
    for (const operand of operands) {
      estimates.push(yield* this.of(operand))
      if (clock.due) yield clock.pause()
    }
    return estimates
  }

  /** For an operand that will be evaluated apart, whether or not it is a subquery. */
  *ofApart(operand: PatternOperand): Work<Estimate> {
    const estimate = yield* this.of(operand)
    const { size, cost = size, setUp = cost } = estimate
    return { ...estimate, setUp, seeds: seedsOf(operand.pattern, this.#planner.variables) }
  }

  ofTriple(operand: TripleOperand): Estimate {
    const estimate = this.#known.get(operand) ?? this.#triple(operand.pattern)
    this.#known.set(operand, estimate)
    return estimate
  }

  *#operand(operand: Exclude<JoinOperand, TripleOperand>): Work<Estimate> {
    switch (operand.type) {
      case 'closure':
        return withGraph(this.#closure(operand), operand.graph)
      case 'tripleTerm': {
        const { whole, parts } = operand.pattern
        const needs = [[whole], slotsOf(parts)]
        return { size: 1, domains: new Map(needs.flat().map(slot => [slot, 1])), needs }
      }
      case 'text': {
        // Taken to be small, so that it goes first and its hits keep their order.
        const slots = this.#planner.variables.slotsIn(operand.call.outputs)
        const domains = new Map([...slots].map(slot => [slot, 1]))
        return withGraph({ size: 1, domains }, operand.graph)
      }
      case 'pattern': {
        const { size, domains, cost, setUp } = yield* this.#pattern(operand.pattern, operand.graph)
        const { certain, possible } = this.#planner.variables.signature(operand.pattern)
        const domainOf = (slot: Slot): number => Math.min(domains.get(slot) ?? size, size)
        const bound = new Map([...possible].map(slot => [slot, domainOf(slot)]))
        const seeds =
          setUp === undefined ? undefined : seedsOf(operand.pattern, this.#planner.variables)
        return { size, domains: bound, certain, cost, setUp, seeds }
      }
    }
  }

  #triple(pattern: IdPattern): Estimate {
    const size = this.statistics.count(pattern)
    const domains = new Map<Slot, number>()
    const add = ({ slot }: Operand, position: Position): void => {
      if (slot === undefined) return
      domains.set(slot, this.statistics.spread(pattern, position, size)?.distinct ?? size)
    }
    for (const position of TRIPLE_POSITIONS) add(pattern[position], position)
    if (pattern.graph !== 'current') add(pattern.graph, 'graph')
    return { size, domains }
  }

  #closure(operand: ClosureOperand): Estimate {
    const { subject, object, graph, source } = operand
    const { terms } = this.#planner.execution
    let hops = 0
    walk(source.path, node => {
      if (node.type !== 'link' && node.type !== 'notoneof') return
      const predicate = node.type === 'link' ? { slot: undefined, id: terms.idOf(node.iri) } : OPEN
      hops += this.statistics.count({ subject: OPEN, predicate, object: OPEN, graph })
    })
    const slots = slotsOf([subject, object])
    if (slots.length === 2) {
      // With neither end bound, a path that can be empty goes through every node of the graph.
      const all = { subject: OPEN, predicate: OPEN, object: OPEN, graph }
      const nodes = source.path.type === 'path+' ? hops : this.statistics.count(all)
      const size = nodes * GUESS.pairsPerHop
      return { size, domains: new Map(slots.map(slot => [slot, nodes])) }
    }
    const size = slots.length === 0 ? 1 : (this.#reach(operand) ?? hops)
    return { size, domains: new Map(slots.map(slot => [slot, size])), setUp: size }
  }

  /** The number of nodes that a closure leads to from its constant end, if a short search tells. */
  #reach({ subject, object, graph, source }: ClosureOperand): number | undefined {
    const { execution } = this.#planner
    if (graph === 'current' || graph.id === undefined) return undefined
    const states = pathAutomaton(source.path, subject.slot === undefined, execution.terms)
    const memory = execution.memory.part()
    const search = new PathSearch(states, execution, memory)
    search.start(subject.id ?? object.id ?? ANY, graph.id)
    search.advance()
    memory.release()
    return search.done ? search.reached.size : undefined
  }

  *#join(pattern: Pattern, graph: GraphOperand): Work<Estimate> {
    const operands = yield* this.#planner.operandsOf(pattern, graph)
    const estimates = yield* this.#planner.descend(this.ofAll(operands))
    const { clock } = this.#planner.execution
    if (estimates.length <= 1) return estimates[0] ?? ONE_ROW
    const { end, cost } = yield* orderJoin(
      estimates,
      { rows: 1, domains: new Map() },
      NO_FILTERS,
      clock,
    )
    return { size: end.rows, domains: end.domains, cost }
  }

  *#pattern(pattern: Pattern, graph: GraphOperand): Work<Estimate> {
    switch (pattern.type) {
      case 'table':
        return { ...ONE_ROW, size: pattern.rows.length }
      case 'service':
        return { ...ONE_ROW, size: GUESS.serviceRows }
      case 'union': {
        const domains = new Map<Slot, number>()
        let size = 0
        let cost = 0
        for (const alternative of pattern.patterns) {
          const part = yield* this.#join(alternative, graph)
          size += part.size
          cost += part.setUp ?? part.cost ?? part.size
          part.domains.forEach((count, slot) => domains.set(slot, (domains.get(slot) ?? 0) + count))
        }
        return { size, domains, cost }
      }
      case 'leftjoin':
      case 'lateral':
      case 'minus':
        return yield* this.#join(pattern.left, graph)
      case 'graph':
        if (!isEmptyPattern(pattern.input)) return yield* this.#join(pattern.input, 'current')
        return { ...ONE_ROW, size: [...this.#planner.execution.dataset.graphs()].length }
      case 'filter': {
        const filtered = yield* this.#planner.descend(this.#planner.estimateFilter(pattern, graph))
        return pattern.input.type === 'group' ? { ...filtered, setUp: filtered.cost } : filtered
      }
      case 'bgp':
      case 'join':
      case 'path':
        return yield* this.#join(pattern, graph)
      default:
        return modified(pattern, yield* this.#join(pattern.input, graph), this.#planner.variables)
    }
  }
}

/** How many graphs a path's rows are spread over is unknown, so a bound graph rules none out. */
function withGraph(estimate: Estimate, graph: GraphOperand): Estimate {
  if (graph === 'current' || graph.slot === undefined) return estimate
  return { ...estimate, domains: new Map([[graph.slot, 1], ...estimate.domains]) }
}

function modified(pattern: Pattern, input: Estimate, variables: Variables): Estimate {
  const { size, domains } = input
  const setUp = input.setUp ?? (input.cost ?? size) + size
  switch (pattern.type) {
    case 'extend':
      return input
    case 'group': {
      const counts = pattern.keys.map(key => {
        const [slot] = variables.slotsIn([keyVariable(key)])
        return domains.get(slot) ?? size * GUESS.groupsPerRow
      })
      const groups = counts.reduce((product, count) => product * count, 1)
      return { size: counts.length === 0 ? 1 : Math.min(groups, size), domains, setUp }
    }
    case 'slice':
      return { size: Math.min(size, pattern.limit ?? size), domains, setUp }
    default:
      return { size, domains, setUp }
  }
}
