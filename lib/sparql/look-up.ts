/**
 * Answers a small query without a plan. Most requests ask about one resource, and planning them
 * takes longer than the few seeks that answer them. So a query of triples and simple paths is first tried row
 * by row, and goes to the planner as soon as it turns out to be anything more, or not small.
 */
import type * as RDF from '@rdfjs/types'
import { fromTerm } from '../model/factory.js'
import { type Row, Solutions } from '../model/solutions.js'
import { shapeOf } from '../storage/paged-snapshot.js'
import { ANY, DEFAULT_GRAPH_ID, type Snapshot, type TermId } from '../storage/snapshot.js'
import type { LeftJoin, PathPattern, Pattern, QuadPattern, Query } from './algebra.js'
import type { QueryOptions } from './options.js'
import { TRIPLE_POSITIONS } from './runtime/id-pattern.js'
import { weightOf } from './runtime/term-table.js'

/** In rows. Past this much work, batches repay the planning. */
const BUDGET = 400
const PATTERN_COST = 8
const MOST_TRIPLES = 16
/** A larger result has to stream. */
const MOST_BYTES = 512 * 1024

/** Ids by slot, with gaps where unbound. */
type Ids = (TermId | undefined)[]

/** The answer to a SELECT or an ASK, or nothing if the query needs a plan. */
export function lookUp(
  snapshot: Snapshot,
  query: Query,
  options: QueryOptions,
): Solutions | boolean | undefined {
  if (options.optimize === false || options.unionDefaultGraph) return undefined
  if (options.dataset ?? query.dataset) return undefined
  const { pattern } = query
  if (query.type === 'ask') {
    const solutions = new LookUp(snapshot, options).solve(pattern)
    return solutions && solutions.length > 0
  }
  if (query.type !== 'select' || pattern.type !== 'project') return undefined
  const rows = new LookUp(snapshot, options).select(query.variables, pattern.input)
  if (rows === undefined) return undefined
  const names = query.variables.map(({ value }) => value)
  return Solutions.fromRows(names, () => (rows.length > 0 ? [rows] : []), { replayable: true })
}

/** Each method gives nothing to give up. */
class LookUp {
  readonly #snapshot: Snapshot
  readonly #bindings: QueryOptions['bindings']
  readonly #slots = new Map<string, number>()
  #budget = BUDGET

  constructor(snapshot: Snapshot, { bindings }: QueryOptions) {
    this.#snapshot = snapshot
    this.#bindings = bindings
  }

