import type * as RDF from '@rdfjs/types'
import {
  firstOf,
  isListCell,
  Outline,
  propertiesOf,
  restOf,
} from '../../formats/html/page/outline.js'
import { NamedNode, Quad, termKey } from '../../model/terms.js'
import { RDF_NIL } from '../../model/well-known.js'
import type { Group } from '../data/groups.js'
import { ownerOf } from '../data/owners.js'
import type { Visit } from '../visit.js'
import { list, propertyRow } from './parts.js'
import type { TermView } from './terms.js'

const MOST_BLANK_STATEMENTS = 4000
const DEEPEST_NESTING = 6
const LEFT_OUT = '<small>More in the downloads</small>'

const isBlank = ({ termType }: RDF.Term): boolean => termType === 'BlankNode'

/** Writes the values of properties, with blank nodes and lists in place. */
export class ValueView {
  readonly #terms: TermView
  readonly #outline: Outline
  readonly #owners: ReadonlyMap<string, RDF.Term>
  readonly #placed = new Set<string>()

  /**
   * Reads what it takes to show the groups of a node. Each answer of a service has blank nodes of its
   * own, so those among the outgoing values are replaced by the ones that came with their statements.
   */
  static async load(
    visit: Visit,
    terms: TermView,
    node: RDF.Term,
    { outgoing = [], incoming = [] }: { outgoing?: Group[]; incoming?: Group[] },
  ): Promise<ValueView> {
    const { reader } = visit
    const blanksOf = (groups: Group[]): RDF.Term[] =>
      groups.flatMap(({ values }) => values.filter(isBlank))
    const owners = new Map<string, RDF.Term>()
    const described = blanksOf(outgoing)
    for (const blank of reader.isRemote ? [] : blanksOf(incoming)) {
      const owner = await ownerOf(reader, blank)
      if (owner) owners.set(blank.value, owner)
      else described.push(blank)
    }

    const describer = visit.describer({ incoming: 0, outgoing: MOST_BLANK_STATEMENTS })
    const found = await describer.describe(reader.isRemote && described.length ? [node] : described)
    const triples = Array.from(found, each => new Quad(each.subject, each.predicate, each.object))
    const outline = new Outline(triples)
    for (const group of reader.isRemote ? outgoing : []) {
      const named = outline.valuesOf(node, group.property.value).filter(isBlank)
      group.values = group.values.map(value => (isBlank(value) && named.shift()) || value)
    }

    await terms.load([
      ...[...outgoing, ...incoming].flatMap(({ property, values }) => [property, ...values]),
      ...triples.flatMap(({ subject, predicate, object }) =>
        isBlank(subject) ? [predicate, object] : [],
      ),
      ...owners.values(),
    ])
    return new ValueView(terms, outline, owners)
  }

  private constructor(terms: TermView, outline: Outline, owners: ReadonlyMap<string, RDF.Term>) {
    this.#terms = terms
    this.#outline = outline
    this.#owners = owners
  }

  /** The subject of an incoming statement. A blank one leads to the page that shows it. */
  subject(term: RDF.Term): string {
    const owner = isBlank(term) ? this.#owners.get(term.value) : undefined
    return owner ? `${this.#terms.link(owner)} <small>indirectly</small>` : this.value(term)
  }

  value(term: RDF.Term, depth = 0): string {
    if (RDF_NIL.equals(term)) return '<small>empty list</small>'
    const description = this.#outline.graphs.at(0)?.descriptions.get(termKey(term))
    if (!isBlank(term) || description === undefined) return this.#terms.value(term)
    // Shown once, so that a cycle ends and shared nodes cannot multiply.
    if (this.#placed.has(term.value)) return `${this.#terms.link(term)} <small>shown above</small>`
    if (depth >= DEEPEST_NESTING) return LEFT_OUT
    if (this.#cell(term)) return this.#list(term, depth + 1)
    this.#placed.add(term.value)
    const rows = propertiesOf(description).map(([iri, objects]) =>
      propertyRow(
        this.#terms.wordLink(new NamedNode(iri)),
        objects.map(object => this.value(object, depth + 1)),
      ),
    )
    return `<dl class="nested">${rows.join('')}</dl>`
  }

  #list(head: RDF.Term, depth: number): string {
    const items: string[] = []
    let node = head
    for (let cell; (cell = this.#cell(node)); node = cell.rest) {
      this.#placed.add(node.value)
      items.push(this.value(cell.first, depth))
    }
    if (!RDF_NIL.equals(node)) {
      const isCut = isBlank(node) && !this.#outline.describes(node)
      items.push(isCut ? LEFT_OUT : `<small>then</small> ${this.value(node, depth)}`)
    }
    return list('ol', items)
  }

  /** The two parts of a node that is a list's cell and nothing else, and has not been shown. */
  #cell(node: RDF.Term): { first: RDF.Term; rest: RDF.Term } | undefined {
    const description = this.#outline.graphs.at(0)?.descriptions.get(termKey(node))
    if (!description || !isListCell(description) || this.#placed.has(node.value)) return undefined
    return { first: firstOf(description), rest: restOf(description) }
  }
}
