/** Grouping and the solution modifiers. They need a chain of their own, which runs only once. */
import type * as RDF from '@rdfjs/types'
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
import { walk } from '../algebra/traverse.js'
import { isVolatileIn } from '../expressions/compile.js'
import { hasIdTest } from '../expressions/id-tests.js'
import type { AggregatePlan } from '../operators/group/aggregators.js'
import { Distinct } from '../operators/distinct.js'
import { Filter } from '../operators/filter.js'
import { Group } from '../operators/group/group.js'
import { Project } from '../operators/project.js'
import { Slice } from '../operators/slice.js'
import type { Page } from '../operators/order/row-sorter.js'
import { Sort } from '../operators/order/sort.js'
import type { Slot } from '../runtime/batch.js'
import type { GraphOperand } from '../runtime/id-pattern.js'
import { assignedSlot, slotsForExpressions } from './assignments.js'
import type { Chain } from './chain.js'
import { compilerAt } from './conditions.js'
import { deferredParts } from './deferred-parts.js'
import { GUESS } from './estimator.js'
import type { PlanContext } from './plan-context.js'
import { intersection } from './variables.js'
import { canBeWeighted, offerWeights } from './weights.js'

export type Modifier = GroupPattern | Order | ProjectPattern | DistinctPattern | SlicePattern

const MODIFIERS = new Set(['group', 'order', 'project', 'distinct', 'reduced', 'slice'])
const ALL_ROWS: Page = { offset: 0, end: Infinity }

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

  /** @param page The rows that will be read. */
  *add(pattern: Pattern, page = ALL_ROWS): Work {
    switch (pattern.type) {
      case 'slice':
        return yield* this.#slice(pattern)
      case 'distinct':
      case 'reduced':
        return yield* this.#distinct(pattern.input, page)
      case 'project':
        yield* this.#input(pattern.input, page)
        return this.#project(pattern)
      case 'order':
        if (yield* this.#orderEarly(pattern, page)) return
        yield* this.#input(pattern.input)
        return yield* this.#order(pattern, page)
      case 'group':
        yield* this.#input(pattern.input)
        return yield* this.#group(pattern)
      default:
        return yield* this.#planner.join(pattern, this.#chain, this.#graph)
    }
  }

  /** A subquery must not see the substituted variables that it does not select. */
  #input(pattern: Pattern, page?: Page): Work {
    const isSubquery = isModifier(pattern) && pattern.type !== 'order' && pattern.type !== 'group'
    return isSubquery && this.#chain.correlation.parameters.size > 0
      ? this.#planner.join(pattern, this.#chain, this.#graph)
      : this.add(pattern, page)
  }

  *#slice({ offset = 0, limit = Infinity, input }: SlicePattern): Work {
    const chain = this.#chain
    if (limit === 0) return chain.add(new Filter(() => false, []), 0, 'LIMIT 0')
    yield* this.add(input, this.#planner.optimizes ? { offset, end: offset + limit } : ALL_ROWS)
    const detail = limit === Infinity ? `offset ${offset}` : `offset ${offset}, limit ${limit}`
    chain.add(new Slice(offset, limit), Math.min(Math.max(chain.rows - offset, 0), limit), detail)
  }

  *#distinct(input: Pattern, page: Page): Work {
    if (input.type !== 'project' || input.input.type !== 'order') {
      yield* this.add(input)
      return this.#addDistinct()
    }
    const order = input.input
    if (yield* this.#orderEarly(order, page, input)) {
      this.#project(input)
      return this.#addDistinct()
    }
    const waits = this.#canWait(order, input)
    yield* this.add(waits ? { ...input, input: order.input } : input)
    this.#addDistinct()
    if (waits) yield* this.#order(order, page)
  }

  #addDistinct(): void {
    this.#chain.add(new Distinct(this.#visibleSlots()))
  }

  /** An order by selected variables alone can come after DISTINCT, which leaves it fewer rows. */
  #canWait(order: Order, { variables: selected }: ProjectPattern): boolean {
    const { variables, execution, optimizes } = this.#planner
    const keys = order.keys.map(({ expression }) => expression)
    const slots = variables.slotsIn(selected)
    const staysVisible = [...variables.mentioned(keys)].every(slot => slots.has(slot))
    return optimizes && staysVisible && !keys.some(key => isVolatileIn(key, execution))
  }

  /**
   * Finds the first rows before the parts that cannot change which those are, if there are any.
   *
   * @param distinct The projection whose repeats are dropped afterwards.
   */
  *#orderEarly(order: Order, page: Page, distinct?: ProjectPattern): Work<boolean> {
    const planner = this.#planner
    const { variables } = planner
    const chain = this.#chain
    if (page.end === Infinity || !chain.isUnit) return false
    const split = deferredParts(planner, order, distinct?.variables)
    if (split === undefined) return false

    yield* planner.join(split.base, chain, this.#graph)
    if (distinct) {
      const isBound = (name: RDF.Variable): boolean =>
        chain.possible.has(variables.slot(name) ?? -1)
      this.#project({ ...distinct, variables: distinct.variables.filter(isBound) })
      this.#addDistinct()
    }
    // An OPTIONAL repeats rows and reorders them. Sorting by the keys again would move ties.
    const multiplies = split.parts.some(({ type }) => type === 'leftjoin')
    const numbering = multiplies ? variables.temporary() : undefined
    yield* this.#order(order, multiplies ? { ...page, offset: 0 } : page, numbering)
    for (const part of split.parts) yield* planner.feed(part, chain, this.#graph)
    if (numbering !== undefined) {
      const key = { slot: numbering, descending: false, isNumbering: true }
      chain.add(new Sort([key], distinct ? ALL_ROWS : page), chain.rows, 'the same order again')
    }
    return true
  }

  #project(pattern: ProjectPattern): void {
    const chain = this.#chain
    const possible = this.#planner.variables.slotsIn(pattern.variables)
    chain.add(new Project([...possible]), chain.rows, pattern.variables)
    chain.rebind({ certain: intersection([possible, chain.certain]), possible })
  }

  *#order({ keys }: Order, page: Page, numbering?: Slot): Work {
    const chain = this.#chain
    const slots = yield* slotsForExpressions(this.#planner, chain, this.#graph, keys)
    const sortKeys = slots.map((slot, at) => ({ slot, descending: keys[at].direction === 'desc' }))
    const detail = keys.map(({ expression }) => expression)
    chain.add(new Sort(sortKeys, page, numbering), Math.min(chain.rows, page.end), detail)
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
    const { name, separator, expression } = aggregate
    const picksOne = name === 'min' || name === 'max' || name === 'sample'
    const distinct = aggregate.distinct && !(picksOne && this.#planner.optimizes)
    const result = assignedSlot(this.#planner, aggregate.variable)
    const countsRepeats = !distinct && !picksOne
    const readsOnlyValues = countsRepeats && this.#planner.optimizes && !comparesIds(expression)
    const plan = { name, separator, result, countsRepeats, readsOnlyValues }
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

function comparesIds(expression: Expression | undefined): boolean {
  if (expression === undefined) return false
  let found = false
  walk(expression, node => {
    if (node.type === 'call') found ||= hasIdTest(node.name) || ['in', 'notin'].includes(node.name)
  })
  return found
}