  select(variables: readonly RDF.Variable[], pattern: Pattern): Row[] | undefined {
    const solutions = this.solve(pattern)
    if (solutions === undefined || variables.length > BUDGET) return undefined
    const { dictionary } = this.#snapshot
    const columns = variables.map(variable => this.#resolve(variable))
    const rows: Row[] = []
    let bytes = 0
    for (const ids of solutions) {
      const row: (RDF.Term | undefined)[] = []
      for (const column of columns) {
        const id = typeof column === 'number' ? ids[column] : undefined
        const term = typeof column !== 'number' ? fromTerm(column) : id && dictionary.term(id)
        if (term && (bytes += weightOf(term)) > MOST_BYTES) return undefined
        row.push(term || undefined)
      }
      rows.push(row)
    }
    return rows
  }

  solve(pattern: Pattern, graph = DEFAULT_GRAPH_ID): Ids[] | undefined {
    if ((this.#budget -= PATTERN_COST) < 0) return undefined
    if (pattern.type === 'leftjoin') return this.#leftJoin(pattern, graph)
    if (pattern.type !== 'graph') return this.#extend([], pattern, graph)
    const name = this.#resolve(pattern.name)
    if (typeof name === 'number') return undefined
    const id = this.#snapshot.dictionary.idOf(name)
    return id !== ANY && this.#snapshot.hasGraph(id) ? this.solve(pattern.input, id) : undefined
  }

  #leftJoin({ left, right, conditions }: LeftJoin, graph: TermId): Ids[] | undefined {
    const rows = conditions.length === 0 ? this.solve(left, graph) : undefined
    return (
      rows &&
      collect(rows, row => {
        const matches = this.#extend(row, right, graph)
        return matches?.length === 0 ? [row] : matches
      })
    )
  }

  /** For the patterns that are sure to mean the same with a row's values put in. */
  #extend(row: Ids, pattern: Pattern, graph: TermId): Ids[] | undefined {
    if ((this.#budget -= PATTERN_COST) < 0) return undefined
    switch (pattern.type) {
      case 'bgp':
        return this.#triples(row, pattern.triples, graph)
      case 'path':
        return this.#closure(row, pattern, graph)
      case 'union':
        return collect(pattern.patterns, alternative => this.#extend(row, alternative, graph))
      case 'join':
        return pattern.patterns.reduce<Ids[] | undefined>(
          (rows, part) => rows && collect(rows, each => this.#extend(each, part, graph)),
          [row],
        )
      default:
        return undefined
    }
  }

  /** `+` or `*` of one predicate, from a constant to an unbound variable. */
  #closure(row: Ids, { subject, path, object }: PathPattern, graph: TermId): Ids[] | undefined {
    if ((path.type !== 'path+' && path.type !== 'path*') || path.path.type !== 'link')
      return undefined
    const forward = subject.termType === 'NamedNode'
    const [from, to] = forward ? [subject, object] : [object, subject]
    const slot = this.#resolve(to)
    if (from.termType !== 'NamedNode' || typeof slot !== 'number' || row[slot]) return undefined
    const { dictionary } = this.#snapshot
    const [origin, predicate] = [dictionary.idOf(from), dictionary.idOf(path.path.iri)]
    if (origin === ANY || predicate === ANY) return undefined

    const shape = { ...shapeOf(ANY, predicate, ANY, graph), subject: forward, object: !forward }
    const cursor = this.#snapshot.cursor(shape)
    const reached = new Set(path.type === 'path*' ? [origin] : [])
    const queue = [origin]
    for (const node of queue) {
      cursor.seek(forward ? node : ANY, predicate, forward ? ANY : node, graph)
      while (cursor.next()) {
        if ((this.#budget -= 1 + cursor.end - cursor.start) < 0) return undefined
        const nodes = forward ? cursor.objects : cursor.subjects
        for (let at = cursor.start; at < cursor.end; at++) {
          if (!reached.has(nodes[at])) queue.push(nodes[at])
          reached.add(nodes[at])
        }
      }
    }
    return [...reached].map(node => {
      const match = row.slice()
      match[slot] = node
      return match
    })
  }

  /** Goes outwards from what is known, by subjects where it can. */
  #triples(row: Ids, triples: readonly QuadPattern[], graph: TermId): Ids[] | undefined {
    if (triples.length > MOST_TRIPLES) return undefined
    const remaining = triples.slice()
    let rows: Ids[] | undefined = [row]
    while (rows !== undefined && rows.length > 0 && remaining.length > 0) {
      const [sample] = rows
      let at = remaining.findIndex(({ subject }) => this.#isKnown(subject, sample))
      if (at === -1) at = remaining.findIndex(({ object }) => this.#isKnown(object, sample))
      if (at === -1) return undefined
      rows = this.#match(rows, remaining.splice(at, 1)[0], graph)
    }
    return rows
  }

  /** All of `rows` bind the same slots. */
  #match(rows: readonly Ids[], triple: QuadPattern, graph: TermId): Ids[] | undefined {
    const constants = [ANY, ANY, ANY]
    const slots: (number | undefined)[] = []
    for (let at = 0; at < TRIPLE_POSITIONS.length; at++) {
      const operand = this.#resolve(triple[TRIPLE_POSITIONS[at]])
      if (typeof operand === 'number') {
        if (slots.includes(operand)) return undefined
        slots[at] = operand
        continue
      }
      if (operand.termType === 'Quad') return undefined
      constants[at] = this.#snapshot.dictionary.idOf(operand)
      if (constants[at] === ANY) return []
    }
    const idAt = (row: Ids, at: number): TermId => {
      const slot = slots[at]
      return slot === undefined ? constants[at] : (row[slot] ?? ANY)
    }
    const [sample] = rows
    const cursor = this.#snapshot.cursor(
      shapeOf(idAt(sample, 0), idAt(sample, 1), idAt(sample, 2), graph),
    )
    const matches: Ids[] = []
    for (const row of rows) {
      cursor.seek(idAt(row, 0), idAt(row, 1), idAt(row, 2), graph)
      while (cursor.next()) {
        if ((this.#budget -= 1 + cursor.end - cursor.start) < 0) return undefined
        const columns = [cursor.subjects, cursor.predicates, cursor.objects]
        for (let found = cursor.start; found < cursor.end; found++) {
          const match = row.slice()
          for (let at = 0; at < slots.length; at++) {
            const slot = slots[at]
            if (slot !== undefined) match[slot] ??= columns[at][found]
          }
          matches.push(match)
        }
      }
    }
    return matches
  }

  #isKnown(term: RDF.Term, row: Ids): boolean {
    const operand = this.#resolve(term)
    return typeof operand !== 'number' || row[operand] !== undefined
  }

  /** A variable's slot, or the constant that a term stands for. */
  #resolve(term: RDF.Term): number | RDF.Term {
    if (term.termType !== 'Variable') return term
    const { value: name } = term
    const given = this.#bindings && Object.hasOwn(this.#bindings, name) && this.#bindings[name]
    if (given) return given
    let slot = this.#slots.get(name)
    if (slot === undefined) this.#slots.set(name, (slot = this.#slots.size))
    return slot
  }
}

/** The rows of all items, or nothing if one of them gives up. */
function collect<Item>(
  items: readonly Item[],
  rowsOf: (item: Item) => Ids[] | undefined,
): Ids[] | undefined {
  const all: Ids[] = []
  for (const item of items) {
    const rows = rowsOf(item)
    if (rows === undefined) return undefined
    all.push(...rows)
  }
  return all
}
