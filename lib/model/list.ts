import type * as RDF from '@rdfjs/types'
import { RdfError } from '../support/errors.js'
import { blankNode, quad } from './factory.js'
import { showTerm } from './show-term.js'
import { isTerm, termKey } from './terms.js'
import { RDF_FIRST, RDF_NIL, RDF_REST } from './well-known.js'

/** An RDF list, which is how RDF keeps values in order. */
export interface RdfList {
  /** The term that stands for the list: its first cell, or `rdf:nil` if it is empty. */
  readonly head: RDF.BlankNode | RDF.NamedNode
  /** The statements that link the cells. Add them to the data too. */
  readonly quads: RDF.Quad[]
}

/** The options of `createList` and `readList`. */
export interface ListOptions {
  /**
   * The graph of the list's cells.
   * @defaultValue the default graph for `createList`, and any graph for `readList`
   */
  graph?: RDF.Quad_Graph
}

/** Makes an RDF list of the terms, with a new blank node for each cell. */
export function createList(items: Iterable<RDF.Quad_Object>, options: ListOptions = {}): RdfList {
  const terms = [...items]
  if (terms.every(isTerm)) return prependToList(terms, RDF_NIL, options.graph)
  throw new RdfError('INVALID_ARGUMENT', 'The items of a list must be terms, such as literal(1)')
}

/** New cells for the items, of which the last leads on to `tail`. */
export function prependToList<Tail extends RDF.Quad_Object>(
  items: readonly RDF.Quad_Object[],
  tail: Tail,
  graph?: RDF.Quad_Graph,
): { head: RDF.BlankNode | Tail; quads: RDF.Quad[] } {
  const cells: RDF.BlankNode[] = items.map(() => blankNode())
  const quads = cells.flatMap((cell, index) => [
    quad(cell, RDF_FIRST, items[index], graph),
    quad(cell, RDF_REST, cells.at(index + 1) ?? tail, graph),
  ])
  return { head: cells.at(0) ?? tail, quads }
}

/** The items of the RDF list that starts at `head`. Throws `INVALID_LIST` if it is malformed. */
export function readList(
  dataset: RDF.DatasetCore,
  head: RDF.Term,
  options: ListOptions = {},
): RDF.Quad_Object[] {
  if (typeof dataset?.[Symbol.iterator] !== 'function' || typeof dataset.match !== 'function') {
    throw new RdfError('INVALID_ARGUMENT', 'readList needs a Dataset, not a store or an array')
  }
  const objects = (cell: RDF.Term, predicate: RDF.Term): RDF.Quad_Object[] =>
    Array.from(dataset.match(cell, predicate, null, options.graph), ({ object }) => object)
  const walk = new ListWalk(head)
  for (let cell; (cell = walk.next);) walk.step(objects(cell, RDF_FIRST), objects(cell, RDF_REST))
  return walk.items
}

/** Follows and checks a list cell by cell. The caller looks each cell up, in whatever way it must. */
export class ListWalk {
  readonly cells: (RDF.BlankNode | RDF.NamedNode)[] = []
  readonly items: RDF.Quad_Object[] = []
  /** The cell to look up, or nothing at the end of the list. */
  next: RDF.BlankNode | RDF.NamedNode | undefined

  readonly #head: RDF.Term
  readonly #seen = new Set<string>()

  constructor(head: RDF.Term) {
    this.#head = head
    this.#moveTo(head)
  }

  /** Takes the `rdf:first` and `rdf:rest` values of the cell `next`. */
  step(firsts: readonly RDF.Quad_Object[], rests: readonly RDF.Quad_Object[]): void {
    const cell = this.next!
    const item = this.#only(firsts, 'rdf:first')
    const rest = this.#only(rests, 'rdf:rest')
    this.cells.push(cell)
    this.items.push(item)
    this.#moveTo(rest)
  }

  #moveTo(cell: RDF.Term): void {
    if (cell.termType !== 'BlankNode' && cell.termType !== 'NamedNode') {
      throw this.#fault(`is ${showTerm(cell)}, not an IRI or a blank node`)
    }
    const key = termKey(cell)
    if (this.#seen.has(key)) throw this.#fault(`is ${showTerm(cell)} again, which makes a cycle`)
    this.#seen.add(key)
    this.next = RDF_NIL.equals(cell) ? undefined : cell
  }

  /** The same value may come once from each graph. */
  #only(values: readonly RDF.Quad_Object[], property: string): RDF.Quad_Object {
    const count = values.length < 2 ? values.length : new Set(values.map(termKey)).size
    if (count === 1) return values[0]
    throw this.#fault(count === 0 ? `has no ${property}` : `has ${count} values of ${property}`)
  }

  #fault(fault: string): RdfError {
    const list = `The list that starts at ${showTerm(this.#head)}`
    return new RdfError('INVALID_LIST', `${list} is malformed: cell ${this.cells.length} ${fault}`)
  }
}
