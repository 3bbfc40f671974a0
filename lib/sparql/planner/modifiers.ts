/** Grouping and the solution modifiers. They need a chain of their own, which runs only once. */
import type { Work } from '../../support/work.js'
import type {
  Aggregate,
  Distinct as DistinctPattern,
  Expression,
  Group as GroupPattern,
  Order,
  Pattern,
  Project as ProjectPattern,
  Slice as SlicePattern,
} from '../algebra/algebra.js'
import { isVolatileIn } from '../expressions/compile.js'
import type { AggregatePlan } from '../operators/group/aggregators.js'
import { Distinct } from '../operators/distinct.js'
import { Filter } from '../operators/filter.js'
import { Group } from '../operators/group/group.js'
import { Project } from '../operators/project.js'
import { Slice } from '../operators/slice.js'
import { Sort } from '../operators/order/sort.js'
import { Top } from '../operators/order/top.js'
import type { Slot } from '../runtime/batch.js'
import type { GraphOperand } from '../runtime/id-pattern.js'
import { assignedSlot, slotsForExpressions } from './assignments.js'
import type { Chain } from './chain.js'
import { compilerAt } from './conditions.js'
import { GUESS } from './estimator.js'
import type { PlanContext } from './plan-context.js'
import { intersection } from './variables.js'
import { canBeWeighted, offerWeights } from './weights.js'

export type Modifier = GroupPattern | Order | ProjectPattern | DistinctPattern | SlicePattern

const MODIFIERS = new Set(['group', 'order', 'project', 'distinct', 'reduced', 'slice'])
/** For a longer page, sorting everything beats a heap. */
const LONGEST_TOP = 20_000

export function isModifier(pattern: Pattern): pattern is Modifier {
  return MODIFIERS.has(pattern.type)
}

export class ModifierPlanner {
  readonly #planner: PlanContext
  readonly #chain: Chain
  readonly #graph: GraphOperand

  constructor(planner: PlanContext, chain: Chain, graph: GraphOperand) {
    this.#planner = planner
    this.#chain = chain
    this.#graph = graph
  }

  /** @param wanted How many of the first rows will be read. */
  *add(pattern: Pattern, wanted = Infinity): Work {
    switch (pattern.type) {
      case 'slice':
        return yield* this.#slice(pattern)
      case 'distinct':
      case 'reduced':
        return yield* this.#distinct(pattern.input, wanted)
      case 'project':
        yield* this.#input(pattern.input, wanted)
        return this.#project(pattern)
      case 'order':
        yield* this.#input(pattern.input)
        return yield* this.#order(pattern, wanted)
      case 'group':
        yield* this.#input(pattern.input)
        return yield* this.#group(pattern)
      default:
        return yield* this.#planner.join(pattern, this.#chain, this.#graph)
    }
  }

