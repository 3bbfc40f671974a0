import type * as RDF from '@rdfjs/types'
import { termKey } from '../../model/terms.js'
import type { Batches } from '../../support/batches.js'

/** Quads that blank nodes hold together. */
interface Cluster {
  readonly quads: RDF.Quad[]
  readonly labels: string[]
}

/** Finds a document's quads in a store that read it under other blank node labels. */
export class StoredLabels {
  readonly #readStore: () => Batches<RDF.Quad>
  #stored?: Map<string, Cluster[]>

  constructor(readStore: () => Batches<RDF.Quad>) {
    this.#readStore = readStore
  }

  /** The quads as they are stored. A cluster that was changed since is left out. */
  async *of(batches: Batches<RDF.Quad>): AsyncGenerator<RDF.Quad[]> {
    const clusters = new Clusters()
    for await (const batch of batches) yield batch.filter(quad => !clusters.take(quad))
    for (const [shape, alike] of clusters.byShape()) {
      this.#stored ??= await this.#storedClusters()
      for (const { quads } of this.#stored.get(shape)?.splice(0, alike.length) ?? []) yield quads
    }
  }

  async #storedClusters(): Promise<Map<string, Cluster[]>> {
    const clusters = new Clusters()
    for await (const batch of this.#readStore()) for (const quad of batch) clusters.take(quad)
    return clusters.byShape()
  }
}

class Clusters {
  readonly #byLabel = new Map<string, Cluster>()

  /** False for a quad without blank nodes. */
  take(quad: RDF.Quad): boolean {
    const labels = labelsIn(quad)
    if (labels.length === 0) return false
    const joined = new Set(
      labels.map(label => this.#byLabel.get(label) ?? { quads: [], labels: [label] }),
    )
    const [largest, ...rest] = [...joined].sort((a, b) => b.quads.length - a.quads.length)
    for (const other of rest) {
      for (const each of other.quads) largest.quads.push(each)
      for (const label of other.labels) {
        largest.labels.push(label)
        this.#byLabel.set(label, largest)
      }
    }
    largest.quads.push(quad)
    this.#byLabel.set(largest.labels[0], largest)
    return true
  }

  /** By what they say, whatever their labels. */
  byShape(): Map<string, Cluster[]> {
    const shapes = new Map<string, Cluster[]>()
    for (const cluster of new Set(this.#byLabel.values())) {
      const shape = [cluster.labels.length, ...new Set(cluster.quads.map(shapeOf).sort())].join()
      const alike = shapes.get(shape) ?? []
      shapes.set(shape, alike)
      alike.push(cluster)
    }
    return shapes
  }
}

function partsOf({ subject, predicate, object, graph }: RDF.BaseQuad): RDF.Term[] {
  return [subject, predicate, object, graph]
}

function labelsIn(term: RDF.Term): string[] {
  if (term.termType === 'Quad') return partsOf(term).flatMap(labelsIn)
  return term.termType === 'BlankNode' ? [term.value] : []
}

function shapeOf(term: RDF.Term): string {
  if (term.termType === 'Quad') return JSON.stringify(partsOf(term).map(shapeOf))
  return term.termType === 'BlankNode' ? '_' : termKey(term)
}
