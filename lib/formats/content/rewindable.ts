import { type Batches, type BatchSource, joinBatches } from '../../support/batches.js'
import type { MemoryAccount } from '../../support/memory-account.js'
import { bytesOfBatch } from '../limits/held-batches.js'
import type { Recipient } from './content.js'

/** One read of a source, whose start is kept so that it can be read again until `forget`. */
export class Rewindable<Item> {
  readonly #source: BatchSource<Item>
  readonly #recipient: Recipient | undefined
  /** Holds what is kept. What `takeAll` gives stays in it, until the recipient's account closes. */
  readonly #memory: MemoryAccount | undefined
  readonly #onClose: (() => Promise<void>) | undefined
  #controller?: AbortController
  #unlink?: () => void
  #iterator?: AsyncIterator<readonly Item[]> | Iterator<readonly Item[]>
  #kept: (readonly Item[])[] = []
  #keeps = true
  #ended = false
  #failure?: { error: unknown }

  constructor(source: BatchSource<Item>, recipient?: Recipient, onClose?: () => Promise<void>) {
    this.#source = source
    this.#onClose = onClose
    this.#recipient = recipient
    this.#memory = recipient?.memory?.part()
  }

  get hasStarted(): boolean {
    return this.#iterator !== undefined
  }

  /** Whether the source has given all that it has. */
  get ended(): boolean {
    return this.#ended
  }

  /** The items read so far. */
  get head(): Item[] {
    return joinBatches(this.#kept)
  }

  /** All the items of a source that has ended, which is then closed. */
  async takeAll(): Promise<Item[]> {
    const { head } = this
    await this.close()
    return head
  }

  /** Reads ahead until the items' sizes add up to `budget`, or the source ends. */
  async lookAhead(budget: number, sizeOf: (batch: readonly Item[]) => number): Promise<void> {
    let size = this.#kept.reduce((sum, batch) => sum + sizeOf(batch), 0)
    while (size < budget) {
      const batch = await this.#pull()
      if (batch === undefined) return
      size += sizeOf(batch)
    }
  }

  /** Reads from the start. Leaving early does not stop the source; `close` does. */
  async *batches(): AsyncGenerator<readonly Item[]> {
    for (let at = 0; at < this.#kept.length; at++) yield this.#kept[at]
    for (let batch; (batch = await this.#pull());) yield batch
  }

  /** A separate read, for a source that can be read again. It stops with this one. */
  another(): Batches<Item> {
    return this.#source(this.#signal())
  }

  forget(): void {
    this.#keeps = false
  }

  async close(): Promise<void> {
    // Signals outlive minor collections, and would carry every item into the old generation.
    this.#kept = []
    this.#unlink?.()
    if (this.#onClose) await this.#onClose()
    if (this.#ended) return
    this.#controller?.abort()
    try {
      await this.#iterator?.return?.()
    } catch {
      // Nobody wants the rest, so a failure to give it is no news.
    }
  }

  async #pull(): Promise<readonly Item[] | undefined> {
    if (this.#failure) throw this.#failure.error
    if (this.#ended) return undefined
    try {
      const next = await (this.#iterator ??= this.#start()).next()
      if (next.done) {
        this.#ended = true
        return undefined
      }
      if (this.#keeps) {
        this.#memory?.charge(bytesOfBatch(next.value))
        this.#kept.push(next.value)
      } else {
        this.#memory?.release()
        this.#kept = []
      }
      return next.value
    } catch (error) {
      this.#failure = { error }
      throw error
    }
  }

  #start(): AsyncIterator<readonly Item[]> | Iterator<readonly Item[]> {
    const batches = this.another()
    return Symbol.iterator in batches ? batches[Symbol.iterator]() : batches[Symbol.asyncIterator]()
  }

  /** With no recipient nothing can close this in the middle of a pull, so none is needed. */
  #signal(): AbortSignal | undefined {
    if (this.#controller || !this.#recipient) return this.#controller?.signal
    const controller = (this.#controller = new AbortController())
    const outer = this.#recipient.signal
    const abort = (): void => controller.abort(outer.reason)
    if (outer.aborted) abort()
    outer.addEventListener('abort', abort)
    this.#unlink = () => outer.removeEventListener('abort', abort)
    return controller.signal
  }
}
