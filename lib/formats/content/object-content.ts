import type { Dataset } from '../../model/dataset.js'
import { QuadSet } from '../../model/quad-set.js'
import type { Solutions } from '../../model/solutions.js'
import { addNew } from '../../support/add-new.js'
import { mapBatches, slices } from '../../support/batches.js'
import type { Chunks, Format } from '../format.js'
import { contextIn } from '../json-ld/context/well-known.js'
import {
  arrayText,
  joinContexts,
  jsonText,
  ownContext,
  shallowJson,
  withContext,
} from '../json-ld/object-text.js'
import { JSON_LD, profileOf } from '../json-ld/profiles.js'
import type { WriteOptions } from '../writing/write-options.js'
import type { Content, Recipient } from './content.js'
import { InMemoryQuads, quadContentOf } from './quad-content.js'
import { Rewindable } from './rewindable.js'
import type { MemoryBudget } from '../limits/memory-budget.js'

/** Past this many rows, an array's quads stream, as they take far more memory than it does. */
const MAX_ROWS_AT_ONCE = 10_000
/** Past this many characters of contexts, one in each row, an array's JSON streams. */
const MAX_REPEATED_TEXT = 4 * 1024 * 1024
/** How many contexts, and how many notes for each, a history holds. */
const MAX_CONTEXTS = 100
const MAX_NOTES = 1000

/** Kept, as even an `import()` that has loaded takes a tenth of a small answer's time. */
let conversion: typeof import('../json-ld/object-quads.js') | undefined

/** What has been checked and reported under each context, so that neither is done twice. */
export class ObjectHistory {
  readonly #notes = new Map<string, Set<string>>()

  notesFor(context: string): Set<string> {
    let notes = this.#notes.get(context)
    if (notes === undefined || notes.size > MAX_NOTES) {
      if (this.#notes.size === MAX_CONTEXTS) this.#notes.clear()
      this.#notes.set(context, (notes = new Set()))
    }
    return notes
  }
}

export interface ObjectSettings {
  readonly options: WriteOptions
  readonly history?: ObjectHistory
  /** Whether the context is a middleware's, which may be there only to compact quads. */
  readonly isContextShared?: boolean
  /** What relative ids resolve against. */
  baseIRI(): string | undefined
  /** Whether that is the URL that the JSON is served at, so that the JSON need not name it. */
  readonly isBaseImplied?: () => boolean
}

/** An app's plain objects: one, an array or a stream. They become quads only if a format needs that. */
export class ObjectContent implements Content {
  readonly kind = 'quads'
  readonly isObjects = true
  readonly #data: object
  readonly #settings: ObjectSettings
  readonly #recipient: Recipient | undefined
  /** The object itself, or the first row that is not null. */
  readonly #first: unknown
  #quads?: Content

  constructor(data: object, settings: ObjectSettings, recipient?: Recipient) {
    this.#data = data
    this.#settings = settings
    this.#recipient = recipient
    const head = data instanceof Rewindable ? data.head : data
    this.#first = Array.isArray(head) ? head.find(row => row != null) : head
  }

  /** False until the objects have been converted. */
  get hasNamedGraphs(): boolean {
    return this.#quads?.hasNamedGraphs ?? false
  }

