import type * as RDF from '@rdfjs/types'
import { BATCH_SIZE, type Batches, collect, mapBatches } from '../../model/batches.js'
import { Dataset, isQuad, type Prefixes } from '../../model/dataset.js'
import { RdfError } from '../../model/errors.js'
import { Pacer } from '../../model/pacing.js'
import { prefixesOption } from '../../model/prefixes.js'
import type { QuadStreamOptions } from '../../model/quad-stream.js'
import { DEFAULT_GRAPH, Quad, sameTerm, tripleKey } from '../../model/terms.js'
import type { Chunks, Format } from '../format.js'
import type { WriteOptions } from '../write-options.js'
import { cannotCarry, checkCarried, type Content, REPLAYABLE_LOOK_AHEAD } from './content.js'
import type { Rewindable } from './rewindable.js'
import { Survey } from './survey.js'

const NO_GRAPH_NAMES = 'it has no named graphs'

/** Quads that are all in memory. */
export class QuadsAtHand implements Content {
  readonly kind = 'quads'
  readonly hasNamedGraphs: boolean
  #quads: readonly RDF.Quad[]
  readonly #prefixes: Prefixes
  readonly #hasSeveralGraphs: boolean

  constructor(quads: readonly RDF.Quad[], prefixes: Prefixes = {}) {
    const graph = isQuad(quads[0]) ? quads[0].graph : DEFAULT_GRAPH
    let hasSeveralGraphs = false
    for (const quad of quads) {
      if (!isQuad(quad)) throw notAQuad()
      hasSeveralGraphs ||= !sameTerm(quad.graph, graph)
    }
    this.#quads = quads
    this.#prefixes = prefixes
    this.#hasSeveralGraphs = hasSeveralGraphs
    this.hasNamedGraphs = hasSeveralGraphs || isNamed(graph)
  }

