import type * as RDF from '@rdfjs/types'
import type { Batches } from '../model/batches.js'
import { Pacer } from '../model/pacing.js'
import { sameTerm } from '../model/terms.js'
import { RDF_FIRST, RDF_NIL, RDF_REST } from '../model/well-known.js'
import { Description } from './description.js'

/** Values by IRI or blank node, in the order they came, with no key to build for each look-up. */
class NodeMap<Value> {
  readonly values: Value[] = []
  readonly #byIri = new Map<string, Value>()
  readonly #byLabel = new Map<string, Value>()

  get(node: RDF.Term): Value | undefined {
    if (node.termType === 'NamedNode') return this.#byIri.get(node.value)
    return node.termType === 'BlankNode' ? this.#byLabel.get(node.value) : undefined
  }

  add(node: RDF.Term, value: Value): Value {
    const map = node.termType === 'BlankNode' ? this.#byLabel : this.#byIri
    map.set(node.value, value)
    this.values.push(value)
    return value
  }
}

export interface GraphLayout {
  readonly name: RDF.Term | undefined
  readonly subjects: NodeMap<Description>
}

interface BlankNodeUse {
  readonly graph: GraphLayout
  asObject: number
  /** It names a graph, stands in a triple term, or occurs in two graphs. */
  needsLabel: boolean
  /** Known not to start a well-formed list, so that a long broken list is walked only once. */
  startsNoList: boolean
}

/** Quads grouped by graph, subject and predicate, with what a writer needs to nest blank nodes. */
export class Layout {
  readonly defaultGraph: GraphLayout = { name: undefined, subjects: new NodeMap() }
  readonly namedGraphs = new NodeMap<GraphLayout>()
  readonly #blankNodes = new Map<string, BlankNodeUse>()
  #lastGraph = this.defaultGraph
  #lastDescription?: Description

  static async of(batches: Batches<RDF.Quad>): Promise<Layout> {
    const layout = new Layout()
    const pacer = new Pacer()
    for await (const batch of batches) {
      layout.#addAll(batch)
      if (pacer.due) await pacer.pause()
    }
    return layout
  }

  /** The default graph first. */
  get graphs(): GraphLayout[] {
    return [this.defaultGraph, ...this.namedGraphs.values]
  }

  /** Whether the term is a blank node that nothing points to, so that it needs no label. */
  isUnreferenced(term: RDF.Term): boolean {
    return this.#unlabelledUse(term)?.asObject === 0
  }

  /** Whether the term is a blank node that can be written at the one place that points to it. */
  isNestable(term: RDF.Term): boolean {
    return this.#unlabelledUse(term)?.asObject === 1
  }

  /** The items of the well-formed list that starts here, whose cells then count as written. */
  takeList(head: RDF.Term, graph: GraphLayout): RDF.Term[] | undefined {
    const cells: Description[] = []
    let node = head
    while (!RDF_NIL.equals(node)) {
      const cell = this.#listCell(node, graph)
      if (cell === undefined || cell === cells[0]) {
        for (const { subject } of cells) this.#use(subject, graph).startsNoList = true
        return undefined
      }
      cells.push(cell)
      node = cell.objectOf(RDF_REST)!
    }
    for (const cell of cells) cell.written = true
    return cells.map(cell => cell.objectOf(RDF_FIRST)!)
  }

  /** Whether the subject is nestable and has one `rdf:first`, one `rdf:rest` and nothing else. */
  looksLikeListCell(description: Description): boolean {
    return (
      this.isNestable(description.subject) &&
      description.size === 2 &&
      description.objectOf(RDF_FIRST) !== undefined &&
      description.objectOf(RDF_REST) !== undefined
    )
  }

  #listCell(node: RDF.Term, graph: GraphLayout): Description | undefined {
    const cell = graph.subjects.get(node)
    if (cell === undefined || cell.written || !this.looksLikeListCell(cell)) return undefined
    return this.#use(node, graph).startsNoList ? undefined : cell
  }

  #unlabelledUse(term: RDF.Term): BlankNodeUse | undefined {
    if (term.termType !== 'BlankNode') return undefined
    const use = this.#blankNodes.get(term.value)
    return use?.needsLabel ? undefined : use
  }

  #addAll(quads: readonly RDF.Quad[]): void {
    for (const quad of quads) {
      const { subject, object, graph: name } = quad
      const graph = this.#graph(name)
      let description = this.#lastDescription
      // Quads mostly come grouped by subject already, which spares the look-up.
      if (graph !== this.#lastGraph || !description || !sameTerm(description.subject, subject)) {
        description = this.#description(subject, graph)
        this.#lastGraph = graph
        this.#lastDescription = description
      }
      description.add(quad)
      if (object.termType === 'BlankNode') this.#use(object, graph).asObject++
      else if (object.termType === 'Quad') this.#keepLabels(object, graph)
    }
  }

  #graph(name: RDF.Term): GraphLayout {
    if (name.termType === 'DefaultGraph') return this.defaultGraph
    const known = this.namedGraphs.get(name)
    if (known) return known
    const graph = this.namedGraphs.add(name, { name, subjects: new NodeMap() })
    this.#keepLabels(name, graph)
    return graph
  }

  #description(subject: RDF.Term, graph: GraphLayout): Description {
    if (subject.termType === 'BlankNode') this.#use(subject, graph)
    return graph.subjects.get(subject) ?? graph.subjects.add(subject, new Description(subject))
  }

  #use(node: RDF.Term, graph: GraphLayout): BlankNodeUse {
    let use = this.#blankNodes.get(node.value)
    if (use === undefined) {
      use = { graph, asObject: 0, needsLabel: false, startsNoList: false }
      this.#blankNodes.set(node.value, use)
    } else if (use.graph !== graph) {
      use.needsLabel = true
    }
    return use
  }

  #keepLabels(term: RDF.Term, graph: GraphLayout): void {
    if (term.termType === 'BlankNode') this.#use(term, graph).needsLabel = true
    if (term.termType !== 'Quad') return
    this.#keepLabels(term.subject, graph)
    this.#keepLabels(term.object, graph)
  }
}
