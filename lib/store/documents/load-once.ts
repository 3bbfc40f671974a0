import { createHash } from 'node:crypto'
import { createReadStream, existsSync } from 'node:fs'
import { stat } from 'node:fs/promises'
import { join, sep } from 'node:path'
import type * as RDF from '@rdfjs/types'
import { open } from '../../client/open.js'
import type { QuadStream } from '../../model/quad-stream.js'
import { Quad, termKey } from '../../model/terms.js'
import type { PagedDraft } from '../../storage/paged/draft.js'
import { ANY, DEFAULT_GRAPH_ID, type TermId } from '../../storage/snapshot.js'
import type { Batches } from '../../support/batches.js'
import { messageOf, RdfError, throwIfAborted } from '../../support/errors.js'
import { processWarnings } from '../../support/warnings.js'
import { checkGraphName } from '../checks.js'
import { addQuads } from '../local/add-quads.js'
import { matchQuads } from '../local/match.js'
import type { Blobs } from '../store.js'
import type { LoadOnceOptions } from './options.js'
import { type QuadCopy, readCopy, writeCopy } from './quad-copy.js'
import { DocumentRecords, isRemote, type LoadedDocument, placeOf } from './records.js'
import { StoredLabels } from './stored-labels.js'

const NO_COPY =
  'rdfware 0.1 loaded them, and did not note which they are. Load the old version of the file ' +
  'once more, from the same path, or start a new store'

interface Source {
  readonly location: string
  readonly place: string
  readonly fingerprint: string
}

type Sources = ReadonlyMap<string, Source>

type IdQuad = [TermId, TermId, TermId, TermId]

export interface LoadResult {
  /** The quads read. */
  readonly count: number
  /** To be called after the commit. */
  deleteOldCopies(): Promise<unknown>
}

/** Loads the documents that no earlier call did, and keeps a copy of each one's quads. */
export async function loadOnce(
  draft: PagedDraft,
  blobs: Blobs,
  locations: readonly (string | URL)[],
  options: LoadOnceOptions,
): Promise<LoadResult> {
  const load = new Load(draft, blobs, options)
  const deleteAll = (copies: readonly QuadCopy[]): Promise<unknown> =>
    Promise.allSettled(copies.map(({ blob }) => blobs.delete(blob)))
  try {
    await load.run(locations.map(String))
  } catch (error) {
    await deleteAll(load.newCopies)
    throw error
  }
  return { count: load.count, deleteOldCopies: () => deleteAll(load.oldCopies) }
}

function keyOf({ fingerprint, place }: LoadedDocument): string {
  return fingerprint + place
}

class Load {
  count = 0
  readonly newCopies: QuadCopy[] = []
  readonly oldCopies: QuadCopy[] = []

  readonly #draft: PagedDraft
  readonly #blobs: Blobs
  readonly #options: LoadOnceOptions
  readonly #records: DocumentRecords
  readonly #graph: string
  readonly #storedLabels: StoredLabels

