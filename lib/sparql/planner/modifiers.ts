/** Grouping and the solution modifiers. They need a chain of their own, which runs only once. */
import type * as RDF from '@rdfjs/types'
import type { Work } from '../../support/work.js'
import type {
  Distinct as DistinctPattern,
  Group as GroupPattern,
  Order,
  Pattern,
  Project as ProjectPattern,
  Slice as SlicePattern,
} from '../algebra/algebra.js'
import { isVolatileIn } from '../expressions/traits.js'
import { Distinct } from '../operators/distinct.js'
import { Filter } from '../operators/filter.js'
import { Project } from '../operators/project.js'
import { Slice } from '../operators/slice.js'
import type { Page } from '../operators/order/row-sorter.js'
import { Sort } from '../operators/order/sort.js'
import type { Slot } from '../runtime/batch.js'
import type { GraphOperand } from '../runtime/id-pattern.js'
import { slotsForExpressions } from './assignments.js'
import type { Chain } from './chain.js'
import { deferredParts } from './deferred-parts.js'
import { addGroup } from './grouping.js'
import type { PlanContext } from './plan-context.js'
import { isUniqueKey } from './repeats.js'
import { intersection } from './variables.js'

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
        return yield* addGroup(this.#planner, this.#chain, this.#graph, pattern)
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
    if (input.type === 'project' && isUniqueKey(this.#planner, input.variables, input.input)) {
      return yield* this.add(input, page)
    }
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
    const { variables } = this.#planner
    const visible = [...this.#chain.possible].filter(slot => variables.isVisible(slot))
    this.#chain.add(new Distinct(visible))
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
    // A last page with no LIMIT gains nothing, but its ties must come as those of the others do.
    if ((page.offset === 0 && page.end === Infinity) || !chain.isUnit) return false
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
}
