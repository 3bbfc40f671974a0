import type * as RDF from '@rdfjs/types'
import { BATCH_SIZE, type Batches, joinBatches } from '../../support/batches.js'
import { sameTerm } from '../../model/terms.js'
import { RDF_TYPE } from '../../model/well-known.js'

/** Up to this many quads, moving each into its place is faster than sorting them into a map. */
const FEW_QUADS = 32

/** What one graph says about one subject. */
export class Description {
  readonly subject: RDF.Term
  readonly graph: RDF.Term
  /** Set by a writer, so that each description is written once. */
  written = false
  #quads: RDF.Quad[]
  #isGrouped = false

  constructor(first: RDF.Quad) {
    this.subject = first.subject
    this.graph = first.graph
    this.#quads = [first]
  }

  /** Whether a quad has this subject and this graph. */
  covers(quad: RDF.Quad): boolean {
    return sameTerm(this.subject, quad.subject) && sameTerm(this.graph, quad.graph)
  }

  add(quad: RDF.Quad): void {
    this.#quads.push(quad)
  }

  get size(): number {
    return this.#quads.length
  }

  /** Those with the same predicate are neighbours, with `rdf:type` first. Read it after all adds. */
  get quads(): readonly RDF.Quad[] {
    if (this.#isGrouped) return this.#quads
    this.#isGrouped = true
    if (this.#quads.length <= FEW_QUADS) groupInPlace(this.#quads)
    else this.#quads = grouped(this.#quads)
    return this.#quads
  }

  /** The object of a predicate that the subject has at most once. */
  objectOf(predicate: RDF.NamedNode): RDF.Term | undefined {
    return this.#quads.find(quad => predicate.equals(quad.predicate))?.object
  }
}

/** A stream as descriptions. Only neighbours can share one, so a subject may come again. */
export async function* descriptionsOf(batches: Batches<RDF.Quad>): AsyncGenerator<Description[]> {
  let open: Description | undefined
  const split = (quads: readonly RDF.Quad[]): Description[] => {
    const closed: Description[] = []
    for (const quad of quads) {
      if (open?.covers(quad)) {
        open.add(quad)
        continue
      }
      if (open) closed.push(open)
      open = new Description(quad)
    }
    return closed
  }
  for await (const quads of batches) {
    const closed = split(quads)
    // The last subject may go on in the next batch, but one without end must not be held for ever.
    if (open && open.size >= BATCH_SIZE) {
      closed.push(open)
      open = undefined
    }
    yield closed
  }
  if (open) yield [open]
}

/** Where the run of quads with the same predicate that starts here ends. */
export function endOfRun(quads: readonly RDF.Quad[], start: number): number {
  const { value, termType } = quads[start].predicate
  let end = start + 1
  for (; end < quads.length; end++) {
    const { predicate } = quads[end]
    if (predicate.value !== value || predicate.termType !== termType) break
  }
  return end
}

function groupInPlace(quads: RDF.Quad[]): void {
  // A bit for each length that has come, which mostly tells a new predicate with no search.
  let lengths = 0
  for (let at = 0; at < quads.length; at++) {
    const quad = quads[at]
    const iri = quad.predicate.value
    const bit = 1 << String(iri).length
    let place = lengths & bit ? at : 0
    lengths |= bit
    while (place > 0 && quads[place - 1].predicate.value !== iri) place--
    if (place === 0 && iri !== RDF_TYPE.value) continue
    for (let moved = at; moved > place; moved--) quads[moved] = quads[moved - 1]
    quads[place] = quad
  }
}

function grouped(quads: readonly RDF.Quad[]): RDF.Quad[] {
  const groups = new Map<string, RDF.Quad[]>([[RDF_TYPE.value, []]])
  for (const quad of quads) {
    const group = groups.get(quad.predicate.value)
    if (group) group.push(quad)
    else groups.set(quad.predicate.value, [quad])
  }
  return joinBatches([...groups.values()])
}
