import type * as RDF from '@rdfjs/types'
import SHACLValidator from 'rdf-validate-shacl'
import ShapesGraph from 'rdf-validate-shacl/src/shapes-graph.js'
import type { ValidationReport } from 'rdf-validate-shacl/src/validation-report.js'
import { type Dataset, vocab } from '../../middleware/index.js'
import { TermSet } from './affected-nodes.js'
import { DataGraph } from './data-graph.js'

const { rdfs, sh } = vocab

export type Check = [node: RDF.Term, shape: RDF.Term]

/** A shape, with what makes a node its target (SHACL §2.1.3). */
export interface Targets {
  readonly shape: RDF.Term
  readonly classes: readonly RDF.Term[]
  readonly nodes: readonly RDF.Term[]
  readonly subjectsOf: readonly RDF.Term[]
  readonly objectsOf: readonly RDF.Term[]
}

export function isTarget(data: DataGraph, targets: Targets, node: RDF.Term): boolean {
  return (
    targets.classes.some(type => data.isInstance(node, type)) ||
    targets.nodes.some(target => target.equals(node)) ||
    targets.subjectsOf.some(predicate => data.objects(node, predicate).length > 0) ||
    targets.objectsOf.some(predicate => data.subjects(predicate, node).length > 0)
  )
}

export function targetsIn(data: DataGraph, targets: Targets): RDF.Term[] {
  return new TermSet().add([
    ...targets.classes.flatMap(type => data.instancesOf(type)),
    ...targets.nodes,
    ...targets.subjectsOf.flatMap(predicate => data.subjects(predicate)),
    ...targets.objectsOf.flatMap(predicate => data.objects(null, predicate)),
  ])
}

/**
 * Checks nodes with rdf-validate-shacl, but leaves classes to `DataGraph`. The library lists all
 * subclasses anew for each node, and follows a cycle of them until the stack overflows.
 */
export class Validator {
  /** For each shape that has any. */
  readonly targets: Targets[]
  readonly #library: SHACLValidator
  #data!: DataGraph

  constructor(shapes: Dataset) {
    const library = (this.#library = new SHACLValidator(shapes))
    library.validators.set(sh.ClassConstraintComponent, {
      validate: (_context, _focus, value, { paramValue }) =>
        this.#data.isInstance(value, paramValue),
    })
    // It reads the validators when it is made.
    library.shapesGraph = new ShapesGraph(library)

    const graph = new DataGraph((...pattern) => shapes.match(...pattern).toArray())
    this.targets = library.shapesGraph.shapeNodesWithConstraints
      .map(shape => ({
        shape,
        classes: [
          ...(graph.isInstance(shape, rdfs.Class) ? [shape] : []),
          ...graph.objects(shape, sh.targetClass),
        ],
        nodes: graph.objects(shape, sh.targetNode),
        subjectsOf: graph.objects(shape, sh.targetSubjectsOf),
        objectsOf: graph.objects(shape, sh.targetObjectsOf),
      }))
      .filter(({ classes, nodes, subjectsOf, objectsOf }) =>
        [classes, nodes, subjectsOf, objectsOf].some(terms => terms.length > 0),
      )
  }

  validate(data: DataGraph, checks: readonly Check[]): ValidationReport {
    const library = this.#libraryOn(data)
    // An engine keeps its results, and gives up on a node that it has seen often.
    const engine = (library.validationEngine = library.validationEngine.clone())
    engine.initReport()
    for (const [node, shape] of checks) {
      engine.validateNodeAgainstShape(node, library.shapesGraph.getShape(shape), library.$data)
    }
    return engine.getReport()
  }

  /** The number of values that the shape's path leads to. */
  countValues(data: DataGraph, node: RDF.Term, shape: RDF.Term): number {
    const library = this.#libraryOn(data)
    return library.shapesGraph.getShape(shape).getValueNodes(node, library.$data).length
  }

  /** The library only ever calls `match`, and reads what that gives and its size. */
  #libraryOn(data: DataGraph): SHACLValidator {
    const library = this.#library
    // The types of clownface are not installed.
    const factory = library.factory as { clownface(options: { dataset: DataGraph }): unknown }
    library.$data = factory.clownface({ dataset: data })
    this.#data = data
    return library
  }
}
