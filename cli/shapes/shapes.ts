import type * as RDF from '@rdfjs/types'
import SHACLValidator from 'rdf-validate-shacl'
import type { ValidationReport } from 'rdf-validate-shacl/src/validation-report.js'
import { termKey } from '../../lib/model/terms.js'
import { Dataset, quad, vocab } from '../../middleware/index.js'
import { type Match, repeated } from './affected-nodes.js'

const { owl, rdf, rdfs, sh } = vocab

/** Beyond SHACL Core. The library would stop at the first of these, or pass over it in silence. */
const UNCHECKED = [sh.sparql, sh.js, sh.expression, sh.target, sh.parameter, sh.rule]

/** SHACL shapes, with what they ask for that is not checked. */
export class Shapes {
  readonly warnings: string[] = []
  readonly graph: Dataset

  constructor(quads: Iterable<RDF.Quad>) {
    this.graph = asOneGraph(quads)
    for (const predicate of UNCHECKED) {
      if (this.graph.match(null, predicate).size === 0) continue
      const name = predicate.value.slice(String(sh).length)
      this.warnings.push(`sh:${name} is not part of SHACL Core, and was not checked`)
      this.graph.deleteMatches(null, predicate)
    }
    for (const { object } of this.graph.match(null, owl.imports)) {
      // Shapes often import the vocabulary of SHACL itself, which adds nothing to check.
      const isKnown = String(sh).startsWith(object.value) || this.graph.match(object).size > 0
      if (isKnown) continue
      this.warnings.push(`The import of <${object.value}> was not followed: add it with --shapes`)
    }
    this.graph.deleteMatches(null, owl.imports)
  }

  /** `data` is one graph, as `asOneGraph` gives it. */
  async validate(data: Dataset): Promise<ValidationReport> {
    // A validator keeps state from one run to the next.
    return this.validator().validate(data)
  }

  validator(): SHACLValidator {
    return new SHACLValidator(this.graph)
  }

  /** Tells whether a node is a target of the shape (SHACL §2.1.3), without listing them all. */
  targetTest(shape: RDF.Term, match: Match): (node: RDF.Term) => boolean {
    const [nodes, classes, subjectsOf, objectsOf, types] = [
      sh.targetNode,
      sh.targetClass,
      sh.targetSubjectsOf,
      sh.targetObjectsOf,
      rdf.type,
    ].map((predicate): RDF.Term[] =>
      Array.from(this.graph.match(shape, predicate), ({ object }) => object),
    )
    const metaclasses = withSubclasses([rdfs.Class], (...pattern) =>
      this.graph.match(...pattern).toArray(),
    )
    if (types.some(type => metaclasses.has(termKey(type)))) classes.push(shape)
    let allClasses: Set<string> | undefined
    return node =>
      nodes.some(target => target.equals(node)) ||
      subjectsOf.some(predicate => match(node, predicate).length > 0) ||
      objectsOf.some(predicate => match(null, predicate, node).length > 0) ||
      match(node, rdf.type).some(({ object }) =>
        (allClasses ??= withSubclasses(classes, match)).has(termKey(object)),
      )
  }

  /** Data that no shape is about conforms, but a misspelt namespace is the likelier cause. */
  targetAnythingIn(data: Dataset): boolean {
    const objectsOf = (predicate: RDF.NamedNode): RDF.Term[] =>
      this.graph
        .match(null, predicate)
        .toArray()
        .map(({ object }) => object)
    const implicit = this.graph.match(null, rdf.type).toArray()
    const classes = [...objectsOf(sh.targetClass), ...implicit.map(({ subject }) => subject)]
    const properties = [...objectsOf(sh.targetSubjectsOf), ...objectsOf(sh.targetObjectsOf)]
    return (
      objectsOf(sh.targetNode).length > 0 ||
      properties.some(property => data.match(null, property).size > 0) ||
      classes.some(type =>
        [rdf.type, rdfs.subClassOf].some(link => data.match(null, link, type).size > 0),
      )
    )
  }
}

/** By their keys. */
function withSubclasses(classes: readonly RDF.Term[], match: Match): Set<string> {
  const below = (types: readonly RDF.Term[]): RDF.Term[] =>
    types.flatMap(type => match(null, rdfs.subClassOf, type)).map(({ subject }) => subject)
  return new Set(repeated(below)(classes).map(termKey))
}

/** SHACL knows no named graphs, and would count a triple once for each graph that has it. */
export function asOneGraph(quads: Iterable<RDF.Quad>): Dataset {
  const graph = new Dataset()
  for (const { subject, predicate, object } of quads) graph.add(quad(subject, predicate, object))
  return graph
}
