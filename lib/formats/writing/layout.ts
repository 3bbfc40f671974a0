import type * as RDF from '@rdfjs/types'
import { slices } from '../../support/batches.js'
import { RDF_FIRST, RDF_NIL, RDF_REST } from '../../model/well-known.js'
import { Description } from './description.js'

/** Values by IRI or blank node, in the order they came, with no key to build for each look-up. */
class NodeMap<Value> {
  readonly values: Value[] = []
  #byIri: Map<string, Value> | undefined
  #byLabel: Map<string, Value> | undefined

  get(node: RDF.Term): Value | undefined {
    if (node.termType === 'NamedNode') return this.#byIri?.get(node.value)
    return node.termType === 'BlankNode' ? this.#byLabel?.get(node.value) : undefined
  }

  add(node: RDF.Term, value: Value): Value {
    if (node.termType === 'BlankNode') (this.#byLabel ??= new Map()).set(node.value, value)
    else (this.#byIri ??= new Map()).set(node.value, value)
    this.values.push(value)
    return value
  }
}

type Graph = NodeMap<Description>

interface BlankNodeUse {
  readonly graph: Graph
  asObject: number
  /** It names a graph, stands in a triple term, or occurs in two graphs. */
  needsLabel: boolean
  /** Known not to start a well-formed list, so that a long broken list is walked only once. */
  startsNoList: boolean
}

/**
 * Quads grouped by graph, subject and predicate, with what a writer needs to nest blank nodes.
 * An empty one nests nothing, which suits a stream.
 */
export class Layout {
  readonly #defaultGraph: Graph = new NodeMap()
  readonly #namedGraphs = new NodeMap<Graph>()
  readonly #blankNodes = new Map<string, BlankNodeUse>()
  #last?: { graph: Graph; description: Description };

  /** Yields empty chunks, between any two of which a writer's reader can give the event loop a turn. */
  *addInSteps(quads: readonly RDF.Quad[]): Generator<''> {
    for (const batch of slices(quads)) {
      this.#add(batch)
      yield ''
    }
  }

  #add(quads: readonly RDF.Quad[]): void {
    for (const quad of quads) {
      // Quads mostly come grouped by subject already, which spares the look-up.
      if (this.#last?.description.covers(quad)) this.#last.description.add(quad)
      else this.#last = this.#place(quad)
      const { object } = quad
      if (object.termType === 'BlankNode') this.#use(object, this.#last.graph).asObject++
      else if (object.termType === 'Quad') this.#keepLabels(object, this.#last.graph)
    }
  }

  /**
   * What is still unwritten, graph by graph, the default one first. Descriptions that `mayBeTaken`
   * picks come last in their graph, so that the others can take them in.
   */
  *descriptions(mayBeTaken?: (description: Description) => boolean): Generator<Description> {
    for (const graph of [this.#defaultGraph, ...this.#namedGraphs.values]) {
      const later: Description[] = []
      for (const description of graph.values) {
        if (mayBeTaken?.(description)) later.push(description)
        else yield description
      }
      for (const description of later) {
        if (!description.written) yield description
      }
    }
  }

  namesGraph(term: RDF.Term): boolean {
    return this.#namedGraphs.values.length > 0 && this.#namedGraphs.get(term) !== undefined
  }

  inDefaultGraph(subject: RDF.Term): Description | undefined {
    return this.#defaultGraph.get(subject)
  }

  /** What is said about a nestable node, all of which is in one graph. */
  nested(node: RDF.Term): Description | undefined {
    return this.#unlabelledUse(node)?.graph.get(node)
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
  takeList(head: RDF.Term): RDF.Term[] | undefined {
    const cells: Description[] = []
    let node = head
    while (!RDF_NIL.equals(node)) {
      const cell = this.#listCell(node)
      if (cell === undefined || cell === cells[0]) {
        for (const { subject } of cells) this.#unlabelledUse(subject)!.startsNoList = true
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

  #listCell(node: RDF.Term): Description | undefined {
    const cell = this.nested(node)
    if (cell === undefined || cell.written || !this.looksLikeListCell(cell)) return undefined
    return this.#unlabelledUse(node)!.startsNoList ? undefined : cell
  }

  #unlabelledUse(term: RDF.Term): BlankNodeUse | undefined {
    if (term.termType !== 'BlankNode') return undefined
    const use = this.#blankNodes.get(term.value)
    return use?.needsLabel ? undefined : use
  }

  #place(quad: RDF.Quad): { graph: Graph; description: Description } {
    const { subject } = quad
    const graph = this.#graph(quad.graph)
    if (subject.termType === 'BlankNode') this.#use(subject, graph)
    const known = graph.get(subject)
    known?.add(quad)
    return { graph, description: known ?? graph.add(subject, new Description(quad)) }
  }

  #graph(name: RDF.Term): Graph {
    if (name.termType === 'DefaultGraph') return this.#defaultGraph
    const graph = this.#namedGraphs.get(name) ?? this.#namedGraphs.add(name, new NodeMap())
    this.#keepLabels(name, graph)
    return graph
  }

  #use(node: RDF.Term, graph: Graph): BlankNodeUse {
    let use = this.#blankNodes.get(node.value)
    if (use === undefined) {
      use = { graph, asObject: 0, needsLabel: false, startsNoList: false }
      this.#blankNodes.set(node.value, use)
    } else if (use.graph !== graph) {
      use.needsLabel = true
    }
    return use
  }

  #keepLabels(term: RDF.Term, graph: Graph): void {
    if (term.termType === 'BlankNode') this.#use(term, graph).needsLabel = true
    if (term.termType !== 'Quad') return
    this.#keepLabels(term.subject, graph)
    this.#keepLabels(term.object, graph)
  }
}
