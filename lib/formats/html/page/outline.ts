import type * as RDF from '@rdfjs/types'
import { quadKey, termKey } from '../../../model/terms.js'
import { RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE } from '../../../model/well-known.js'
import { LABEL_PROPERTIES, preferredText } from '../../writing/display/labels.js'

/** What one graph says about one subject. */
export interface Description {
  readonly subject: RDF.Term
  readonly graph: GraphOutline
  /** Objects by predicate IRI, in the order of the data. */
  readonly properties: Map<string, RDF.Term[]>
}

export interface GraphOutline {
  readonly name: RDF.Term
  /** By the subject's key. */
  readonly descriptions: Map<string, Description>
}

/** The statements of a page, grouped by graph, subject and predicate. */
export class Outline {
  /** How many distinct statements there are. */
  readonly size: number

  readonly #graphs = new Map<string, GraphOutline>()
  /** Each subject's descriptions, one for each graph that speaks of it. */
  readonly #subjects = new Map<string, Description[]>()
  /** How often each node appears other than as a subject. */
  readonly #mentions = new Map<string, number>()
  readonly #labels = new Map<string, RDF.Literal | undefined>()
  readonly #notLists = new Set<Description>()

  constructor(quads: readonly RDF.Quad[]) {
    const seen = new Set<string>()
    for (const quad of quads) {
      const key = quadKey(quad)
      if (seen.has(key)) continue
      seen.add(key)
      this.#add(quad)
    }
    this.size = seen.size
  }

  /** The default graph first. */
  get graphs(): GraphOutline[] {
    const isNamed = (graph: GraphOutline): number => Number(graph.name.termType !== 'DefaultGraph')
    return [...this.#graphs.values()].sort((left, right) => isNamed(left) - isNamed(right))
  }

  get subjects(): RDF.Term[] {
    return Array.from(this.#subjects.values(), ([first]) => first.subject)
  }

  describes(node: RDF.Term): boolean {
    return this.#subjects.has(termKey(node))
  }

  mentionsOf(node: RDF.Term): number {
    return this.#mentions.get(termKey(node)) ?? 0
  }

  valuesOf(node: RDF.Term, predicate: string): RDF.Term[] {
    const descriptions = this.#subjects.get(termKey(node)) ?? []
    return descriptions.flatMap(({ properties }) => properties.get(predicate) ?? [])
  }

  labelOf(node: RDF.Term): RDF.Literal | undefined {
    const key = termKey(node)
    if (!this.#subjects.has(key)) return undefined
    if (!this.#labels.has(key)) {
      const candidates = LABEL_PROPERTIES.flatMap(predicate => this.valuesOf(node, predicate))
      this.#labels.set(key, preferredText(candidates, 'en'))
    }
    return this.#labels.get(key)
  }

  /** The description of a blank node that is used in one place only, and so can be shown there. */
  nestable(node: RDF.Term, graph: GraphOutline): Description | undefined {
    if (node.termType !== 'BlankNode' || this.mentionsOf(node) !== 1) return undefined
    const descriptions = this.#subjects.get(termKey(node))
    return descriptions?.length === 1 && descriptions[0].graph === graph
      ? descriptions[0]
      : undefined
  }

  /** The cells of the well-formed list that starts here, if one does. */
  listAt(head: Description): Description[] | undefined {
    const cells = new Set<Description>()
    let cell: Description | undefined = head
    while (cell && isListCell(cell) && !cells.has(cell) && !this.#notLists.has(cell)) {
      cells.add(cell)
      const rest: RDF.Term = restOf(cell)
      if (RDF_NIL.equals(rest)) return [...cells]
      cell = this.nestable(rest, head.graph)
    }
    // Otherwise each cell of a long broken list would walk the whole of its tail again.
    for (const broken of cells) this.#notLists.add(broken)
    return undefined
  }

  #add({ subject, predicate, object, graph }: RDF.Quad): void {
    const { properties } = this.#description(subject, this.#graph(graph))
    const values = properties.get(predicate.value)
    if (values) values.push(object)
    else properties.set(predicate.value, [object])
    this.#mention(object, 1)
  }

  #graph(name: RDF.Term): GraphOutline {
    let graph = this.#graphs.get(termKey(name))
    if (graph === undefined) {
      graph = { name, descriptions: new Map() }
      this.#graphs.set(termKey(name), graph)
      this.#mention(name, 2)
    }
    return graph
  }

  #description(subject: RDF.Term, graph: GraphOutline): Description {
    const key = termKey(subject)
    let description = graph.descriptions.get(key)
    if (description === undefined) {
      description = { subject, graph, properties: new Map() }
      graph.descriptions.set(key, description)
      const others = this.#subjects.get(key)
      if (others) others.push(description)
      else this.#subjects.set(key, [description])
    }
    return description
  }

  /** A mention in a place where nothing can nest counts twice, which keeps the node apart. */
  #mention(term: RDF.Term, weight: 1 | 2): void {
    if (term.termType === 'Quad') {
      this.#mention(term.subject, 2)
      this.#mention(term.object, 2)
    } else if (term.termType !== 'Literal') {
      this.#mentions.set(termKey(term), this.mentionsOf(term) + weight)
    }
  }
}

/** The types come first, as they tell a reader what the rest is about. */
export function propertiesOf({ properties }: Description): [string, RDF.Term[]][] {
  const isType = ([predicate]: [string, unknown]): number => Number(predicate === RDF_TYPE.value)
  return [...properties].sort((left, right) => isType(right) - isType(left))
}

export function firstOf(cell: Description): RDF.Term {
  return cell.properties.get(RDF_FIRST.value)![0]
}

export function restOf(cell: Description): RDF.Term {
  return cell.properties.get(RDF_REST.value)![0]
}

export function isListCell({ properties }: Description): boolean {
  return (
    properties.size === 2 &&
    properties.get(RDF_FIRST.value)?.length === 1 &&
    properties.get(RDF_REST.value)?.length === 1
  )
}
