/**
 * OPTIONAL and BIND give at least one row for each that they take. If ORDER BY does not read what
 * they add, the first n rows after them come from the first n before them, and they can run last.
 */
import type * as RDF from '@rdfjs/types'
import type { Expression, Extend, LeftJoin, Order, Pattern } from '../algebra/algebra.js'
import { EMPTY_PATTERN, joinOf } from '../algebra/build.js'
import { isVolatileIn } from '../expressions/traits.js'
import type { Slot } from '../runtime/batch.js'
import { addAll, NO_SLOTS } from '../runtime/step.js'
import type { PlanContext } from './plan-context.js'
import { union, type Variables } from './variables.js'

/** Each layer costs a signature of all below it, and so time that grows with their square. */
const MOST_LAYERS = 200

export interface Split {
  /** What has to be sorted. */
  readonly base: Pattern
  /** What the first rows then go through, in this order. The input of each is left empty. */
  readonly parts: readonly (LeftJoin | Extend)[]
}

/** One thing that a group does to the rows of all that is written before it. */
interface Layer {
  readonly input: Pattern
  readonly reads: ReadonlySet<Slot>
  /** The variables that it may be the first to bind. */
  readonly writes: ReadonlySet<Slot>
  /** The same on other rows. */
  over(input: Pattern): Pattern
}

/**
 * Nothing if no part can wait.
 *
 * @param distinct The variables of a DISTINCT that follows. The rows of the base must then still
 *   differ in the end, so these must hold all that is read of them, and that must not change.
 */
export function deferredParts(
  { variables, execution }: PlanContext,
  order: Order,
  distinct?: readonly RDF.Variable[],
): Split | undefined {
  const keys = variables.mentioned(order.keys.map(({ expression }) => expression))
  const staying = { layers: [] as Layer[], reads: new Set(keys), writes: new Set<Slot>() }
  const deferred: Layer[] = []
  let rest = order.input
  for (let count = 0; count < MOST_LAYERS; count++) {
    const layer = outerLayer(rest, variables)
    if (layer === undefined) break
    const isAddition = rest.type === 'leftjoin' || rest.type === 'extend'
    if (isAddition && !meet(layer.writes, staying.reads) && !meet(layer.reads, staying.writes)) {
      deferred.unshift(layer)
    } else {
      staying.layers.unshift(layer)
      addAll(staying.reads, layer.reads)
      addAll(staying.writes, layer.writes)
    }
    rest = layer.input
  }
  if (deferred.length === 0 || isVolatileIn(order, execution)) return undefined

  const base = staying.layers.reduce((input, layer) => layer.over(input), rest)
  if (distinct) {
    const selected = variables.slotsIn(distinct)
    const { possible } = variables.signature(base)
    const read = union([keys, ...deferred.map(({ reads }) => reads)])
    if ([...read].some(slot => possible.has(slot) && !selected.has(slot))) return undefined
    if (deferred.some(({ writes }) => meet(writes, possible))) return undefined
  }
  return { base, parts: deferred.map(layer => layer.over(EMPTY_PATTERN) as LeftJoin | Extend) }
}

function outerLayer(pattern: Pattern, variables: Variables): Layer | undefined {
  const layer = (
    input: Pattern,
    readers: readonly (Pattern | Expression)[],
    binds: ReadonlySet<Slot>,
    over: Layer['over'],
  ): Layer => {
    const { certain } = variables.signature(input)
    const writes = new Set([...binds].filter(slot => !certain.has(slot)))
    return { input, reads: addAll(variables.mentioned(readers), binds), writes, over }
  }
  switch (pattern.type) {
    case 'filter':
      return layer(pattern.input, pattern.conditions, NO_SLOTS, input => ({ ...pattern, input }))
    case 'leftjoin': {
      const { right, conditions } = pattern
      const { possible } = variables.signature(right)
      return layer(pattern.left, [right, ...conditions], possible, left => ({ ...pattern, left }))
    }
    case 'join': {
      const [first, ...others] = pattern.patterns
      const { possible } = variables.signature(joinOf(others))
      return layer(first, others, possible, input => joinOf([input, ...others]))
    }
    case 'extend': {
      const last = pattern.assignments[pattern.assignments.length - 1]
      const assignments = pattern.assignments.slice(0, -1)
      const before = assignments.length > 0 ? { ...pattern, assignments } : pattern.input
      const over = (input: Pattern): Pattern => ({ type: 'extend', assignments: [last], input })
      return layer(before, [last.expression], variables.slotsIn([last.variable]), over)
    }
    default:
      return undefined
  }
}

function meet(some: ReadonlySet<Slot>, others: ReadonlySet<Slot>): boolean {
  return [...some].some(slot => others.has(slot))
}