  async write(format: Format, options: WriteOptions): Promise<Chunks> {
    let all = this.#quads
    if (this.hasNamedGraphs && !format.namedGraphs) {
      if (options.namedGraphs === 'reject') throw cannotCarry(format, NO_GRAPH_NAMES)
      if (this.#hasSeveralGraphs) all = await collect(distinctTriples(slices(all)))
      else all = all.map(inDefaultGraph)
    }
    if (format.cannotCarryQuad) await checkAhead(format, slices(all))
    const prefixes = mergedPrefixes(options, this.#prefixes)
    return format.writeQuads!({ all, batches: slices(all), prefixes }, options)
  }

  commit(): void {}

  async load(): Promise<Dataset> {
    return new Dataset(this.#quads, { prefixes: this.#prefixes })
  }

  async close(): Promise<void> {
    // A closed reply can stay reachable for a while, and should not keep the quads alive.
    this.#quads = []
  }
}

/** Quads of which only the first are in memory. */
export class StreamedQuads implements Content {
  readonly kind = 'quads'
  readonly hasNamedGraphs: boolean
  readonly #source: Rewindable<RDF.Quad>
  readonly #traits: QuadStreamOptions

  constructor(source: Rewindable<RDF.Quad>, traits: QuadStreamOptions, hasNamedGraphs: boolean) {
    this.#source = source
    this.#traits = traits
    this.hasNamedGraphs = hasNamedGraphs
  }

  static async of(source: Rewindable<RDF.Quad>, traits: QuadStreamOptions): Promise<StreamedQuads> {
    const { head } = source
    checkQuads(head)
    const hasNamedGraphs =
      head.some(quad => isNamed(quad.graph)) || ((await traits.hasNamedGraphs?.()) ?? false)
    return new StreamedQuads(source, traits, hasNamedGraphs)
  }

  async write(format: Format, options: WriteOptions): Promise<Chunks> {
    const { replayable, merged, prefixes = {} } = this.#traits
    if (this.hasNamedGraphs && !format.namedGraphs && options.namedGraphs === 'reject') {
      throw cannotCarry(format, NO_GRAPH_NAMES)
    }
    if (merged && !format.isLineBased && (await this.#gainsFromLayout(format))) {
      const all = await collect(this.#source.another())
      return new QuadsAtHand(all, prefixes).write(format, options)
    }
    if (format.cannotCarryQuad && replayable && !merged) {
      await checkAhead(format, this.#source.another())
    }
    const batches = mapBatches(this.#batchesFor(format, options), quads => {
      if (format.cannotCarryQuad && !replayable) checkQuadsCarried(format, quads)
      return quads
    })
    return format.writeQuads!(
      {
        batches,
        isSteady: merged !== undefined,
        get prefixes(): Prefixes {
          return mergedPrefixes(options, prefixes)
        },
      },
      options,
    )
  }

  commit(): void {
    this.#source.forget()
  }

  async load(): Promise<Dataset> {
    return new Dataset(await collect(this.#source.batches()), { prefixes: this.#traits.prefixes })
  }

  close(): Promise<void> {
    return this.#source.close()
  }

  /**
   * Quads held in memory outlive minor collections, which costs more than writing them. So a store's
   * are first surveyed, and stream unless that would show: blank nodes to nest, or subjects to regroup.
   */
  async #gainsFromLayout(format: Format): Promise<boolean> {
    const source = this.hasNamedGraphs && !format.namedGraphs ? this.#traits.merged : undefined
    const survey = new Survey()
    const pacer = new Pacer()
    for await (const quads of this.#source.another(source)) {
      if (format.cannotCarryQuad) checkQuadsCarried(format, quads)
      if (survey.size <= REPLAYABLE_LOOK_AHEAD) survey.add(quads)
      else if (!format.cannotCarryQuad) break
      if (pacer.due) await pacer.pause()
    }
    return survey.size <= REPLAYABLE_LOOK_AHEAD && !survey.isTidy
  }

  #batchesFor(format: Format, options: WriteOptions): Batches<RDF.Quad> {
    const { replayable, merged } = this.#traits
    const batches = merged ? this.#source.batches() : mapBatches(this.#source.batches(), checkQuads)
    if (format.namedGraphs) return batches
    if (this.hasNamedGraphs && merged) return this.#source.another(merged)
    if (this.hasNamedGraphs && replayable) return distinctTriples(batches)
    // Repeats stay, as finding them in a stream of any length would take memory without bound.
    return mapBatches(batches, quads => {
      if (!quads.some(quad => isNamed(quad.graph))) return quads
      if (options.namedGraphs === 'reject') throw cannotCarry(format, NO_GRAPH_NAMES)
      return quads.map(inDefaultGraph)
    })
  }
}

function isNamed(graph: RDF.Term): boolean {
  return graph.termType !== 'DefaultGraph'
}

function inDefaultGraph({ subject, predicate, object }: RDF.Quad): RDF.Quad {
  return new Quad(subject, predicate, object)
}

function* slices(quads: readonly RDF.Quad[]): Generator<readonly RDF.Quad[]> {
  if (quads.length <= BATCH_SIZE) yield quads
  else for (let at = 0; at < quads.length; at += BATCH_SIZE) yield quads.slice(at, at + BATCH_SIZE)
}

async function* distinctTriples(batches: Batches<RDF.Quad>): AsyncGenerator<readonly RDF.Quad[]> {
  const seen = new Set<string>()
  const pacer = new Pacer()
  for await (const quads of batches) {
    yield quads.filter(quad => seen.size < seen.add(tripleKey(quad)).size).map(inDefaultGraph)
    if (pacer.due) await pacer.pause()
  }
}

/** Finds a misfit before the first byte goes out, while another format can still be chosen. */
async function checkAhead(format: Format, batches: Batches<RDF.Quad>): Promise<void> {
  const pacer = new Pacer()
  for await (const quads of batches) {
    checkQuadsCarried(format, quads)
    if (pacer.due) await pacer.pause()
  }
}

function checkQuadsCarried(format: Format, quads: readonly RDF.Quad[]): void {
  checkCarried(format, quads, quad => format.cannotCarryQuad?.(quad))
}

function checkQuads(quads: readonly RDF.Quad[]): readonly RDF.Quad[] {
  if (quads.every(isQuad)) return quads
  throw notAQuad()
}

function notAQuad(): RdfError {
  return new RdfError('INVALID_ARGUMENT', 'The data holds an item that is not an RDF/JS quad')
}

/** The option's prefixes come first, so they win both a name and a namespace. */
function mergedPrefixes(options: WriteOptions, ofData: Prefixes): Prefixes {
  if (options.prefixes === undefined) return ofData
  const given = prefixesOption(options.prefixes)
  return { ...given, ...ofData, ...given }
}
