import { Readable } from 'node:stream'
import { finished } from 'node:stream/promises'
import type * as RDF from '@rdfjs/types'
import { type Batches, type BatchSource, collect, onePass } from '../support/batches.js'
import { Dataset, type Prefixes } from './dataset.js'
import { StoredBatches, type StoredQuads } from './stored-quads.js'
import { NamedNode } from './terms.js'

export interface QuadStreamOptions {
  /** Whether the source gives the same quads each time it is started. */
  replayable?: boolean
  /** Held by reference, so a reader can add prefixes as it meets them. */
  prefixes?: Prefixes
  /** For a source that can tell, without a full pass, whether any quad is in a named graph. */
  hasNamedGraphs?: () => boolean | Promise<boolean>
  /** The same quads as a store holds them, which writers read faster. */
  stored?: StoredQuads
}

/**
 * Quads that arrive over time: an async iterable, a Node readable and an RDF/JS stream. Read it
 * with `for await`, or collect it with `toDataset()`. It emits `prefix` with each prefix's name and
 * named node, before the quads that use it.
 */
export class QuadStream extends Readable implements RDF.Stream {
  /**
   * The prefixes of the source, which writers use. They are complete once the stream has been read.
   */
  readonly prefixes: Prefixes
  /** @internal */
  readonly traits: QuadStreamOptions

  readonly #source: BatchSource<RDF.Quad>
  /** Set by the stream's own read, whether that is by events or by iteration. */
  #reading?: AbortController
  #forEvents?: AsyncGenerator<readonly RDF.Quad[]>
  #stopWaiting?: (reason: unknown) => void
  #emittedPrefixes?: Map<string, string>

  /** @internal */
  constructor(source: BatchSource<RDF.Quad>, options: QuadStreamOptions = {}) {
    super({ objectMode: true })
    this.#source = options.replayable ? source : onePass(source)
    this.prefixes = options.prefixes ?? {}
    this.traits = options
  }

  /** @internal */
  static ofStore(stored: StoredQuads, prefixes: Prefixes): QuadStream {
    const traits = { replayable: true, prefixes, stored }
    return new QuadStream(signal => new StoredBatches(stored, signal), traits)
  }

  /** The quads in arrays. This is the fastest way to read them, and emits no events. */
  batches(signal?: AbortSignal): Batches<RDF.Quad> {
    return this.#source(signal)
  }

  override async *[Symbol.asyncIterator](): AsyncGenerator<RDF.Quad, undefined> {
    const isRepeat = this.#isRepeat
    for await (const batch of this.#remaining()) {
      for (const quad of batch) {
        yield quad
        if (this.destroyed && !isRepeat) break
      }
    }
  }

  /** Reads all the quads, repeats included. */
  override async toArray(): Promise<RDF.Quad[]> {
    return collect(this.#whole())
  }

  /** Reads all the quads into a `Dataset`, which keeps the prefixes. */
  async toDataset(): Promise<Dataset> {
    const dataset = new Dataset()
    for await (const batch of this.#whole()) dataset.addAll(batch)
    dataset.prefixes = { ...this.prefixes }
    return dataset
  }

  /** The next quad, or `null` if none is ready, as for any Node stream. */
  override read(size?: number): RDF.Quad | null {
    return super.read(size) as RDF.Quad | null
  }

  /** @internal */
  override _read(): void {
    // An iteration is under way, and ends the stream itself.
    if (this.#reading && !this.#forEvents) return
    this.#forEvents ??= this.#ownRead()
    this.#forEvents.next().then(
      next => {
        if (next.done) this.push(null)
        else for (const quad of next.value) this.push(quad)
      },
      (error: Error) => this.destroy(error),
    )
  }

  /** @internal */
  override _destroy(error: Error | null, done: (error?: Error | null) => void): void {
    if (this.#reading && !this.readableEnded) {
      this.#reading.abort()
      this.#stopWaiting?.(this.#reading.signal.reason)
    }
    const finish = (): void => done(error)
    if (this.#forEvents) this.#forEvents.return(undefined).then(finish, finish)
    else finish()
  }

  /** Whether the stream's own read is over or is another loop's, so that the source starts anew. */
  get #isRepeat(): boolean {
    return this.#reading !== undefined && (this.destroyed || !this.#forEvents)
  }

  /** Ending a stream takes longer than a look-up in a store, so it is skipped if nobody listens. */
  #whole(): Batches<RDF.Quad> {
    const isWatched = this.destroyed || this.#reading || this.eventNames().length > 0
    return this.traits.replayable && !isWatched ? this.batches() : this.#remaining()
  }

  #remaining(): Batches<RDF.Quad> {
    if (this.#isRepeat) return this.batches()
    const isFlowing = this.#forEvents !== undefined || this.listenerCount('data') > 0
    return isFlowing ? this.#buffered() : this.#unbuffered()
  }

  async *#buffered(): AsyncGenerator<readonly RDF.Quad[]> {
    for await (const quad of this.iterator()) yield [quad as RDF.Quad]
  }

  /** Goes around Node's buffer, which is slow, and then ends or destroys the stream as Node would. */
  async *#unbuffered(): AsyncGenerator<readonly RDF.Quad[]> {
    // The reader gets the error, so the event must not end the process.
    this.on('error', ignore)
    try {
      if (!this.destroyed) {
        for await (const batch of this.#ownRead()) {
          if (!this.destroyed) yield batch
          if (this.destroyed) break
        }
      }
      if (!this.destroyed) {
        this.push(null)
        this.read()
      }
      await finished(this as Readable)
    } catch (error) {
      this.destroy(error as Error)
      await finished(this as Readable)
      throw error
    } finally {
      this.destroy()
    }
  }

  async *#ownRead(): AsyncGenerator<readonly RDF.Quad[]> {
    this.#reading = new AbortController()
    const batches = this.#filledBatches(this.#reading.signal)
    let isWaiting = false
    try {
      for (;;) {
        isWaiting = true
        const next = await new Promise<IteratorResult<readonly RDF.Quad[]>>((resolve, reject) => {
          this.#stopWaiting = reject
          batches.next().then(resolve, reject)
        })
        isWaiting = false
        this.#emitPrefixes()
        if (next.done) return
        yield next.value
      }
    } finally {
      // A source that has stalled closes only when it next moves.
      const closing = batches.return(undefined).catch(ignore)
      if (!isWaiting) await closing
    }
  }

  /** Node asks for more only after a push, so an empty batch would stall the stream. */
  async *#filledBatches(signal: AbortSignal): AsyncGenerator<readonly RDF.Quad[]> {
    for await (const batch of this.batches(signal)) {
      if (batch.length > 0) yield batch
    }
  }

  #emitPrefixes(): void {
    if (this.listenerCount('prefix') === 0) return
    const emitted = (this.#emittedPrefixes ??= new Map<string, string>())
    for (const [name, iri] of Object.entries(this.prefixes)) {
      if (emitted.get(name) === iri) continue
      emitted.set(name, iri)
      this.emit('prefix', name, new NamedNode(iri))
    }
  }
}

function ignore(): void {}
