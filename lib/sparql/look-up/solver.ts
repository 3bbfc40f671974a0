import { ANY, DEFAULT_GRAPH_ID, type TermId } from '../../storage/snapshot.js'
import type {
  Expression,
  Extend,
  Graph,
  Join,
  LeftJoin,
  Pattern,
  Slice,
  Table,
} from '../algebra/algebra.js'
import { expandPath, isClosure } from '../planner/rewrite.js'
import { walk } from '../algebra/traverse.js'
import { type Attempt, type Ids, withId } from './attempt.js'
import { joinClosure } from './closure.js'
import { idsOf, truthsOf } from './expressions.js'
import { distinct, group, order, project } from './modifiers.js'
import { joinTriples, narrows } from './triples.js'

/** In rows. It also bounds the depth of the recursion. */
const PATTERN_COST = 8

/** Evaluates patterns in one graph, as the algebra defines them (Query §18.5). */
export class Solver {
  readonly #attempt: Attempt
  readonly #graph: TermId

  constructor(attempt: Attempt, graph = DEFAULT_GRAPH_ID) {
    this.#attempt = attempt
    this.#graph = graph
  }

  /** The solutions of a pattern by itself, of which only the first `wanted` need be there. */
  solve(pattern: Pattern, wanted = Infinity): Ids[] {
    const attempt = this.#attempt
    if (!attempt.spend(PATTERN_COST)) return []
    switch (pattern.type) {
      case 'bgp': {
        // Cut short, a join would page in another order than the plan that takes over later.
        const enough = pattern.triples.length === 1 ? wanted : Infinity
        return joinTriples(
          attempt,
          [[]],
          pattern.triples,
          { slot: undefined, id: this.#graph },
          enough,
        )
      }
      case 'filter':
        return this.#filter(this.solve(pattern.input), pattern.conditions)
      case 'leftjoin':
        return this.#leftJoin(pattern)
      case 'extend':
        return this.#extend(pattern)
      case 'table':
        return this.#table(pattern)
      case 'group':
        return group(attempt, this.solve(pattern.input), pattern)
      case 'order':
        return order(attempt, this.solve(pattern.input), pattern.keys).rows
      case 'project':
        return project(attempt, this.solve(pattern.input, wanted), pattern.variables)
      case 'distinct':
      case 'reduced':
        return pattern.input.type === 'project'
          ? distinct(this.solve(pattern.input))
          : attempt.giveUp()
      case 'slice':
        return this.#slice(pattern)
      case 'minus':
      case 'lateral':
      case 'service':
        return attempt.giveUp()
      default:
        return this.#join([[]], pattern)
    }
  }

  /**
   * A page that starts or ends among tied rows is left to a plan. That breaks ties in another way,
   * and may be what answers the next page, since a look-up gives up when it runs late.
   */
  #slice({ offset = 0, limit = Infinity, input }: Slice): Ids[] {
    const attempt = this.#attempt
    const end = offset + limit
    const selection = input.type === 'distinct' || input.type === 'reduced' ? input.input : input
    if (selection.type !== 'project' || selection.input.type !== 'order') {
      return this.solve(input, end).slice(offset, end)
    }
    const sorted = order(attempt, this.solve(selection.input.input), selection.input.keys)
    const projected = project(attempt, sorted.rows, selection.variables)
    const rows = selection === input ? projected : distinct(projected)
    const isAmongTies = (cut: number): boolean =>
      cut > 0 &&
      cut < rows.length &&
      sorted.tie(projected.indexOf(rows[cut - 1]), projected.indexOf(rows[cut]))
    return isAmongTies(offset) || isAmongTies(end) ? attempt.giveUp() : rows.slice(offset, end)
  }

