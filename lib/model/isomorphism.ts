import type * as RDF from '@rdfjs/types'
import { RdfError } from '../support/errors.js'
import { type Edge, PairedPartition, type Vertex } from './paired-partition.js'
import { type QuadOrInstance, visitQuads } from './quad-owners.js'
import { termKey } from './terms.js'

/** A quad with its blank nodes taken out, and their labels in the order they stood. */
interface Statement {
  readonly shape: number
  readonly labels: readonly string[]
}

/** A vertex whose partner had to be guessed. */
interface Guess {
  readonly vertex: number
  readonly mark: number
  partner?: number
  /** Listed only once the first partner has failed, which it seldom does. */
  alternatives?: number[]
  /** The vertices that must find partners for this guess to stand. */
  pending: number[]
}

/**
 * Whether two sets of quads are the same apart from their blank node labels, which makes it the way
 * to compare RDF in a test. Order and repeats do not count. Literals are compared as terms, not by
 * value.
 */
export function isomorphic(
  left: Iterable<QuadOrInstance>,
  right: Iterable<QuadOrInstance>,
): boolean {
  const shapes = new Map<string, number>()
  const leftStatements = statementsOf(left, shapes)
  const rightStatements = statementsOf(right, shapes)
  if (leftStatements.size !== rightStatements.size) return false
  for (const [key, { labels }] of leftStatements) {
    if (labels.length === 0 && !rightStatements.has(key)) return false
  }
  const leftVertices = incidenceGraph(leftStatements.values(), 0)
  const rightVertices = incidenceGraph(rightStatements.values(), leftVertices.length)
  if (leftVertices.length !== rightVertices.length) return false
  return canPairAll(leftVertices.concat(rightVertices))
}

/** Without repeats. `shapes` numbers the shapes, so that their long text is held and hashed once. */
function statementsOf(
  quads: Iterable<QuadOrInstance>,
  shapes: Map<string, number>,
): Map<string, Statement> {
  if (typeof quads?.[Symbol.iterator] !== 'function') {
    throw new RdfError(
      'INVALID_ARGUMENT',
      'isomorphic needs quads in memory, as from await toArray()',
    )
  }
  const statements = new Map<string, Statement>()
  const add = (quad: RDF.Quad): void => {
    const labels: string[] = []
    const text = shapeOf(quad, labels)
    const shape = shapes.get(text) ?? shapes.size
    shapes.set(text, shape)
    statements.set(shape + JSON.stringify(labels), { shape, labels })
  }
  for (const item of quads) visitQuads(item, add)
  return statements
}

function shapeOf({ subject, predicate, object, graph }: RDF.BaseQuad, labels: string[]): string {
  let shape = '('
  for (const term of [subject, predicate, object, graph]) {
    if (term.termType === 'BlankNode') {
      labels.push(term.value)
      shape += '_'
    } else {
      const key = term.termType === 'Quad' ? shapeOf(term, labels) : termKey(term)
      shape += `${key.length}:${key}`
    }
  }
  return shape
}

/** A vertex for each blank node and for each statement that has one, numbered from `offset`. */
function incidenceGraph(statements: Iterable<Statement>, offset: number): Vertex[] {
  const vertices: { colour: string; edges: Edge[] }[] = []
  const addVertex = (colour: string): number => vertices.push({ colour, edges: [] }) - 1
  const nodes = new Map<string, number>()
  for (const { shape, labels } of statements) {
    if (labels.length === 0) continue
    const statement = addVertex(`#${shape}`)
    labels.forEach((label, place) => {
      const node = nodes.get(label) ?? addVertex('_')
      nodes.set(label, node)
      vertices[statement].edges.push({ label: place, to: offset + node })
      vertices[node].edges.push({ label: place, to: offset + statement })
    })
  }
  // Refinement cannot tell one long cycle from two short ones, and guessing does so only slowly.
  const sizes = componentSizes(vertices, offset)
  return vertices.map(({ colour, edges }, index) => ({ colour: sizes[index] + colour, edges }))
}

function componentSizes(vertices: readonly Vertex[], offset: number): Uint32Array {
  const sizes = new Uint32Array(vertices.length)
  for (let first = 0; first < vertices.length; first++) {
    if (sizes[first] > 0) continue
    const component = new Set([first])
    for (const member of component) {
      for (const { to } of vertices[member].edges) component.add(to - offset)
    }
    for (const member of component) sizes[member] = component.size
  }
  return sizes
}

/**
 * Guesses a partner wherever refinement leaves a choice. A guess is final once everything connected
 * to it has a partner, since any other part that fits as well is interchangeable with the one taken.
 * So a failure in one part of the graph never retries the combinations of the others.
 */
function canPairAll(vertices: readonly Vertex[]): boolean {
  const partition = new PairedPartition(vertices)
  if (!partition.start()) return false
  const unvisited = Array.from({ length: vertices.length / 2 }, (_, vertex) => vertex)
  const guesses: Guess[] = []
  for (;;) {
    const vertex = (guesses.at(-1)?.pending ?? unvisited).pop()
    if (vertex === undefined) {
      if (guesses.pop() === undefined) return true
    } else if (!partition.isPaired(vertex)) {
      guesses.push({ vertex, mark: partition.mark, pending: [] })
      while (!tryNextPartner(guesses.at(-1)!, partition, vertices)) {
        guesses.pop()
        if (guesses.length === 0) return false
      }
    }
  }
}

function tryNextPartner(
  guess: Guess,
  partition: PairedPartition,
  vertices: readonly Vertex[],
): boolean {
  for (;;) {
    partition.undo(guess.mark)
    if (guess.partner !== undefined) {
      guess.alternatives ??= partition.candidates(guess.vertex).filter(one => one !== guess.partner)
    }
    guess.partner = (guess.alternatives ?? partition.candidates(guess.vertex, 1)).pop()
    if (guess.partner === undefined) return false
    const settled = partition.pair(guess.vertex, guess.partner)
    if (settled === undefined) continue
    guess.pending = settled.flatMap(vertex => vertices[vertex].edges.map(edge => edge.to))
    return true
  }
}
