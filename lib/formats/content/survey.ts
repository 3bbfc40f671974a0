import type * as RDF from '@rdfjs/types'
import { sameTerm } from '../../model/terms.js'

/** Finds out, keeping no quad, whether a stream can be written as well as data at hand. */
export class Survey {
  size = 0
  /** There are no blank nodes, and each subject's quads come together. */
  isTidy = true
  readonly #subjects = new Set<string>()
  #last?: RDF.Quad

  add(quads: readonly RDF.Quad[]): void {
    this.size += quads.length
    for (let at = 0; at < quads.length && this.isTidy; at++) {
      const { subject, object, graph } = quads[at]
      if (this.#last && !sameTerm(graph, this.#last.graph)) this.#subjects.clear()
      if (object.termType === 'BlankNode') this.isTidy = false
      if (!sameTerm(subject, this.#last?.subject)) this.#startSubject(subject)
      this.#last = quads[at]
    }
  }

  #startSubject({ termType, value }: RDF.Term): void {
    if (termType === 'BlankNode' || this.#subjects.has(value)) this.isTidy = false
    this.#subjects.add(value)
  }
}
