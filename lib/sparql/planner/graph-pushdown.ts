/** Makes the graph of `GRAPH ?g` a column like any other, so that no loop over the graphs is needed. */
import type * as RDF from '@rdfjs/types'
import type { Expression, Extend, Graph, Group, Pattern } from '../algebra/algebra.js'
import { EMPTY_PATTERN, filterOf, isEmptyPattern, joinOf, NO_SOLUTIONS } from '../algebra/build.js'
import { expressionsOf, mentionedVariables, walk } from '../algebra/traverse.js'
import { isVolatileIn } from '../expressions/traits.js'
import type { Execution } from '../runtime/execution.js'
import { hasExists, hasService } from './rewrite.js'
import { intersection, type Variables } from './variables.js'

/**
 * Moves `GRAPH ?g` in, towards the triples and paths. Inside GRAPH, `?g` is not yet bound (Query
 * §18.6), so that is sound only past parts that do not name it or that bind it themselves.
 */
export class GraphPushdown {
  readonly #name: RDF.Variable
  readonly #variables: Variables
  readonly #execution: Execution

  constructor(name: RDF.Variable, variables: Variables, execution: Execution) {
    this.#name = name
    this.#variables = variables
    this.#execution = execution
  }

  /** The same as the pattern under GRAPH, or nothing if GRAPH has to stay around it. */
  into(pattern: Pattern): Pattern | undefined {
    if (isEmptyPattern(pattern)) return undefined
    if (this.#isSameInEachGraph(pattern)) return joinOf([pattern, this.#around(EMPTY_PATTERN)])
    switch (pattern.type) {
      case 'join': {
        const { patterns } = pattern
        const inGraph = (part: Pattern): Pattern =>
          this.#isSameInEachGraph(part) ? part : this.#around(part)
        return { ...pattern, patterns: patterns.map(inGraph) }
      }
      case 'union':
        return { ...pattern, patterns: pattern.patterns.map(part => this.#around(part)) }
      case 'leftjoin': {
        const { left, right, conditions } = pattern
        if (!this.#mayBind(left, [right, ...conditions])) return undefined
        const sides = { left: this.#around(left), right: this.#around(right) }
        return { ...pattern, ...sides, conditions: conditions.map(this.#expression) }
      }
      case 'minus': {
        const { left, right } = pattern
        // Sharing `?g` must not be what makes the two sides meet.
        const sides = [left, right].map(side => this.#variables.signature(side).certain)
        if (!this.#mayBind(left, [right]) || intersection(sides).size === 0) return undefined
        return { ...pattern, left: this.#around(left), right: this.#around(right) }
      }
      case 'filter': {
        if (!this.#mayBind(pattern.input, pattern.conditions)) return undefined
        const conditions = pattern.conditions.map(this.#expression)
        return { ...pattern, conditions, input: this.#deepInto(pattern.input) }
      }
      case 'extend':
        return this.#intoExtend(pattern)
      default:
        return this.#intoSubquery(pattern)
    }
  }

  #intoExtend(extend: Extend): Pattern | undefined {
    const { input } = extend
    const assignsName = extend.assignments.some(({ variable }) => variable.equals(this.#name))
    if (assignsName || !this.#mayBind(input, expressionsOf(extend))) return undefined
    const assignments = extend.assignments.map(({ variable, expression }) => ({
      variable,
      expression: this.#expression(expression),
    }))
    return { ...extend, assignments, input: this.#deepInto(input) }
  }

  /** A subquery also selects the graph, and groups by it. A LIMIT in each graph needs the loop. */
  #intoSubquery(pattern: Pattern): Pattern | undefined {
    if (!this.#mayBind(pattern, [pattern]) || expressionsOf(pattern).some(hasExists)) {
      return undefined
    }
    switch (pattern.type) {
      case 'project': {
        const others = pattern.variables.filter(variable => !variable.equals(this.#name))
        const variables = [...others, this.#name]
        return { ...pattern, variables, input: this.#deepInto(pattern.input) }
      }
      case 'distinct':
      case 'reduced':
      case 'order':
        return { ...pattern, input: this.#deepInto(pattern.input) }
      case 'group':
        return this.#intoGroup(pattern)
      default:
        return undefined
    }
  }

  #intoGroup(group: Group): Pattern | undefined {
    const input = this.#deepInto(group.input)
    const expression: Expression = { type: 'term', term: this.#name }
    const byGraph: Group = { ...group, keys: [{ expression }, ...group.keys], input }
    if (group.keys.length > 0) return byGraph
    if (!this.#isRepeatable(group)) return undefined
    // With no keys, a graph without a match still has its one group.
    const unmatched = filterOf([{ type: 'notexists', pattern: input }], this.#around(EMPTY_PATTERN))
    const ofNothing = { ...group, input: NO_SOLUTIONS }
    return { type: 'union', patterns: [byGraph, joinOf([unmatched, ofNothing])] }
  }

  #around(input: Pattern): Graph {
    return { type: 'graph', name: this.#name, input }
  }

  /** All the way through a subquery's modifiers, which are planned together. */
  #deepInto(pattern: Pattern): Pattern {
    return this.into(pattern) ?? this.#around(pattern)
  }

  /** EXISTS reads the graph, and must be told which it is. */
  readonly #expression = (expression: Expression): Expression => {
    if (expression.type === 'term') return expression
    return 'pattern' in expression
      ? { ...expression, pattern: this.#around(expression.pattern) }
      : { ...expression, args: expression.args.map(this.#expression) }
  }

  /** Whether `readers` cannot tell that the rows of `source` have the graph bound. */
  #mayBind(source: Pattern, readers: readonly (Pattern | Expression)[]): boolean {
    const [slot] = this.#variables.slotsIn([this.#name])
    const { certain } = this.#variables.signature(source)
    return certain.has(slot) || !mentionedVariables(readers).has(this.#name.value)
  }

  /** As VALUES, BIND and another GRAPH are. */
  #isSameInEachGraph(pattern: Pattern): boolean {
    let readsGraph = false
    walk(pattern, node => {
      readsGraph ||= node.type === 'path' || (node.type === 'bgp' && node.triples.length > 0)
      return !readsGraph && node.type !== 'graph'
    })
    return !readsGraph && this.#isRepeatable(pattern)
  }

  /** Whether it makes no difference how often the pattern is evaluated. */
  #isRepeatable(pattern: Pattern): boolean {
    return !hasService(pattern) && !isVolatileIn(pattern, this.#execution)
  }
}