  /** A subquery must not see the substituted variables that it does not select. */
  #input(pattern: Pattern, wanted?: number): Work {
    const isSubquery = isModifier(pattern) && pattern.type !== 'order' && pattern.type !== 'group'
    return isSubquery && this.#chain.correlation.parameters.size > 0
      ? this.#planner.join(pattern, this.#chain, this.#graph)
      : this.add(pattern, wanted)
  }

  *#slice({ offset = 0, limit = Infinity, input }: SlicePattern): Work {
    const chain = this.#chain
    if (limit === 0) return chain.add(new Filter(() => false, []), 0, 'LIMIT 0')
    yield* this.add(input, offset + limit)
    const detail = limit === Infinity ? `offset ${offset}` : `offset ${offset}, limit ${limit}`
    chain.add(new Slice(offset, limit), Math.min(Math.max(chain.rows - offset, 0), limit), detail)
  }

  *#distinct(input: Pattern, wanted: number): Work {
    const order = input.type === 'project' ? this.#orderThatCanWait(input) : undefined
    yield* this.add(order && input.type === 'project' ? { ...input, input: order.input } : input)
    this.#chain.add(new Distinct(this.#visibleSlots()))
    if (order) yield* this.#order(order, wanted)
  }

  /** An order by selected variables alone can come after DISTINCT, which leaves it fewer rows. */
  #orderThatCanWait({ variables: selected, input }: ProjectPattern): Order | undefined {
    const { variables, execution, optimizes } = this.#planner
    if (input.type !== 'order' || !optimizes) return undefined
    const keys = input.keys.map(({ expression }) => expression)
    const slots = variables.slotsIn(selected)
    const staysVisible = [...variables.mentioned(keys)].every(slot => slots.has(slot))
    return staysVisible && !keys.some(key => isVolatileIn(key, execution)) ? input : undefined
  }

  #project(pattern: ProjectPattern): void {
    const chain = this.#chain
    const possible = this.#planner.variables.slotsIn(pattern.variables)
    chain.add(new Project([...possible]), chain.rows, pattern.variables)
    chain.rebind({ certain: intersection([possible, chain.certain]), possible })
  }

  *#order({ keys }: Order, wanted: number): Work {
    const chain = this.#chain
    const slots = yield* slotsForExpressions(this.#planner, chain, this.#graph, keys)
    const sortKeys = slots.map((slot, at) => ({ slot, descending: keys[at].direction === 'desc' }))
    const detail = keys.map(({ expression }) => expression)
    if (wanted > LONGEST_TOP || !this.#planner.optimizes) {
      chain.add(new Sort(sortKeys), chain.rows, detail)
    } else {
      chain.add(new Top(sortKeys, wanted), Math.min(chain.rows, wanted), detail)
    }
  }

  *#group(pattern: GroupPattern): Work {
    const chain = this.#chain
    const solution = this.#visibleSlots()
    const keys = yield* slotsForExpressions(this.#planner, chain, this.#graph, pattern.keys)
    const aggregates: AggregatePlan[] = []
    for (const each of pattern.aggregates) aggregates.push(yield* this.#aggregate(each, solution))
    const guess = Math.max(chain.rows * GUESS.groupsPerRow, 1)
    const combinations = keys.reduce((count, slot) => count * (chain.domains.get(slot) ?? guess), 1)
    const rows = keys.length === 0 ? 1 : Math.min(combinations, chain.rows)
    const detail = pattern.keys.map(({ expression }) => expression)
    const isWeighted = canBeWeighted(this.#planner, pattern, aggregates)
    const weights = isWeighted ? offerWeights(chain.steps, this.#planner.variables) : []
    chain.add(new Group([...new Set(keys)], aggregates, weights), rows, detail)
    chain.rebind(this.#planner.variables.signature(pattern))
  }

  *#aggregate(aggregate: Aggregate, solution: readonly Slot[]): Work<AggregatePlan> {
    const { name, separator, distinct, expression } = aggregate
    const result = assignedSlot(this.#planner, aggregate.variable)
    const countsRepeats = !distinct && name !== 'min' && name !== 'max' && name !== 'sample'
    const plan = { name, separator, result, countsRepeats }
    if (expression === undefined) {
      return distinct ? { ...plan, distinctBy: solution, reads: solution } : { ...plan, reads: [] }
    }
    if (name === 'count' && !distinct && this.#isAlwaysBound(expression)) {
      return { ...plan, reads: [] }
    }
    if (distinct || expression.type === 'term') {
      const reads = yield* slotsForExpressions(this.#planner, this.#chain, this.#graph, [
        { expression },
      ])
      return { ...plan, argument: reads[0], distinctBy: distinct ? reads : undefined, reads }
    }
    const compiler = yield* compilerAt(this.#planner, this.#chain, this.#graph, expression)
    const argument = compiler.evaluate(expression)
    const reads = [...compiler.reads]
    return { ...plan, argument, reads, countsRepeats: countsRepeats || compiler.volatile }
  }

  #isAlwaysBound(expression: Expression): boolean {
    const { variables, optimizes } = this.#planner
    if (!optimizes || expression.type !== 'term') return false
    const { slot } = variables.operand(expression.term)
    return slot === undefined || this.#chain.certain.has(slot)
  }

  #visibleSlots(): Slot[] {
    return [...this.#chain.possible].filter(slot => this.#planner.variables.isVisible(slot))
  }
}