  /** Rows go into the patterns that are sure to mean the same with their values put in. */
  #join(rows: Ids[], pattern: Pattern): Ids[] {
    const attempt = this.#attempt
    if (!attempt.spend(PATTERN_COST)) return []
    switch (pattern.type) {
      case 'bgp':
        return joinTriples(attempt, rows, pattern.triples, { slot: undefined, id: this.#graph })
      case 'path':
        if (isClosure(pattern.path)) return joinClosure(attempt, rows, pattern, this.#graph)
        walk(pattern.path, () => attempt.spend(1))
        if (attempt.hasGivenUp) return []
        return this.#join(rows, expandPath(pattern.subject, pattern.path, pattern.object, attempt))
      case 'union':
        if (!attempt.spend(rows.length * pattern.patterns.length)) return []
        return pattern.patterns.flatMap(alternative => this.#join(rows, alternative))
      case 'join':
        return this.#inOrder(pattern).reduce((joined, part) => this.#join(joined, part), rows)
      case 'graph':
        return this.#joinGraph(rows, pattern)
      default:
        return this.#joinRows(rows, this.solve(pattern))
    }
  }

  /** Tables go first. A path from a variable waits for triples that leave that only a few values. */
  #inOrder({ patterns }: Join): Pattern[] {
    const parts = patterns.toSorted((a, b) => +(b.type === 'table') - +(a.type === 'table'))
    const [first, second] = parts
    if (first?.type === 'path' && second?.type === 'bgp') {
      const isNarrowed = narrows(this.#attempt, second.triples, first.subject, this.#graph)
      if (isNarrowed) parts.splice(0, 2, second, first)
    }
    return parts
  }

  #joinGraph(rows: Ids[], { name, input }: Graph): Ids[] {
    const attempt = this.#attempt
    const resolved = attempt.resolve(name)
    if (typeof resolved === 'number') {
      if (input.type !== 'bgp' || input.triples.length === 0) return attempt.giveUp()
      return joinTriples(attempt, rows, input.triples, { slot: resolved, id: undefined })
    }
    const id = attempt.dataset.dictionary.idOf(resolved)
    if (id === ANY || !attempt.dataset.hasGraph(id)) return attempt.giveUp()
    return new Solver(attempt, id).#join(rows, input)
  }

  #joinRows(left: readonly Ids[], right: readonly Ids[]): Ids[] {
    if (!this.#attempt.spend(left.length * right.length)) return []
    const joined: Ids[] = []
    for (const row of left) {
      for (const other of right) {
        if (!other.every((id, slot) => !id || (row[slot] ?? id) === id)) continue
        const merged = row.slice()
        other.forEach((id, slot) => {
          if (id) merged[slot] = id
        })
        joined.push(merged)
      }
    }
    return joined
  }

  #leftJoin({ left, right, conditions }: LeftJoin): Ids[] {
    const rows = this.solve(left)
    const matches = this.#matchesOfEach(rows, right, conditions)
    const joined: Ids[] = []
    rows.forEach((row, at) => joined.push(...(matches[at] ?? [row])))
    return joined
  }

  /** By row number. All rows are joined at one go, each with its number in a slot of its own. */
  #matchesOfEach(
    rows: readonly Ids[],
    pattern: Pattern,
    conditions: readonly Expression[],
  ): (Ids[] | undefined)[] {
    const slot = this.#attempt.temporary()
    const numbered = rows.map((row, at) => withId(row, slot, at + 1))
    const matches: Ids[][] = []
    for (const match of this.#filter(this.#join(numbered, pattern), conditions)) {
      const ofRow = (matches[match[slot]! - 1] ??= [])
      ofRow.push(match)
    }
    return matches
  }

  #filter(input: Ids[], conditions: readonly Expression[]): Ids[] {
    let rows = input
    for (const condition of conditions) {
      if (this.#attempt.hasGivenUp) break
      const truths =
        'pattern' in condition
          ? this.#existence(rows, condition.pattern, condition.type === 'exists')
          : truthsOf(this.#attempt, rows, condition)
      rows = rows.filter((_, at) => truths[at])
    }
    return rows
  }

  /** For triples under a filter, substituting a row (Query §18.6) is the same as joining it. */
  #existence(rows: readonly Ids[], pattern: Pattern, isWanted: boolean): boolean[] {
    const { input, conditions } =
      pattern.type === 'filter' ? pattern : { input: pattern, conditions: [] }
    if (!isPlain(input)) return this.#attempt.giveUp()
    const matches = this.#matchesOfEach(rows, input, conditions)
    return rows.map((_, at) => (matches[at] !== undefined) === isWanted)
  }

  #extend({ input, assignments }: Extend): Ids[] {
    const attempt = this.#attempt
    let rows = this.solve(input)
    for (const { variable, expression } of assignments) {
      const slot = attempt.targetOf(variable)
      const ids = idsOf(attempt, rows, expression)
      if (!attempt.spend(rows.length)) return []
      rows = rows.map((row, at) => withId(row, slot, ids[at]))
    }
    return rows
  }

  #table({ variables, rows }: Table): Ids[] {
    const attempt = this.#attempt
    if (!attempt.spend((rows.length + 1) * (variables.length + 1))) return []
    const slots = variables.map(variable => attempt.targetOf(variable))
    const { terms } = attempt.execution
    return rows.map(cells => {
      const row: Ids = []
      cells.forEach((term, at) => (row[slots[at]] = term && terms.idOf(term)))
      return row
    })
  }
}

function isPlain(pattern: Pattern): boolean {
  if (pattern.type === 'bgp' || pattern.type === 'path') return true
  return 'patterns' in pattern && pattern.patterns.every(isPlain)
}
