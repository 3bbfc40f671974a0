import type * as RDF from '@rdfjs/types'
import { Dataset, quad, vocab } from '../../middleware/index.js'

const { owl, sh } = vocab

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
}

/** SHACL knows no named graphs, and would count a triple once for each graph that has it. */
function asOneGraph(quads: Iterable<RDF.Quad>): Dataset {
  const graph = new Dataset()
  for (const { subject, predicate, object } of quads) graph.add(quad(subject, predicate, object))
  return graph
}
