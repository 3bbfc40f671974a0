import type * as RDF from '@rdfjs/types'
import type { PathPattern, Pattern, QuadPattern } from '../algebra/algebra.js'
import { type Clue, GraphNames, type Ways } from '../operators/graph-names.js'
import { pathAutomaton } from '../operators/path/automaton.js'
import type { Operand, Slot } from '../runtime/batch.js'
import { OPEN } from '../runtime/id-pattern.js'
import { hasTextQuery } from '../text/calls.js'
import type { Chain } from './chain.js'
import type { PlanContext } from './plan-context.js'
import { intersection } from './variables.js'

/** `GraphNames` weighs each of them for each batch. */
const MOST_WAYS = 8

/** Binds `name` to the graphs in which the pattern may match. */
export function addGraphNames(
  planner: PlanContext,
  chain: Chain,
  name: Slot,
  pattern: Pattern,
): void {
  const finder = new ClueFinder(planner, chain.correlation.parameters)
  const ways = planner.optimizes && !chain.certain.has(name) ? finder.waysTo(pattern) : []
  chain.add(new GraphNames(name, ways), chain.rows, `?${planner.variables.nameOf(name)}`)
  chain.bind({ certain: new Set([name]), possible: new Set([name]) })
  chain.noteRebound([name])
}

/** Finds triples that a graph must hold for a pattern to match, so `GRAPH ?g` can skip the others. */
class ClueFinder {
  readonly #planner: PlanContext
  readonly #parameters: ReadonlySet<Slot>
  readonly #visible?: ReadonlySet<Slot>

  /**
   * @param parameters The variables that EXISTS substitutes.
   * @param visible In a subquery, the variables that it shares with the rows outside.
   */
  constructor(planner: PlanContext, parameters: ReadonlySet<Slot>, visible?: ReadonlySet<Slot>) {
    this.#planner = planner
    this.#parameters = parameters
    this.#visible = visible
  }

  waysTo(pattern: Pattern): Ways {
    const { variables } = this.#planner
    switch (pattern.type) {
      case 'bgp':
        if (hasTextQuery(pattern.triples)) return []
        return pattern.triples.slice(0, MOST_WAYS).map(triple => [this.#clue(triple)])
      case 'path':
        return this.#firstHops(pattern)
      case 'join':
        return pattern.patterns.flatMap(part => this.waysTo(part)).slice(0, MOST_WAYS)
      case 'project':
        return this.#seeingOnly(variables.slotsIn(pattern.variables)).waysTo(pattern.input)
      case 'group':
        // With no keys, even an empty graph gives a row.
        if (pattern.keys.length === 0) return []
        return this.#seeingOnly(variables.signature(pattern).certain).waysTo(pattern.input)
      default: {
        const source = sourceOf(pattern)
        return source === pattern ? [] : this.waysTo(source)
      }
    }
  }

  #seeingOnly(slots: ReadonlySet<Slot>): ClueFinder {
    const visible = intersection([slots, this.#visible ?? slots])
    return new ClueFinder(this.#planner, this.#parameters, visible)
  }

  #clue({ subject, predicate, object }: QuadPattern): Clue {
    return {
      subject: this.#operand(subject),
      predicate: this.#operand(predicate),
      object: this.#operand(object),
    }
  }

  /** One way from each end of the path. */
  #firstHops({ subject, path, object }: PathPattern): Ways {
    const ends = [this.#operand(subject), this.#operand(object)]
    const hasGivenEnd = ends.some(({ slot }) => slot === undefined || this.#parameters.has(slot))
    return ends.flatMap((node, at): Ways => {
      const [start] = pathAutomaton(path, at === 0, this.#planner.execution.terms)
      // A path of length zero holds for a given term in any graph, and else for the graph's nodes.
      if (start.accepting) {
        return hasGivenEnd ? [] : [[hop(node, OPEN, true), hop(node, OPEN, false)]]
      }
      return [
        start.transitions.map(({ predicate, forward }) =>
          hop(
            node,
            typeof predicate === 'number' ? { slot: undefined, id: predicate } : OPEN,
            forward,
          ),
        ),
      ]
    })
  }

  #operand(term: RDF.Term): Operand {
    if (term.termType === 'Quad') return OPEN
    const operand = this.#planner.variables.operand(term)
    const isHidden = operand.slot !== undefined && this.#visible?.has(operand.slot) === false
    return isHidden ? OPEN : operand
  }
}

function hop(node: Operand, predicate: Operand, forward: boolean): Clue {
  return { subject: forward ? node : OPEN, predicate, object: forward ? OPEN : node }
}

const ROW_KEEPERS = new Set(['filter', 'extend', 'order', 'distinct', 'reduced', 'slice'])

/** The innermost part of which each solution extends one. A long chain of OPTIONALs is deep. */
function sourceOf(pattern: Pattern): Pattern {
  for (let source = pattern; ;) {
    if ('left' in source) source = source.left
    else if ('input' in source && ROW_KEEPERS.has(source.type)) source = source.input
    else return source
  }
}