  constructor(draft: PagedDraft, blobs: Blobs, options: LoadOnceOptions) {
    const { graph, signal } = options
    if (graph !== undefined) checkGraphName(graph)
    this.#draft = draft
    this.#blobs = blobs
    this.#options = options
    this.#records = new DocumentRecords(draft)
    this.#graph = graph ? termKey(graph) : ''
    this.#storedLabels = new StoredLabels(() =>
      matchQuads(() => draft.snapshot(), [null, null, null, null]).batches(signal),
    )
  }

  async run(locations: readonly string[]): Promise<void> {
    const { replace, onSource } = this.#options
    const sources = new Map<string, Source>()
    for (const location of locations) {
      const source = await this.#identify(location)
      if (!sources.has(source.place)) sources.set(source.place, source)
    }
    await this.#recognize(sources)
    onSource?.(undefined)
    const arrivals = this.#arrivals(sources)
    const outdated = this.#records.all.filter(each => this.#isOutdated(each, sources, arrivals))
    if (!replace) this.#warnOf(outdated, sources)
    else if (outdated.length > 0) await this.#remove(outdated)

    // Taken first, as the files of one call may be alike, yet differ by their relative IRIs.
    const identity = replace ? keyOf : ({ fingerprint }: LoadedDocument): string => fingerprint
    const seen = new Set(this.#records.all.map(identity))
    for (const source of sources.values()) if (!seen.has(identity(source))) await this.#add(source)
    onSource?.(undefined)
  }

  /** A file goes by its content, so that moving it changes nothing; a URL goes by its text. */
  async #identify(location: string): Promise<Source> {
    const { baseIRI = '', signal } = this.#options
    const hash = createHash('sha256').update(JSON.stringify([this.#graph, baseIRI]))
    try {
      const place = placeOf(location)
      if (isRemote(place)) hash.update(place)
      else {
        const stats = await stat(place)
        if (stats.isDirectory()) throw new Error('it is a directory')
        if (!stats.isFile()) throw new Error('it is not a regular file, to be read twice')
        for await (const chunk of createReadStream(place, { signal })) hash.update(chunk as Buffer)
      }
      return { location, place, fingerprint: hash.digest('hex') }
    } catch (cause) {
      throwIfAborted(signal)
      const message = `Could not read ${location}: ${messageOf(cause)}`
      throw new RdfError('FILE_ERROR', message, { cause })
    }
  }

  /** By fingerprint, the sources that were not loaded from where they are now. */
  #arrivals(sources: Sources): Sources {
    const known = new Set(this.#records.all.map(keyOf))
    const arrivals = [...sources.values()].filter(source => !known.has(keyOf(source)))
    return new Map(arrivals.map(source => [source.fingerprint, source]))
  }

  /** Follows files that have moved, and copies those that release 0.1 loaded while they are here. */
  async #recognize(sources: Sources): Promise<void> {
    const arrivals = this.#arrivals(sources)
    for (const document of this.#records.all) {
      const { fingerprint, place, copy } = document
      const isInPlace = sources.get(place)?.fingerprint === fingerprint
      const source = isInPlace ? sources.get(place) : arrivals.get(fingerprint)
      if (source === undefined || (copy && isInPlace)) continue
      if (copy === undefined && !isRemote(place)) {
        const quads = this.#open(source.location)
        this.#records.delete(document)
        await this.#record(source, quads, this.#storedLabels.of(this.#batchesOf(quads)))
      } else if (copy && !this.#options.replace) {
        this.#records.delete(document)
        this.#records.add({ ...document, place: source.place }, source.location)
      }
    }
  }

  #isOutdated(document: LoadedDocument, sources: Sources, arrivals: Sources): boolean {
    const { place, fingerprint, graph = this.#graph } = document
    if (graph !== this.#graph || isRemote(place)) return false
    if (sources.has(place)) return sources.get(place)!.fingerprint !== fingerprint
    if (arrivals.has(fingerprint)) return true
    if (existsSync(place)) return false
    // With its folder moved and its text edited, a file is still known by the name it is given.
    const location = this.#records.locationOf(document)
    if (location !== undefined && sources.has(placeOf(location))) return true
    return (this.#options.folders ?? []).some(path => place.startsWith(join(placeOf(path), sep)))
  }

  #warnOf(outdated: readonly LoadedDocument[], sources: Sources): void {
    const { onWarning = processWarnings() } = this.#options
    const messages = outdated.map(({ place, copy }) => {
      const name = sources.get(place)?.location ?? place
      const change = existsSync(place) ? 'has changed since it was loaded' : 'is gone'
      const advice = copy ? 'To remove them, use the option "replace"' : NO_COPY
      return `${name} ${change}, and its old statements are still in the store. ${advice}`
    })
    for (const message of new Set(messages)) onWarning(new RdfError('CONFLICT', message))
  }

  async #add(source: Source): Promise<void> {
    const { graph, signal, onProgress } = this.#options
    const draft = this.#draft
    const quads = this.#open(source.location)
    if (graph !== undefined) draft.createGraph(draft.intern(graph))
    const batches = this.#batchesOf(quads, async batch => {
      this.count += await addQuads(draft, batch, { signal })
      onProgress?.(this.count)
    })
    await this.#record(source, quads, batches)
    draft.addPrefixes(quads.prefixes)
  }

  async #record(source: Source, quads: QuadStream, batches: Batches<RDF.Quad>): Promise<void> {
    const { fingerprint, place, location } = source
    const copy = await writeCopy(this.#blobs, batches)
    this.newCopies.push(copy)
    const { prefixes } = quads
    this.#records.add({ fingerprint, place, graph: this.#graph, copy, prefixes }, location)
  }

  /** Takes out the documents' statements and prefixes, but for those that another one has too. */
  async #remove(documents: readonly LoadedDocument[]): Promise<void> {
    const unknown = documents.find(({ copy }) => copy === undefined)
    if (unknown) {
      const problem = `The old statements of ${unknown.place} cannot be replaced`
      throw new RdfError('CONFLICT', `${problem}, so nothing was changed. ${NO_COPY}`)
    }
    const draft = this.#draft
    const graphs = new Set<TermId>()
    const before = draft.snapshot()
    try {
      for (const document of documents) {
        await this.#visit(document, ids => {
          draft.delete(...ids)
          graphs.add(ids[3])
        })
        draft.removePrefixes(document.prefixes!)
        this.#records.delete(document)
        this.oldCopies.push(document.copy!)
      }
      for (const other of this.#records.all) {
        // What a client has deleted does not come back.
        await this.#visit(other, ids => before.count(...ids) > 0 && draft.add(...ids))
        draft.addPrefixes(other.prefixes ?? {})
      }
    } finally {
      before.release()
    }
    await draft.settle(this.#options.signal)
    const after = draft.snapshot()
    for (const graph of graphs) {
      const isEmptied = graph !== DEFAULT_GRAPH_ID && after.count(ANY, ANY, ANY, graph) === 0
      if (isEmptied) draft.removeGraph(graph)
    }
    after.release()
  }

  /** Visits a document's quads, as far as the store has their terms. */
  async #visit(document: LoadedDocument, visit: (ids: IdQuad) => void): Promise<void> {
    const draft = this.#draft
    for await (const batch of await this.#quadsOf(document)) {
      for (const { subject, predicate, object, graph } of batch) {
        const ids = [subject, predicate, object, graph].map(term => draft.idOf(term)) as IdQuad
        if (!ids.includes(ANY)) visit(ids)
      }
      throwIfAborted(this.#options.signal)
      await draft.flushIfLarge(this.#options.signal)
      if (draft.pacer.due) await draft.pacer.pause()
    }
  }

  /** Without a copy, only the file itself can tell, if it is as it was. */
  async #quadsOf({ copy, place, fingerprint }: LoadedDocument): Promise<Batches<RDF.Quad>> {
    if (copy) return readCopy(this.#blobs, copy)
    const now = isRemote(place) ? undefined : await this.#identify(place).catch(() => undefined)
    return now?.fingerprint === fingerprint ? this.#batchesOf(this.#open(place)) : []
  }

  #open(location: string): QuadStream {
    this.#options.onSource?.(location)
    return open(location, this.#options)
  }

  /** The quads in the graph that they are loaded into. `observe` gets each batch first. */
  async *#batchesOf(
    quads: QuadStream,
    observe?: (batch: readonly RDF.Quad[]) => Promise<void>,
  ): AsyncGenerator<readonly RDF.Quad[]> {
    const { graph, signal } = this.#options
    const moved = (quad: RDF.Quad): RDF.Quad =>
      quad.graph.termType === 'DefaultGraph'
        ? new Quad(quad.subject, quad.predicate, quad.object, graph)
        : quad
    for await (const read of quads.batches(signal)) {
      const batch = graph ? read.map(moved) : read
      await observe?.(batch)
      yield batch
    }
  }
}