  /** Whether the objects go out as they are, which is JSON-LD compacted with their own context. */
  keepsShape(format: Format, options: WriteOptions): boolean {
    if (format.mediaTypes[0] !== JSON_LD || options.context !== this.#settings.options.context)
      return false
    const isSpent = this.#quads !== undefined && this.#data instanceof Rewindable
    return !isSpent && profileOf(options, true) === 'compacted'
  }

  async write(format: Format, options: WriteOptions, memory?: MemoryBudget): Promise<Chunks> {
    if (this.keepsShape(format, options)) return this.#json(options)
    const quads = await this.convert()
    const isAppsChoice = options.context === this.#settings.options.context
    const context = isAppsChoice ? (this.#context() as WriteOptions['context']) : options.context
    return quads.write(format, { ...options, context }, memory)
  }

  async convert(): Promise<Content> {
    return (this.#quads ??= await this.#toQuads())
  }

  commit(): void {
    this.#quads?.commit()
    if (this.#data instanceof Rewindable) this.#data.forget()
  }

  async load(): Promise<Dataset | Solutions | boolean> {
    return (await this.convert()).load()
  }

  async close(): Promise<void> {
    if (this.#data instanceof Rewindable) await this.#data.close()
    await this.#quads?.close()
  }

  async #toQuads(): Promise<Content> {
    const data = this.#data
    const prefixes = {}
    const quadsOf = await this.#converter(this.#notes(), prefixes)
    let rows: Iterable<unknown> | AsyncIterable<unknown>
    if (data instanceof Rewindable) {
      data.forget()
      rows = data.batches()
    } else if (Array.isArray(data) && data.length > MAX_ROWS_AT_ONCE) {
      rows = slices(data)
    } else {
      // Rows often repeat a nested object, such as an author.
      const distinct = new QuadSet()
      for await (const batch of quadsOf([data])) for (const quad of batch) distinct.add(quad)
      return new InMemoryQuads([...distinct], prefixes)
    }
    return quadContentOf(new Rewindable(signal => quadsOf(rows, signal), this.#recipient), {
      prefixes,
    })
  }

  async #json({ isPlainJson }: WriteOptions): Promise<Chunks> {
    const data = this.#data
    const iri = this.#settings.isBaseImplied?.() ? undefined : this.#settings.baseIRI()
    const base = iri === undefined ? undefined : { '@base': iri }
    const context = joinContexts(base, contextIn(this.#settings.options.context))
    const isStream = data instanceof Rewindable
    // Clients of a JSON API expect an array to stay one, so there each row gets the context.
    const isWrapped = context !== undefined && !isPlainJson && (isStream || Array.isArray(data))
    await this.#check()
    if (isWrapped) {
      if (isStream) return inGraph(arrayText(data.batches()), context)
      return [jsonText({ '@context': context, '@graph': data })]
    }
    const isLong =
      Array.isArray(data) && data.length * jsonText([context]).length > MAX_REPEATED_TEXT
    if (!isStream && !isLong) return [jsonText(withContext(data, context))]
    const batches = isStream ? data.batches() : slices(data as unknown[])
    return arrayText(mapBatches(batches, rows => withContext(rows, context) as unknown[]))
  }

  /**
   * Converting every answer would make JSON several times slower. An app's mistakes repeat, so
   * objects are converted once for each context and set of keys, to see whether that fails.
   */
  async #check(): Promise<void> {
    const notes = this.#notes()
    const shape = `shape ${Object.keys(shallowJson(this.#first) ?? {}).join()}`
    if (notes.has(shape)) return
    const data = this.#data instanceof Rewindable ? this.#data.head : this.#data
    const quadsOf = await this.#converter(notes, {}, true)
    const batches = quadsOf([Array.isArray(data) ? data.slice(0, MAX_ROWS_AT_ONCE) : data])
    while (!(await batches.next()).done);
    notes.add(shape)
  }

  async #converter(notes: Set<string>, prefixes: Record<string, string>, isCheck = false) {
    const { quadsOfObjects } = (conversion ??= await import('../json-ld/object-quads.js'))
    const { options } = this.#settings
    const isNew = (note: string): boolean => addNew(notes, note)
    const settings = { options, baseIRI: this.#settings.baseIRI(), isNew, isCheck }
    return (parts: Iterable<unknown> | AsyncIterable<unknown>, signal?: AbortSignal) =>
      quadsOfObjects(parts, settings, prefixes, signal)
  }

  #notes(): Set<string> {
    return this.#settings.history?.notesFor(jsonText([this.#context()])) ?? new Set()
  }

  #context(): unknown {
    return joinContexts(contextIn(this.#settings.options.context), ownContext(this.#first))
  }
}

async function* inGraph(rows: AsyncIterable<string>, context: unknown): AsyncGenerator<string> {
  yield `{"@context":${jsonText(context)},"@graph":`
  yield* rows
  yield '}'
}
