import type * as RDF from '@rdfjs/types'
import { addNew } from '../../support/add-new.js'
import { BATCH_SIZE, type Batches, collect, mapBatches, slices } from '../../support/batches.js'
import { Dataset, isQuad, type Prefixes } from '../../model/dataset.js'
import { RdfError } from '../../support/errors.js'
import { Pacer } from '../../support/pacing.js'
import type { QuadStreamOptions } from '../../model/quad-stream.js'
import { DEFAULT_GRAPH, Quad, sameTerm, tripleKey } from '../../model/terms.js'
import type { Chunks, Format } from '../format.js'
import type { WriteOptions } from '../writing/write-options.js'
import { type Content, REPLAYABLE_LOOK_AHEAD } from './content.js'
import { checkAhead, checkMergeAllowed, checkQuadsCarried, mergedPrefixes } from './quad-fit.js'
import type { Rewindable } from './rewindable.js'
import { heldBatches } from '../limits/held-batches.js'
import type { MemoryBudget } from '../limits/memory-budget.js'

/** How far a read-once source is read ahead, in characters: about what a response holds back. */
const ONE_PASS_LOOK_AHEAD = 64 * 1024

/** A quad's place in the lists that a writer groups it in. One batch is too little to count. */
const LAYOUT_BYTES = 64

/** Reads the start of a source. If that is all of it, the quads are in memory. */
export async function quadContentOf(
  source: Rewindable<RDF.Quad>,
  traits: QuadStreamOptions,
): Promise<Content> {
  if (traits.replayable) await source.lookAhead(REPLAYABLE_LOOK_AHEAD, batch => batch.length)
  else await source.lookAhead(ONE_PASS_LOOK_AHEAD, textSize)
  if (!source.ended) return StreamedQuads.of(source, traits)
  return new InMemoryQuads(await source.takeAll(), traits.prefixes)
}

/** Quads that are all in memory. */
export class InMemoryQuads implements Content {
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

  async write(format: Format, options: WriteOptions, memory?: MemoryBudget): Promise<Chunks> {
    let all = this.#quads
    if (all.length > BATCH_SIZE && !format.isLineBased) memory?.charge(all.length * LAYOUT_BYTES)
    if (this.hasNamedGraphs && !format.namedGraphs) {
      checkMergeAllowed(format, options)
      if (this.#hasSeveralGraphs)
        all = await collect(distinctTriples(heldBatches(slices(all), memory)))
      else all = all.map(inDefaultGraph)
    }
    if (format.cannotCarryQuad) await checkAhead(format, slices(all))
    const prefixes = mergedPrefixes(options, this.#prefixes)
    return format.writeQuads!({ all, batches: slices(all), prefixes, memory }, options)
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
  readonly holdsSnapshot?: boolean
  readonly #source: Rewindable<RDF.Quad>
  readonly #traits: QuadStreamOptions

  constructor(source: Rewindable<RDF.Quad>, traits: QuadStreamOptions, hasNamedGraphs: boolean) {
    this.#source = source
    this.#traits = traits
    this.hasNamedGraphs = hasNamedGraphs
    // Only a store can give a stream a second time.
    this.holdsSnapshot = traits.replayable
  }

  static async of(source: Rewindable<RDF.Quad>, traits: QuadStreamOptions): Promise<StreamedQuads> {
    const { head } = source
    checkQuads(head)
    const hasNamedGraphs =
      head.some(quad => isNamed(quad.graph)) || ((await traits.hasNamedGraphs?.()) ?? false)
    return new StreamedQuads(source, traits, hasNamedGraphs)
  }

  async write(format: Format, options: WriteOptions, memory?: MemoryBudget): Promise<Chunks> {
    const { replayable, prefixes = {} } = this.#traits
    if (this.hasNamedGraphs && !format.namedGraphs) checkMergeAllowed(format, options)
    let batches = this.#batchesFor(format, options, memory)
    if (format.cannotCarryQuad) {
      if (replayable) await checkAhead(format, this.#source.another())
      else batches = mapBatches(batches, quads => checkQuadsCarried(format, quads))
    }
    return format.writeQuads!(
      {
        batches,
        memory,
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

  async load(memory?: MemoryBudget): Promise<Dataset> {
    const quads = await collect(heldBatches(this.#source.batches(), memory))
    return new Dataset(quads, { prefixes: this.#traits.prefixes })
  }

  close(): Promise<void> {
    return this.#source.close()
  }

  #batchesFor(format: Format, options: WriteOptions, memory?: MemoryBudget): Batches<RDF.Quad> {
    const batches = mapBatches(this.#source.batches(), checkQuads)
    if (format.namedGraphs) return batches
    if (this.hasNamedGraphs && this.#traits.replayable) {
      return distinctTriples(heldBatches(batches, memory))
    }
    // Repeats stay, as finding them in a stream of any length would take memory without bound.
    return mapBatches(batches, quads => {
      if (!quads.some(quad => isNamed(quad.graph))) return quads
      checkMergeAllowed(format, options)
      return quads.map(inDefaultGraph)
    })
  }
}

function textSize(quads: readonly RDF.Quad[]): number {
  let size = 0
  for (const quad of quads) {
    if (!isQuad(quad)) return Infinity
    size += 1 + quad.subject.value.length + quad.predicate.value.length + quad.object.value.length
  }
  return size
}

function isNamed(graph: RDF.Term): boolean {
  return graph.termType !== 'DefaultGraph'
}

function inDefaultGraph({ subject, predicate, object }: RDF.Quad): RDF.Quad {
  return new Quad(subject, predicate, object)
}

async function* distinctTriples(batches: Batches<RDF.Quad>): AsyncGenerator<readonly RDF.Quad[]> {
  const seen = new Set<string>()
  const pacer = new Pacer()
  for await (const quads of batches) {
    yield quads.filter(quad => addNew(seen, tripleKey(quad))).map(inDefaultGraph)
    if (pacer.due) await pacer.pause()
  }
}

function checkQuads(quads: readonly RDF.Quad[]): readonly RDF.Quad[] {
  if (quads.every(isQuad)) return quads
  throw notAQuad()
}

function notAQuad(): RdfError {
  return new RdfError('INVALID_ARGUMENT', 'The data holds an item that is not an RDF/JS quad')
}
